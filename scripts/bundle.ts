// Bundles the command. Finding and loading its few hundred modules one by one would double its start-up time.

import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "vite";

await build({
  configFile: false,
  logLevel: "warn",
  ssr: { noExternal: true },
  resolve: { alias: { "string-width": resolve("scripts/string-width.ts") } },
  build: {
    ssr: true,
    outDir: "dist/bin",
    target: "node20",
    license: { fileName: "LICENSES.md" },
    rollupOptions: {
      input: ["cli/secd.ts", "cli/sweep-worker.ts"],
      output: { chunkFileNames: "[name].js", comments: false },
    },
  },
});
chmodSync("dist/bin/secd.js", 0o755);
