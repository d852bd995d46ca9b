// Bundles the command and the lab.

import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "vite";
import { Notices } from "./notices.js";

const [command, lab] = [new Notices(), new Notices()];

// Finding and loading its few hundred modules one by one would double the command's start-up time.
await build({
  configFile: false,
  logLevel: "warn",
  plugins: [command.plugin()],
  ssr: { noExternal: true },
  resolve: { alias: { "string-width": resolve("scripts/string-width.ts") } },
  build: {
    ssr: true,
    outDir: "dist/bin",
    target: "node20",
    rollupOptions: {
      input: ["cli/secd.ts", "cli/gc/sweep-worker.ts"],
      output: { chunkFileNames: "[name].js", comments: false },
    },
  },
});
chmodSync("dist/bin/secd.js", 0o755);
command.write("dist/bin");

await build({
  configFile: false,
  logLevel: "warn",
  root: "web",
  base: "./",
  plugins: [lab.plugin()],
  worker: { format: "es", plugins: () => [lab.plugin()] },
  build: {
    outDir: resolve("dist/lab"),
    emptyOutDir: true,
    assetsDir: "",
    modulePreload: false,
  },
});
lab.write("dist/lab");
