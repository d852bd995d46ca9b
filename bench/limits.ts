/** That cost grows in proportion to a program's size, and that refusals are quick. */
import { explosivePrograms, type Input, longPrograms } from "./large-inputs.js";
import { type Measured, secd, show, succeeded, typical } from "./measure.js";

const MEMORY_CAP = "--max-old-space-size=1000";

function assembled({ ending, text }: Pick<Input, "ending" | "text">): Measured {
  const words = ending === "mc" ? ["microcode", "list", "-"] : ["asm", "-", "--lang", ending, "--heap", "2M"];
  return secd(words, text, [MEMORY_CAP]);
}

export function benchLimits(): void {
  const build =
    ({ ending, text }: Pick<Input, "ending" | "text">) =>
    (): Measured =>
      succeeded(secd(["asm", "-", "--lang", ending, "--heap", "2M"], text));
  const base = typical(build({ ending: "secd", text: "STOP" }), 3);
  const small = longPrograms(100_000).map((program) => typical(build(program), 3));
  const rows = longPrograms(1_000_000).map((program, at) => {
    const large = typical(build(program), 3);
    const ratio = (key: "seconds" | "megabytes"): string =>
      ((large[key] - base[key]) / ((small[at]?.[key] ?? 0) - base[key])).toFixed(1);
    return [
      program.name,
      large.seconds.toFixed(1),
      ratio("seconds"),
      large.megabytes.toFixed(0),
      ratio("megabytes"),
    ];
  });
  show("secd asm on 1 MB. The ratios to 100 KB leave start-up out", [
    ["language", "seconds", "÷ 100 KB", "peak MB", "÷ 100 KB"],
    ...rows,
  ]);

  const refusals = explosivePrograms().map((input) => {
    const { status, seconds, megabytes } = typical(() => assembled(input), 3);
    if (status !== 2) throw new Error(`${input.name} was not refused`);
    return [input.name, seconds.toFixed(1), megabytes.toFixed(0)];
  });
  show("Refusals, with the JavaScript heap capped at 1 GB", [["input", "seconds", "peak MB"], ...refusals]);
}
