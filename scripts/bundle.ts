// Bundles the command and the lab.

import { resolve } from "node:path";
import { build } from "vite";
import { bundleCommand } from "./bundle-command.js";
import { Notices } from "./notices.js";

await bundleCommand();

const lab = new Notices();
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
