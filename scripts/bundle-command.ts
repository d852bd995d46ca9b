/** The command: a chunk with all that `secd run` needs, V8's bytecode for that, a launcher, and chunks for the rest. */
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin } from "vite";
import { Notices } from "./notices.js";

const FOLDER = "dist/bin";

/**
 * A run needs two or three of the texts that `generate.ts` stores. So the command reads each when it is asked for, from its place in a module.
 * The library is then made to import that same module, so that the package holds the texts only once.
 */
const storedApart: Plugin = {
  name: "stored-apart",
  async load(id) {
    if (!id.endsWith(".stored.generated.ts")) return undefined;
    const [[name, stored]] = Object.entries(await import(pathToFileURL(id).href)) as [
      [string, Map<string, string>],
    ];
    let source = `export const ${name} = new Map([\n`;
    const places = Array.from(stored, ([key, text]) => {
      const literal = inAscii(JSON.stringify(text));
      source += `[${inAscii(JSON.stringify(key))}, ${literal}`;
      const place = [source.length - literal.length, literal.length];
      source += "],\n";
      return [key, place];
    });
    const fileName = `stored/${name}.mjs`;
    this.emitFile({ type: "asset", fileName, source: `${source}]);\n` });
    const library = join("dist", relative(".", id).replace(/ts$/, "js"));
    const path = relative(dirname(library), join(FOLDER, fileName)).replaceAll(sep, "/");
    writeFileSync(library, `export { ${name} } from "${path}";\n`);
    return `
      import { closeSync, openSync, readSync } from "node:fs";
      const places = new Map(${JSON.stringify(places)});
      function read([start, length]) {
        const file = openSync(__dirname + "/${fileName}");
        const literal = Buffer.allocUnsafe(length);
        readSync(file, literal, 0, length, start);
        closeSync(file);
        return JSON.parse(literal.toString("latin1"));
      }
      export const ${name} = {
        keys: () => places.keys(),
        has: (key) => places.has(key),
        get: (key) => places.has(key) ? read(places.get(key)) : undefined,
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
