import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inShell, ROOT, SECD, scratch } from "../support/cli.js";

const WINDOWS = join(ROOT, "test/support/windows.cjs");
const textOf = (...path) => readFileSync(join(...path), "utf8");

describe.each([
  ["0", "0"],
  ["the volume's whole serial number", "0x123456789abcdef0"],
])("where stat gives %s for dev", (_, dev) => {
  const onWindows = (line, cwd) =>
    inShell(`NODE_OPTIONS='--require "${WINDOWS}"' DEV_IN_STAT=${dev} secd ${line}`, cwd);

  test.each(["asm p.secd -o p.secd", "asm p.secd -o link", "asm - -o p.secd < p.secd"])(
    "%s is refused",
    (line) => {
      const cwd = scratch({ "p.secd": "STOP" });
      linkSync(join(cwd, "p.secd"), join(cwd, "link"));
      expect([onWindows(line, cwd).stderr, textOf(cwd, "p.secd")]).toEqual([
        expect.stringContaining("it is an input of this command"),
        "STOP",
      ]);
    },
  );

  test("a file with nearly the input's id, made at the same time, is written", () => {
    const cwd = scratch({ "p.secd": "STOP", out: "old" });
    expect([onWindows("asm p.secd -o out", cwd).stderr, textOf(cwd, "out")]).toEqual([
      "",
      onWindows("asm p.secd", cwd).stdout,
    ]);
  });
});

/** Calls the listeners as Ctrl-C does, once there is one. */
const CTRL_C = `process.on("newListener", (name) => name === "SIGINT" && setTimeout(() => process.emit(name, name), 50))`;

async function interrupted(words, cwd) {
  const preloads = ["--require", WINDOWS, "--import", `data:text/javascript,${encodeURIComponent(CTRL_C)}`];
  const child = spawn(process.execPath, [...preloads, ...words], { cwd, stdio: "ignore" });
  return (await once(child, "close"))[0];
}

test("Ctrl-C in a run exits with 130", async () => {
  const words = [SECD, "run", "examples/fib.secd", "39", "--engine", "reference"];
  expect(await interrupted(words, ROOT)).toBe(130);
});

test("Ctrl-C while only a draft listens exits with 130, and leaves no draft", async () => {
  const cwd = scratch();
  const draft = JSON.stringify(join(ROOT, "dist/cli/io/draft.js"));
  const script = `import(${draft}).then(({ Draft }) => { new Draft("out"); setTimeout(() => {}, 60_000); })`;
  expect([await interrupted(["-e", script], cwd), readdirSync(cwd)]).toEqual([130, []]);
});
