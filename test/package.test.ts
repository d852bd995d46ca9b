import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/cli.js";

test.each([
  ["lab", ["moo", "nearley", "fastest-levenshtein", "@codemirror/view", "d3-scale", "crc-32"]],
  ["bin", ["moo", "nearley", "fastest-levenshtein", "yargs", "yargs-parser", "picocolors"]],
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
