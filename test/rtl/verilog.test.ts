import { execFileSync, spawnSync } from "node:child_process";
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect } from "vitest";
import {
  assemble,
  build,
  chooseMicrocode,
  formatReadmemh,
  Machine,
  readCollector,
  readMicrocode,
  run,
  verilogFiles,
} from "../../index.js";
import { tracedSignals } from "../../rtl/verilog/bench.js";
import { objectCode } from "../support/cases.js";
import { scratch, secd } from "../support/cli.js";
import { everyOpcode } from "../support/every-opcode.js";
import { COLLECTORS, LAZY_ON_BANFF, MICROPROGRAMS, roomFor } from "../support/microprograms.js";
import { testWith } from "../support/tools.js";

const SOURCES = ["secd_bench.v", "secd_core.v", "secd_ram.v", "secd_system.v"];
const SLOW = 400_000;
const fibOf = (n) => assemble(objectCode("fib"), { args: [String(n)] });

/** Runs the built test bench, and compares it with the reference engine. Returns the first difference, or the report. */
async function compare(cwd, [command, ...words], image, options) {
  const machine = new Machine(image, { ...options, engine: "reference" });
  const { bench, reference, state } = machine.simulation;
  writeFileSync(join(cwd, "memory.hex"), formatReadmemh(image, options));
  const limit = `+max_cycles=${run(image, options).cycles + 10}`;
  execFileSync(command, [...words, "+trace=trace", "+dump=dump", limit], { cwd });

  const names = tracedSignals(bench.core);
  const registers = bench.core.updates.map((update) => update.register);
  for await (const line of createInterface({ input: createReadStream(join(cwd, "trace")) })) {
    const ours = [reference.probe(bench.core.bus), ...registers.map((register) => state.get(register))];
    const at = line.split(" ").findIndex((digits, at) => Number.parseInt(digits, 16) !== ours[at]);
    if (at >= 0 || machine.status !== "running")
      return `${names[at] ?? "the length"} differs at cycle ${state.counts.cycles}`;
    reference.step();
  }
  const dumped = readFileSync(join(cwd, "dump"), "utf8").match(/^[\da-f]+$/gm);
  const heap = machine.simulation.heap();
  const address = dumped.findIndex((digits, at) => digits !== heap.hexAt(at));
  return address >= 0 || dumped.length !== heap.size ? `memory differs at ${address}` : machine.report();
}

describe.each(MICROPROGRAMS)("$name", ({ microcode }) => {
  const written = (heap) => scratch(Object.fromEntries(verilogFiles(undefined, { heap, microcode })));

  for (const [bits, heap, n] of [
    [14, roomFor(microcode, 420), 10],
    [15, 16_500, microcode.name === "tuned" ? 18 : 16],
  ]) {
    testWith(
      ["verilator"],
      `at ${bits} address bits, Verilator matches the reference engine at every clock`,
      async () => {
        const cwd = written(heap);
        execFileSync("verilator", ["--binary", "-j", "2", "--top-module", "secd_bench", ...SOURCES], {
          cwd,
          stdio: "pipe",
        });
        const collections = [];
        for (const image of [...everyOpcode.map((entry) => entry.image), fibOf(n)]) {
          const report = await compare(cwd, ["obj_dir/Vsecd_bench"], image, { heap, microcode });
          expect(report).toEqual(run(image, { heap, microcode }));
          expect(report.status).toBe("done");
          collections.push(report.collections);
        }
        expect(collections.at(-1)).toBeGreaterThan(2);
      },
      SLOW,
    );
  }

  testWith(["verilator"], "Verilator's lint finds nothing, at any width", () => {
    for (const heap of [100, 16384, 2 ** 24]) {
      const words = ["--lint-only", "-Wall", "--timing", "--top-module", "secd_bench", ...SOURCES];
      expect(spawnSync("verilator", words, { cwd: written(heap), encoding: "utf8" })).toMatchObject({
        status: 0,
        stderr: "",
      });
    }
  });
});

for (const { name, microcode } of [
  ...COLLECTORS,
  { name: "lasting marks on banff", microcode: chooseMicrocode({ collector: readCollector(LAZY_ON_BANFF) }) },
])
  testWith(
    ["iverilog", "vvp", "verilator"],
    `under ${name}, Icarus matches the reference engine at every clock, and lint finds nothing`,
    async () => {
      const [, { image, tightHeap }] = everyOpcode;
      const tight = microcode.collector.forwards ? 2 * (tightHeap + 30) : roomFor(microcode, tightHeap + 30);
      const options = { microcode, heap: microcode.collector.phases.length > 0 ? tight : 900 };
      const cwd = scratch(Object.fromEntries(verilogFiles(undefined, options)));
      execFileSync(
        "verilator",
        ["--lint-only", "-Wall", "--timing", "--top-module", "secd_bench", ...SOURCES],
        { cwd },
      );
      execFileSync("iverilog", ["-o", "secd.vvp", ...SOURCES], { cwd });
      const report = await compare(cwd, ["vvp", "-n", "secd.vvp"], image, options);
      expect(report).toMatchObject({ status: "done", collections: run(image, options).collections });
      expect(report.collections > 0).toBe(microcode.collector.phases.length > 0);
    },
  );

testWith(
  ["iverilog", "vvp"],
  "the test bench follows forwarding pointers as it prints a result",
  async () => {
    const text =
      "(LETREC (UPTO 60 NIL) (UPTO LAMBDA (N L) (IF (EQ N 0) L (UPTO (SUB N 1) (CONS (CONS N N) L)))))";
    const image = build(text, { language: "lisp", optimize: true });
    const endsAmidCollection = (options) => {
      const machine = new Machine(image, { ...options, engine: "reference" });
      const heap = machine.simulation.heap();
      return machine.run() === "done" && heap.pointer("low") < heap.pointer("high");
    };
    const options = Array.from({ length: 20 }, (_, more) => ({
      chip: "banff",
      collector: "baker",
      heap: 700 + 20 * more,
    })).find(endsAmidCollection);
    const cwd = scratch(Object.fromEntries(verilogFiles(image, options)));
    execFileSync("iverilog", ["-o", "secd.vvp", ...SOURCES], { cwd });
    const { result, cycles, collections } = run(image, { ...options, engine: "reference" });
    expect([execFileSync("vvp", ["-n", "secd.vvp"], { cwd, encoding: "utf8" }), collections > 0]).toEqual([
      expect.stringContaining(`result: ${result}\ncycles: ${cycles}\n`),
      true,
    ]);
  },
);

testWith(
  ["iverilog", "vvp"],
  "the commands that secd verilog prints give the result and the cycles, under Icarus",
  () => {
    const cwd = scratch({ "p.lisp": "(LAMBDA (X) (CONS (DIV -7 2) (CONS X (REM -7 2))))" });
    const words = ["p.lisp", '(A () (%D"\\N é))'];
    const commands = secd(["verilog", ...words, "-o", "it's here"], { cwd }).stdout.replace(
      /^verilator.*/m,
      "",
    );
    const { result, cycles } = JSON.parse(secd(["run", ...words, "--json"], { cwd }).stdout);
    expect(execFileSync("sh", ["-ec", commands], { cwd, encoding: "utf8" })).toBe(
      `result: ${result}\ncycles: ${cycles}\n`,
    );
  },
);

testWith(["iverilog", "vvp", "verilator"], "no label or symbol upsets the tools", () => {
  const microcode = readMicrocode('.include "calgary.mc"\nverilator: nop\nsynopsys: jump next');
  const symbol = "É".repeat(20_000);
  const cwd = scratch(Object.fromEntries(verilogFiles(assemble(`LDC ${symbol}`), { microcode, heap: 50 })));
  execFileSync("verilator", ["--lint-only", "--timing", "--top-module", "secd_bench", ...SOURCES], { cwd });
  execFileSync("iverilog", ["-o", "secd.vvp", ...SOURCES], { cwd });
  expect(execFileSync("vvp", ["-n", "secd.vvp"], { cwd, encoding: "utf8" })).toContain(`result: ${symbol}\n`);
});

testWith(["iverilog", "vvp"], "a planted difference is caught", async () => {
  const outcomeWith = async (right, wrong) => {
    const files = Array.from(verilogFiles(undefined, { heap: 200 }), ([name, text]) => [
      name,
      text.replace(right, wrong),
    ]);
    const cwd = scratch(Object.fromEntries(files));
    execFileSync("iverilog", ["-o", "secd.vvp", ...SOURCES], { cwd });
    return compare(cwd, ["vvp", "-n", "secd.vvp"], fibOf(4), { heap: 200 });
  };
  expect(await outcomeWith("", "")).toMatchObject({ result: "3" });
  expect(await outcomeWith("arg[27:0] + bus[27:0]", "arg[27:0] | bus[27:0]")).toMatch(
    /^buf1 differs at cycle \d+$/,
  );
  expect(await outcomeWith("if (write) words", "if (write && address != 199) words")).toBe(
    "memory differs at 199",
  );
});

testWith(
  ["yosys"],
  "Yosys synthesises the core for iCE40, with no latches",
  () => {
    const cwd = scratch(Object.fromEntries(verilogFiles()));
    const script =
      "read_verilog secd_core.v; proc; select -assert-none t:$*latch*; synth_ice40 -top secd_core; check -assert; tee -o stat stat";
    execFileSync("yosys", ["-q", "-p", script], { cwd });
    expect(readFileSync(join(cwd, "stat"), "utf8")).toMatch(/SB_DFF.*SB_LUT4/s);
  },
  SLOW,
);
