import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/cli.js";

test.each([
  ["lab", ["moo", "nearley", "fastest-levenshtein", "@codemirror/view", "d3-scale", "crc-32"]],
  ["bin", ["moo", "nearley", "fastest-levenshtein", "yargs", "yargs-parser"]],
])("dist/%s passes on the licences of what it bundles", (folder, packages) => {
  const notices = readFileSync(join(ROOT, "dist", folder, "LICENSES.md"), "utf8");
  expect(packages.filter((name) => !notices.includes(`## ${name} `))).toEqual([]);
});

test("the published types need neither the DOM's nor Node's", () => {
  const compilerOptions = { strict: true, module: "nodenext", lib: ["es2023"], types: [], noEmit: true };
  const cwd = scratch({
    "tsconfig.json": JSON.stringify({ compilerOptions, files: [join(ROOT, "dist/index.d.ts")] }),
  });
  expect(spawnSync(join(ROOT, "node_modules/.bin/tsc"), { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
});

test("the command takes the bytecode of its build, and runs alike with none or another's", () => {
  const cwd = scratch({ "p.secd": "LDC 2 LDC 3 ADD" });
  for (const part of ["dist/bin", "package.json"])
    cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  const node = (...words) => spawnSync(process.execPath, words, { cwd, encoding: "utf8" }).stdout;
  const launcher = 'require("./dist/bin/secd.js")';
  expect(node("-p", `${launcher}.script.cachedDataRejected`)).toBe("false\n");
  const cache = node("-p", `${launcher}.cache`).trim();
  writeFileSync(cache, new Script("1").createCachedData());
  expect(node("dist/bin/secd.js", "run", "p.secd")).toBe("5\n");
  rmSync(cache);
  expect(node("dist/bin/secd.js", "run", "p.secd")).toBe("5\n");
});
