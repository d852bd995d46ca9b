/** The five benchmark programs, and what the benchmarks share. */
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

export interface Benchmark {
  readonly program: string;
  readonly args: readonly string[];
  readonly result: string;
}

export function inProject(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const BENCHMARKS: readonly Benchmark[] = JSON.parse(
  readFileSync(inProject("test/cases/timing.json"), "utf8"),
).benchmarks;

export function objectFile(program: string): string {
  return inProject(`test/cases/programs/${program}.secd`);
}

export function describeMachine(): string {
  return `${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`;
}

export function nameOf({ program, args }: Benchmark): string {
  return [program, ...args].join(" ");
}
