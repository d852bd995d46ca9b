/** That cost grows in proportion to a program's size, and that refusals are quick. */
import { explosivePrograms, type Input, longPrograms } from "./large-inputs.js";
import { type Measured, secd, show, succeeded, typical } from "./measure.js";

const MEMORY_CAP = "--max-old-space-size=1000";

function assembled({ ending, text }: Pick<Input, "ending" | "text">): Measured {
  const words = ending === "mc" ? ["microcode", "list", "-"] : ["asm", "-", "--lang", ending, "--heap", "2M"];
  return secd(words, text, [MEMORY_CAP]);
}

export function benchLimits(): void {
  const cost = (input: Pick<Input, "ending" | "text">): Measured =>
    typical(() => succeeded(assembled(input)), 3);
  const base = cost({ ending: "secd", text: "STOP" });
  const small = longPrograms(100_000).map(cost);
  const rows = longPrograms(1_000_000).map((program, at) => {
    const large = cost(program);
    const growth = (key: "seconds" | "megabytes"): string =>
      ((large[key] - base[key]) / ((small[at]?.[key] ?? 0) - base[key])).toFixed(1);
    return [
      program.name,
      large.seconds.toFixed(1),
      large.megabytes.toFixed(0),
      growth("seconds"),
      growth("megabytes"),
    ];
  });
  show("secd asm on 1 MB, and its ratio to 100 KB, less start-up", [
    ["language", "seconds", "peak MB", "time ratio", "memory ratio"],
    ...rows,
  ]);

  const refusals = explosivePrograms().map((input) => {
    const { status, seconds, megabytes } = typical(() => assembled(input), 3);
    if (status !== 2) throw new Error(`${input.name} was not refused`);
    return [input.name, seconds.toFixed(1), megabytes.toFixed(0)];
  });
  show("Refusals, with the JavaScript heap capped at 1 GB", [["input", "seconds", "peak MB"], ...refusals]);
}
