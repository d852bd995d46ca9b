/** The command: a chunk with all that `secd run` needs, V8's bytecode for that, a launcher, and chunks for the rest. */
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin } from "vite";
import { Notices } from "./notices.js";

const FOLDER = "dist/bin";

/** A run needs two or three of the texts that `generate.ts` stores. So each gets a file, which is read when it is asked for. */
const storedApart: Plugin = {
  name: "stored-apart",
  async load(id) {
    if (!id.endsWith(".stored.generated.ts")) return undefined;
    const [[name, stored]] = Object.entries(await import(pathToFileURL(id).href)) as [
      [string, Map<string, string>],
    ];
    for (const [at, source] of [...stored.values()].entries())
      this.emitFile({ type: "asset", fileName: `stored/${name}-${at}`, source });
    return `
      import { readFileSync } from "node:fs";
      const keys = ${JSON.stringify([...stored.keys()])};
      export const ${name} = {
        keys: () => keys,
        has: (key) => keys.includes(key),
        get: (key) => keys.includes(key) ? readFileSync(__dirname + "/stored/${name}-" + keys.indexOf(key), "utf8") : undefined,
      };`;
  },
};

function inAscii(code: string): string {
  return code.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** V8 compiles a function when it is first called, so the bytecode is taken after a typical run. */
function saveBytecode(): void {
  const script = `
    const { command, saveBytecode } = require("./${FOLDER}/secd.js");
    command.main(["run", "examples/fib.secd", "15"]).then(saveBytecode);`;
  execFileSync(process.execPath, ["-e", script], { stdio: "pipe" });
}

export async function bundleCommand(): Promise<void> {
  const notices = new Notices();
  await build({
    configFile: false,
    logLevel: "warn",
    plugins: [storedApart, notices.plugin()],
    ssr: { noExternal: true },
    // yargs uses this for configuration files, which the command has none of.
    define: { "import.meta.resolve": "undefined" },
    resolve: { alias: { "string-width": resolve("scripts/string-width.ts") } },
    build: {
      ssr: true,
      ssrEmitAssets: true,
      // Every byte is read at each start.
      minify: true,
      outDir: FOLDER,
      target: "node20",
      rollupOptions: {
        input: "cli/main.ts",
        preserveEntrySignatures: "allow-extension",
        output: {
          format: "cjs",
          entryFileNames: "main.js",
          chunkFileNames: "[name].js",
          dynamicImportInCjs: false,
          comments: false,
        },
      },
    },
  });
  const code = inAscii(readFileSync(`${FOLDER}/main.js`, "utf8"));
  writeFileSync(
    `${FOLDER}/main.js`,
    `(function (exports, require, __filename, __dirname) {"use strict";${code}\n})\n`,
  );
  writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
  copyFileSync("dist/cli/launcher.cjs", `${FOLDER}/secd.js`);
  chmodSync(`${FOLDER}/secd.js`, 0o755);
  notices.write(FOLDER);
  saveBytecode();
}
