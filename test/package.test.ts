import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/cli.js";

test.each([
  ["lab", ["moo", "nearley", "fastest-levenshtein", "@codemirror/view", "d3-scale", "crc-32"]],
  ["bin", ["moo", "nearley", "fastest-levenshtein", "yargs", "yargs-parser", "toml-eslint-parser"]],
])("dist/%s passes on the licences of what it bundles", (folder, packages) => {
  const notices = readFileSync(join(ROOT, "dist", folder, "LICENSES.md"), "utf8");
  expect(packages.filter((name) => !notices.includes(`## ${name} `))).toEqual([]);
});

test("the TOML reader is in no chunk but that of secd test", () => {
  const chunks = readdirSync(join(ROOT, "dist/bin")).filter((name) => name.endsWith(".js"));
  const hasReader = (name) =>
    readFileSync(join(ROOT, "dist/bin", name), "utf8").includes("unterminated-table-key");
  expect(chunks.filter(hasReader)).toEqual(["test.js"]);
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

/** A copy of the command, whose files a test may spoil. */
function installed() {
  const cwd = scratch({ "p.secd": "LDC 2 LDC 3 ADD" });
  for (const part of ["dist/bin", "package.json"])
    cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  const node = (...words) => spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  const ask = (part) => node("-p", `require("./dist/bin/secd.js").${part}`).stdout.trim();
  return {
    cache: ask("cache"),
    bundle: join(cwd, "dist/bin/main.js"),
    usesBytecode: () => ask("script.cachedDataRejected") === "false",
    run: () => node("dist/bin/secd.js", "run", "p.secd"),
  };
}

test("the command takes the bytecode of its build, and runs alike with another's, none, or one it cannot read", () => {
  const { cache, usesBytecode, run } = installed();
  expect(usesBytecode()).toBe(true);
  for (const spoil of [
    () => writeFileSync(cache, new Script("1").createCachedData()),
    () => rmSync(cache),
    () => mkdirSync(cache),
  ]) {
    spoil();
    expect(run().stdout).toBe("5\n");
  }
});

test("the command does without bytecode that is damaged or cut short", () => {
  const { cache, usesBytecode, run } = installed();
  const sound = readFileSync(cache);
  for (const share of [0, 0.1, 0.4, 0.9]) {
    const at = Math.floor(sound.length * share);
    const flipped = sound.with(at, sound[at] ^ 1);
    const blotted = Buffer.from(sound).fill(0xff, at, at + 4096);
    for (const damaged of [flipped, blotted, sound.subarray(0, at)]) {
      writeFileSync(cache, damaged);
      expect([usesBytecode(), run().stdout]).toEqual([false, "5\n"]);
    }
  }
});

test("an edit to the bundle counts, though its length is the same", () => {
  const { bundle, run } = installed();
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("cells allocated", "CELLS ALLOCATED"));
  expect(run().stderr).toContain("CELLS ALLOCATED");
});
