import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  cpSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inShell, ROOT, SECD, scratch, secd } from "../support/cli.js";
import { testWith } from "../support/tools.js";

const FIB = join(ROOT, "examples/fib.secd");
const IMAGE = secd(["asm", FIB]).stdout;
const textOf = (...path) => readFileSync(join(...path), "utf8");
const isRoot = process.getuid?.() === 0;

test.each(["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>", "log >>"])(
  "-o %s log appends",
  (redirection) => {
    const cwd = scratch({ log: "before\n" });
    inShell(`secd asm "${FIB}" -o ${redirection} log`, cwd);
    expect(textOf(cwd, "log")).toBe(`before\n${IMAGE}`);
  },
);

test("a read-only file is refused", () => {
  const cwd = scratch({ out: "old" });
  chmodSync(join(cwd, "out"), 0o444);
  expect(secd(["asm", FIB, "-o", "out"], { cwd }).stderr).toMatch(/cannot write out: it is read-only/);
  expect([readdirSync(cwd), textOf(cwd, "out")]).toEqual([["out"], "old"]);
});

test("a file keeps its mode, its owner and its other names, and a link leads to the new file", () => {
  const cwd = scratch({ plain: "old", short: "old", long: "old".repeat(9999) });
  const plain = join(cwd, "plain");
  chmodSync(plain, 0o666);
  if (isRoot) chownSync(plain, 1234, 4321);
  const { mode, uid, gid } = statSync(plain);
  for (const name of ["short", "long"]) linkSync(join(cwd, name), join(cwd, `${name}-too`));
  symlinkSync("later", join(cwd, "dangling"));
  const longest = "n".repeat(255);
  for (const name of ["plain", "short", "long", "dangling", "help", longest])
    secd(["asm", FIB, "-o", name], { cwd });
  expect(statSync(plain)).toMatchObject({ mode, uid, gid });
  expect(lstatSync(join(cwd, "dangling")).isSymbolicLink()).toBe(true);
  const names = ["dangling", "help", "later", "long", "long-too", longest, "plain", "short", "short-too"];
  expect(readdirSync(cwd).map((name) => [name, textOf(cwd, name)])).toEqual(
    names.map((name) => [name, IMAGE]),
  );
});

test("a writable file in a read-only folder is written", () => {
  // Root may write anywhere, so another user runs a copy of the command.
  const cwd = scratch({ "p.secd": "STOP" });
  for (const part of ["dist/bin", "package.json"])
    cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
  cpSync(process.execPath, join(cwd, "node"));
  mkdirSync(join(cwd, "locked"));
  cpSync(FIB, join(cwd, "locked/out"));
  for (const [name, mode] of Object.entries({ ".": 0o755, "locked/out": 0o666, locked: 0o555 }))
    chmodSync(join(cwd, name), mode);
  const words = ["dist/bin/secd.js", "asm", "p.secd", "-o", "locked/out"];
  const { status } = spawnSync(join(cwd, "node"), words, { cwd, ...(isRoot && { uid: 65534 }) });
  chmodSync(join(cwd, "locked"), 0o755);
  expect([status, textOf(cwd, "locked/out")]).toEqual([0, secd(["asm", "p.secd"], { cwd }).stdout]);
});

test.each(["SIGTERM", "SIGHUP"])("%s leaves the old file, and no draft", async (signal) => {
  const cwd = scratch({ "c.csv": "old" });
  const child = spawn(process.execPath, [SECD, "gc", FIB, "39", "--csv", "c.csv"], { cwd });
  await once(child.stdout, "data");
  child.kill(signal);
  child.stdout.resume();
  expect(await once(child, "close")).toEqual([null, signal]);
  expect([readdirSync(cwd), textOf(cwd, "c.csv")]).toEqual([["c.csv"], "old"]);
});

test.each(["gc 20 --heap 300 --csv", "gc 20 --heap 300 --svg", "run 9 --trace micro --vcd"])(
  "%s FILE is written whole though standard output closes",
  (line) => {
    const [cwd, command] = [scratch(), line.replace(" ", ` "${FIB}" `)];
    inShell(`secd ${command} whole >/dev/null; secd ${command} cut 2>&1 | head -n 2`, cwd);
    expect(textOf(cwd, "cut")).toBe(textOf(cwd, "whole"));
  },
);

testWith(
  ["vcd2fst", "fst2vcd"],
  "a window past the end of the run is a warning, and a file that opens",
  () => {
    const script = `secd run "${FIB}" 3 --from 1e6 --vcd a.vcd && vcd2fst a.vcd a.fst && fst2vcd a.fst`;
    expect(inShell(script, scratch())).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^b[01]+ /m),
      stderr: expect.stringMatching(
        /warning: the run ends at cycle [\d,]+, so the window from 1,000,000 is empty/,
      ),
    });
  },
);

testWith(["script"], "Ctrl-D during a command leaves the debugger", async () => {
  const command = `"${process.execPath}" "${SECD}" debug "${FIB}" 39 --engine reference`;
  const child = spawn("script", ["-qec", command, "/dev/null"], { timeout: 60_000 });
  let screen = "";
  child.stdout.on("data", (text) => {
    screen += text;
  });
  await expect.poll(() => screen, { timeout: 30_000 }).toContain("(secd)");
  child.stdin.write("continue\r\x04");
  expect(await once(child, "close")).toEqual([0, null]);
  expect(screen).toMatch(/interrupted\s+cycle [\d,]+/);
});

testWith(["bash"], "a run starts where there is no address space for WebAssembly", () => {
  expect(inShell(`ulimit -v 8000000; secd run "${FIB}" 10`, ROOT)).toMatchObject({
    status: 0,
    stdout: "55\n",
  });
});
