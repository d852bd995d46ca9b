/** The lab. A page that is opened as a file can load neither modules nor workers, so it is one plain script with its worker inside. */
import { resolve } from "node:path";
import { build, type Plugin } from "vite";
import { Notices } from "./notices.js";

const plainScript: Plugin = {
  name: "plain-script",
  transformIndexHtml: {
    order: "post",
    handler: (page) => page.replace('type="module"', "defer").replaceAll(" crossorigin", ""),
  },
};

/** The lab's runs have breakpoints and instruments, for which no regions are ready. */
const noRegions: Plugin = {
  name: "no-regions",
  load: (id) =>
    id.endsWith("regions.stored.generated.ts") ? "export const REGIONS = new Map();" : undefined,
};

/** One plain script would take in what a language imports only when it is asked for: its prompt and its editor, which the lab lacks. */
const noPrompts: Plugin = {
  name: "no-prompts",
  enforce: "pre",
  transform: (code, id) =>
    id.includes("/toolchain/languages/") ? code.replace(/\bimport\("[^"]+"\)/g, "undefined") : undefined,
};

export async function bundleLab(): Promise<void> {
  const notices = new Notices();
  await build({
    configFile: false,
    logLevel: "warn",
    root: "web",
    base: "./",
    plugins: [plainScript, noPrompts, notices.plugin()],
    worker: { format: "iife", plugins: () => [noRegions, noPrompts, notices.plugin()] },
    build: {
      outDir: resolve("dist/lab"),
      emptyOutDir: true,
      assetsDir: "",
      modulePreload: false,
      cssCodeSplit: false,
      chunkSizeWarningLimit: 2000,
      rollupOptions: { output: { format: "iife" }, checks: { pluginTimings: false } },
    },
  });
  notices.write("dist/lab");
}
