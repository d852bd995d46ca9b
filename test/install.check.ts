import { execFileSync, spawn, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { ROOT, scratch } from "./support/cli.js";
import { startLab } from "./support/lab.js";

const USER = `import { assemble, build, builtInMicrocode, type Report, run } from "secd-chip";
const report: Report = run(assemble("LDC 2 LDC 3 ADD STOP"));
console.log(report.cycles, run(build("6 * 7", { language: "lam" }), { microcode: builtInMicrocode("tuned") }).result);
// @ts-expect-error: this fails only if the types were found
export const wrong: string = report.cycles;
`;

async function firstAnswerOfServer(bin) {
  const server = spawn(bin, ["lsp"]);
  onTestFinished(() => server.kill());
  const text = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "initialize", params: { capabilities: {} } });
  server.stdin.write(`Content-Length: ${text.length}\r\n\r\n${text}`);
  let answer = "";
  for await (const piece of server.stdout) {
    answer += piece;
    if (answer.endsWith("}")) break;
  }
  return answer;
}

const COURSE = "node_modules/secd-chip/course";

/** Each is a command line, and a part of what it shows. */
const USES = [
  ["run fib.secd 10", "55\n"],
  ["run fib.lisp 10 --chip banff --collector compacting", "55\n"],
  ["run factorial.lam 5 --microcode tuned", "120\n"],
  ["run lazy-sum.lso 10", "55"],
  ["repl", "42", { input: "(MUL 6 7)\n" }],
  ["asm fib.secd -o fib.img", ""],
  ["disasm fib.img", "RAP"],
  ["compile sort.lam --emit type", "[Int] -> [Int] * Int"],
  ["debug fib.secd 10", "55", { input: "continue\n" }],
  ["microcode prove --only CAR", "1 proved"],
  ["eval factorial.lam 5", "120\n"],
  ["verify fib.lisp 10", "55"],
  [`test ${COURSE}/02-choice/task.toml ${COURSE}/solutions/02-choice/max.secd`, "passed; 5 of 5 cases"],
  ["profile fib.lisp 10", "FIB"],
  ["heap increment.secd 41 --at 93", "((41))"],
  ["gc fib.lisp 10 --sweep 1k..2k", "2,048"],
  ["compare fib.lisp 10 --chip calgary --chip banff", "banff"],
  ["microcode check banff", "tested"],
  ["verilog fib.secd 10 -o design", "design"],
  // This is the serial library's own refusal, so that was installed too.
  ["board fib.secd 10 --port nothing", "cannot open nothing: No such file", { status: 2 }],
  ["completion", "secd"],
];

/** The two commands that need an optional package say how to get it. */
const WITHOUT_OPTIONAL = {
  "microcode prove --only CAR": "npm install z3-solver",
  "board fib.secd 10 --port nothing": "npm install serialport",
};
const LEAN_USES = USES.map(([line, ...rest]) =>
  WITHOUT_OPTIONAL[line] ? [line, WITHOUT_OPTIONAL[line], { status: 2 }] : [line, ...rest],
);

const inFolder = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, encoding: "utf8", stdio: "pipe" });

const shelf = mkdtempSync(join(tmpdir(), "secd-"));
afterAll(() => rmSync(shelf, { recursive: true }));

function packed() {
  if (readdirSync(shelf).length === 0) inFolder(ROOT, "npm", "pack", "--silent", "--pack-destination", shelf);
  const tarball = join(shelf, readdirSync(shelf)[0]);
  expect(statSync(tarball).size).toBeLessThan(3_000_000);
  return tarball;
}

/** The words after `npm install` in the README's line, for the last commit. */
function fromGit() {
  const [, flags] = /^npm install (.*)git\+URL/m.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
  return [...flags.split(" ").filter(Boolean), `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`];
}

/** A search path that starts with npm 12, and a Node that is new enough for it. */
function withNpm12() {
  const cwd = scratch({ "package.json": '{ "private": true, "allowScripts": { "node": true } }' });
  inFolder(cwd, "npm", "install", "--no-audit", "--no-fund", "npm@12", "node@24");
  return join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
}

test.each([
  ["npm pack", () => [packed()], USES],
  ["npm pack, without the optional packages", () => [packed(), "--omit=optional"], LEAN_USES],
  ["a git URL", fromGit, USES],
  ["a git URL, by npm 12", fromGit, USES, withNpm12],
  [
    "a git URL, by npm 12, without the optional packages",
    () => [...fromGit(), "--omit=optional"],
    LEAN_USES,
    withNpm12,
  ],
])(
  "installed from %s",
  async (_, source, uses, searchPath = () => process.env.PATH) => {
    const cwd = scratch({ "package.json": '{ "type": "module", "private": true }', "user.ts": USER });
    const env = { ...process.env, PATH: searchPath() };
    execFileSync("npm", ["install", "--no-audit", "--no-fund", ...source()], { cwd, env, stdio: "pipe" });

    const bin = join(cwd, "node_modules/.bin/secd");
    cpSync(join(cwd, "node_modules/secd-chip/examples"), cwd, { recursive: true });
    for (const [line, shown, { input = "", status = 0 } = {}] of uses) {
      const done = spawnSync(bin, line.split(" "), { cwd, input, encoding: "utf8" });
      expect([done.status, done.stdout + done.stderr], line).toEqual([
        status,
        expect.stringContaining(shown),
      ]);
    }
    const offered = Array.from(
      inFolder(cwd, bin, "--help").matchAll(/^secd ([a-z]+) /gm),
      ([, name]) => name,
    );
    expect(new Set(["lab", "lsp", ...USES.map(([line]) => line.split(" ")[0])])).toEqual(new Set(offered));

    expect(await firstAnswerOfServer(bin)).toContain("hoverProvider");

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
