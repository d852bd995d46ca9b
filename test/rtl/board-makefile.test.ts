import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { verilogFiles } from "../../index.js";
import { ROOT, scratch } from "../support/cli.js";
import { testWith } from "../support/tools.js";

/** The lines that matter from a real run of nextpnr 0.4. Its first delays are estimates, from before routing. */
const LOG = readFileSync(join(ROOT, "test/fixtures/nextpnr.log"), "utf8");
const FILES = Object.fromEntries(verilogFiles(undefined, { chip: "banff", board: "icebreaker" }));
const TOOLS = ["make", "awk"];

/** Runs `make flash` with stand-ins for the tools, of which nextpnr's leaves this log. */
function flash(log) {
  const cwd = scratch({ ...FILES, log });
  const standIns = {
    yosys: "touch secd.json",
    "nextpnr-ice40": "cp log nextpnr.log; touch secd.asc",
    icepack: "touch secd.bin",
    iceprog: "touch flashed",
  };
  for (const [name, script] of Object.entries(standIns)) {
    writeFileSync(join(cwd, name), `#!/bin/sh\n${script}\n`);
    chmodSync(join(cwd, name), 0o755);
  }
  const env = { ...process.env, PATH: cwd + delimiter + process.env.PATH };
  const { status, stdout, stderr } = spawnSync("make", ["flash"], { cwd, env, encoding: "utf8" });
  const made = ["secd.asc", "secd.bin", "flashed"].filter((name) => existsSync(join(cwd, name)));
  return { status, stdout, stderr, made };
}

testWith(TOOLS, "make adds up the path through the multipliers, and says which port to use", () => {
  const { status, stdout, made } = flash(LOG);
  expect([status, made]).toEqual([0, ["secd.asc", "secd.bin", "flashed"]]);
  // 25.24 + (9.05 + 2 × 5.26) + 2 × 3.26 + 20.66
  expect(stdout).toMatch(/72\.0 ns {2}in all\n.*good for 13\.9 MHz.*plugged in again/s);
  const manual = readFileSync(join(ROOT, "docs/verilog.md"), "utf8");
  for (const figure of [/[\d.]+ ns(?= {2}in all)/, /good for [\d.]+ MHz/])
    expect(manual).toContain(figure.exec(stdout)[0]);
});

testWith(TOOLS, "a design with no multiplier is as fast as nextpnr says", () => {
  const log = LOG.replace(/(DSP: +)3/, (_, name) => `${name}0`).replace(/.*PACKER_GND.*\n/g, "");
  expect(flash(log)).toMatchObject({ status: 0, stdout: expect.stringContaining("good for 19.5 MHz") });
});

for (const [trouble, log, message] of [
  ["a slow way in", LOG.replace("25.24 ns", "37.00 ns"), "good for 11.9 MHz"],
  ["a slow way out", LOG.replace("20.66 ns", "45.00 ns"), "good for 10.4 MHz"],
  ["a slow way between", LOG.replace("307.03 MHz", "100.00 MHz"), "good for 11.7 MHz"],
  ["more multipliers", LOG.replace(/(DSP: +)3/, (_, name) => `${name}6`), "good for 10.3 MHz"],
  ["another slow path", LOG.replace("19.52 MHz", "11.00 MHz"), "good for 11.0 MHz"],
  ["a part that is not timed", LOG.replace(/.*25\.24 ns\n/, ""), "the timing is unknown"],
  ["only estimates", LOG.slice(0, LOG.indexOf("Routing complete")), "the timing is unknown"],
])
  testWith(TOOLS, `with ${trouble}, make fails, and keeps only the routing`, () => {
    expect(flash(log)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
      made: ["secd.asc"],
    });
  });
