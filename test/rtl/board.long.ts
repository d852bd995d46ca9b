import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, onTestFinished } from "vitest";
import { ROOT, SECD, scratch, secd } from "../support/cli.js";
import { pathOf, testWith } from "../support/tools.js";

const SLOW = 2_400_000;
const SIMULATING = ["make", "yosys", "verilator", "g++"];

const folder = mkdtempSync(join(tmpdir(), "secd-"));
afterAll(() => rmSync(folder, { recursive: true }));
secd(["verilog", "--chip", "banff", "--board", "icebreaker", "-o", folder]);
const inFolder = (command, ...words) =>
  execFileSync(command, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });

let isBuilt = false;

/** Yosys's netlist, under Verilator, behind a pseudo-terminal. Returns the terminal's path. */
async function startBoard(drop = 0, damage = 0) {
  if (!isBuilt) {
    const cells = join(dirname(realpathSync(pathOf("yosys"))), "../share/yosys/ice40/cells_sim.v");
    inFolder("make", "secd.json");
    inFolder("yosys", "-q", "-p", "read_json secd.json; splitnets; write_verilog -noattr netlist.v");
    const options =
      "--cc --exe --build -j 2 -O3 -Wno-fatal -Wno-lint -Wno-style --no-timing -DNO_ICE40_DEFAULT_ASSIGNMENTS";
    inFolder(
      "verilator",
      ...options.split(" "),
      "--top-module",
      "secd_board",
      "netlist.v",
      cells,
      join(ROOT, "test/support/board.cpp"),
    );
    isBuilt = true;
  }
  const child = spawn(join(folder, "obj_dir/Vsecd_board"), [drop, damage], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill());
  return String(await once(child.stdout, "data")).trim();
}

/** A netlist is slow, and a clean line must never be taken for a silent one. */
const onBoard = (port, words, timeout = 60_000) =>
  secd(["board", ...words, "--port", port, "--timeout", String(timeout), "--json"]);

function expectSame(port, words, timeout) {
  const [found, expected] = [
    onBoard(port, words, timeout),
    secd(["run", ...words, "--chip", "banff", "--json"]),
  ];
  expect([found.status, found.stderr]).toEqual([0, ""]);
  const [{ retries, ...report }, { status, result, cycles, collections }] = [found, expected].map(
    ({ stdout }) => JSON.parse(stdout),
  );
  expect(report).toEqual({ status, result, cycles });
  return { retries, collections };
}

testWith(
  ["make", "yosys", "nextpnr-ice40", "icepack"],
  "make gives a bitstream that meets 12 MHz",
  () => {
    expect(inFolder("make")).toMatch(/in all\n.*good for [\d.]+ MHz, and the clock is 12 MHz/s);
    expect(statSync(join(folder, "secd.bin")).size).toBeGreaterThan(100_000);
    expect(readFileSync(join(folder, "nextpnr.log"), "utf8")).toMatch(/ICESTORM_SPRAM: +4\/ +4/);
  },
  SLOW,
);

testWith(
  SIMULATING,
  "the netlist gives the simulator's results and cycles, for three programs in a row",
  async () => {
    const port = await startBoard();
    const sums = join(
      scratch({
        "sums.secd": "LDC -1234567 LDC 89 DIV LDC -4321 LDC 9876 MUL LDC 1000 REM CONS LDC (A B) CONS",
      }),
      "sums.secd",
    );
    const runs = [["examples/fib.secd", "15"], [sums], ["examples/factorial.lam", "10"]].map((words) =>
      expectSame(port, words),
    );
    expect([runs[0].collections > 1, runs.map(({ retries }) => retries)]).toEqual([true, [0, 0, 0]]);
  },
  SLOW,
);

testWith(
  SIMULATING,
  "lost and damaged bytes change nothing but the time",
  async () => {
    expect(expectSame(await startBoard(300, 300), ["examples/fib.secd", "5"], 4000).retries).toBeGreaterThan(
      2,
    );
  },
  SLOW,
);

testWith(
  SIMULATING,
  "after a wrong bitstream, a fault and Ctrl-C, each is explained and the next run works",
  async () => {
    const port = await startBoard();
    const cwd = scratch({
      "bad.secd": "LDC A LDC 1 ADD",
      "endless.lisp": "(LETREC (F) (F LAMBDA () (F)))",
      "five.secd": "LDC 5",
    });
    expect(onBoard(port, [join(cwd, "five.secd"), "--collector", "compacting"]).stderr).toMatch(
      /wrong bitstream: it is banff with copying/,
    );
    const fault = onBoard(port, [join(cwd, "bad.secd")]);
    expect([fault.status, JSON.parse(fault.stdout).error]).toMatchObject([
      1,
      {
        message: expect.stringMatching(/ADD needs numbers/),
        notes: expect.arrayContaining([expect.stringMatching(/checks no types/)]),
      },
    ]);

    const child = spawn(process.execPath, [
      SECD,
      "board",
      join(cwd, "endless.lisp"),
      "-O",
      "--port",
      port,
      "--timeout",
      "60000",
    ]);
    const said = child.stderr.toArray();
    await sleep(8000);
    child.kill("SIGINT");
    expect([(await once(child, "exit"))[1], (await said).join("")]).toEqual([
      "SIGINT",
      expect.stringContaining("interrupted"),
    ]);
    expectSame(port, [join(cwd, "five.secd")]);
  },
  SLOW,
);
