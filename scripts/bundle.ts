// Bundles the command and the lab.

import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "vite";

// Finding and loading its few hundred modules one by one would double the command's start-up time.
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

await build({
  configFile: false,
  logLevel: "warn",
  root: "web",
  base: "./",
  worker: { format: "es" },
  build: {
    outDir: resolve("dist/lab"),
    emptyOutDir: true,
    assetsDir: "",
    license: { fileName: "LICENSES.md" },
  },
});
