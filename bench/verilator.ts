/** Our Verilog under Verilator, built as fast as we know how: all optimisations, for this processor, and guided by a profile. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assemble, formatReadmemh, verilogFiles } from "../index.js";
import { BENCHMARKS, type Benchmark, inProject, objectFile } from "./benchmarks.js";

const TRAINING_CYCLES = 5_000_000;

export class Verilated {
  readonly #folder = mkdtempSync(join(tmpdir(), "secd-bench-"));

  readonly #chip: string;

  constructor(chip: string) {
    this.#chip = chip;
    process.on("exit", () => rmSync(this.#folder, { recursive: true }));
    for (const [name, text] of verilogFiles(undefined, { chip }))
      writeFileSync(join(this.#folder, name), text);
    this.#build(`-fprofile-generate=${this.#folder}/profile`);
    for (const benchmark of BENCHMARKS) this.run(benchmark, TRAINING_CYCLES);
    this.#build(`-fprofile-use=${this.#folder}/profile`);
  }

  run({ program, args }: Benchmark, cycles: number): { cycles: number; seconds: number } {
    const image = assemble(readFileSync(objectFile(program), "utf8"), { args });
    writeFileSync(join(this.#folder, "memory.hex"), formatReadmemh(image, { chip: this.#chip }));
    return JSON.parse(
      execFileSync("obj_dir/Vsecd_system", [String(cycles)], { cwd: this.#folder, encoding: "utf8" }),
    );
  }

  #build(profile: string): void {
    const flags = `-O3 -march=native -flto ${profile}`;
    const words = [
      ..."--cc --exe --build -j 0 -O3 --x-assign fast --x-initial fast --noassert --top-module secd_system".split(
        " ",
      ),
      ...["-CFLAGS", flags, "-LDFLAGS", flags, "-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3"],
      ...["secd_core.v", "secd_ram.v", "secd_system.v", inProject("bench/verilator-main.cpp")],
    ];
    rmSync(join(this.#folder, "obj_dir"), { recursive: true, force: true });
    execFileSync("verilator", words, { cwd: this.#folder, stdio: "pipe" });
  }
}
