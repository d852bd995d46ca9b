import { execFileSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/cli.js";
import { startLab } from "./support/lab.js";

const USER = `import { assemble, build, builtInMicrocode, type Report, run } from "secd-chip";
const report: Report = run(assemble("LDC 2 LDC 3 ADD STOP"));
console.log(report.cycles, run(build("6 * 7", { language: "lam" }), { microcode: builtInMicrocode("tuned") }).result);
// @ts-expect-error: this fails only if the types were found
export const wrong: string = report.cycles;
`;

const inFolder = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe" });

function packed() {
  const folder = scratch();
  return join(
    folder,
    inFolder(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1),
  );
}

test.each([
  ["npm pack", packed],
  ["a git URL, at the last commit", () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`],
])(
  "installed from %s",
  async (_, source) => {
    const cwd = scratch({ "package.json": '{ "type": "module", "private": true }', "user.ts": USER });
    inFolder(cwd, "npm", "install", "--no-audit", "--no-fund", source());

    const bin = join(cwd, "node_modules/.bin/secd");
    const secd = (name, file, ...words) =>
      inFolder(cwd, bin, name, `node_modules/secd-chip/examples/${file}`, ...words);
    expect([
      secd("run", "fib.secd", "10"),
      secd("run", "fib.lisp", "10"),
      secd("run", "factorial.lam", "5"),
    ]).toEqual(["55\n", "55\n", "120\n"]);
    expect(secd("gc", "fib.lisp", "10", "--sweep", "1k..2k")).toContain("2,048");

    const url = await startLab([], realpathSync(bin));
    const [, script] = /src="\.\/([^"]+)"/.exec(await (await fetch(url)).text());
    expect((await fetch(url + script)).status).toBe(200);

    inFolder(
      cwd,
      join(ROOT, "node_modules/.bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "user.ts",
    );
    expect(inFolder(cwd, process.execPath, "user.js")).toBe("98 42\n");
  },
  900_000,
);
