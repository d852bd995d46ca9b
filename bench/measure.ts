/** Measuring in a new process each time, so that every run is cold, as a user's is. */
import { spawnSync } from "node:child_process";
import { formatTable } from "../base/table.js";
import { inProject } from "./benchmarks.js";

const REPEATS = 5;

export interface Measured {
  readonly seconds: number;
  readonly megabytes: number;
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** Has a process write its peak memory, in KiB, to descriptor 3 as it exits. */
const PEAK = `process.on("exit", () => process.getBuiltinModule("fs").writeSync(3, String(process.resourceUsage().maxRSS)))`;

export function node(words: readonly string[], input = ""): Measured {
  const began = performance.now();
  const { status, stdout, stderr, output } = spawnSync(process.execPath, words, {
    input,
    // Loading these would double the time of `node -e 0`, and flatter every ratio to it.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  return {
    seconds: (performance.now() - began) / 1000,
    megabytes: Number(output[3]) / 1024,
    status,
    stdout,
    stderr,
  };
}

export const SECD: string = inProject("dist/bin/secd.js");

export function secd(words: readonly string[], input = "", nodeFlags: readonly string[] = []): Measured {
  return node([...nodeFlags, "--import", `data:text/javascript,${PEAK}`, SECD, ...words], input);
}

/** The middle one of several tries of each. They take turns, so that a slow spell of the machine falls on all alike. */
export function sideBySide<Result extends { readonly seconds: number }>(
  all: readonly (() => Result)[],
  repeats: number = REPEATS,
): Result[] {
  const rounds = Array.from({ length: repeats }, () => all.map((once) => once()));
  return all.map(
    (_, at) =>
      rounds.map((round) => round[at] as Result).sort((left, right) => left.seconds - right.seconds)[
        repeats >> 1
      ] as Result,
  );
}

export function typical<Result extends { readonly seconds: number }>(
  once: () => Result,
  repeats?: number,
): Result {
  return sideBySide([once], repeats)[0] as Result;
}

export function succeeded(measured: Measured): Measured {
  if (measured.status !== 0)
    throw new Error(`a run failed: ${measured.stderr}${measured.stdout.slice(0, 500)}`);
  return measured;
}

export function show(title: string, rows: readonly (readonly string[])[]): void {
  console.log(`${title}\n\n${formatTable(rows, "lrrrrrrrr")}`);
}
