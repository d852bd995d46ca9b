/** That cost grows in proportion to a program's size, and that refusals are quick. */
import { explosivePrograms, type Input, longPrograms } from "./large-inputs.js";
import { type Measured, SECD, secd, show, sideBySide, succeeded, typical } from "./measure.js";
import { RELEASE, releasedCommand } from "./release.js";

const MEMORY_CAP = "--max-old-space-size=1000";

function assembled({ ending, text }: Pick<Input, "ending" | "text">): Measured {
  const words = ending === "mc" ? ["microcode", "list", "-"] : ["asm", "-", "--lang", ending, "--heap", "2M"];
  return secd(words, text, [MEMORY_CAP]);
}

export function benchLimits(): void {
  const release = releasedCommand();
  const build =
    ({ ending, text }: Pick<Input, "ending" | "text">, command = SECD) =>
    (): Measured =>
      succeeded(secd(["asm", "-", "--lang", ending, "--heap", "2M"], text, [], command));
  const base = typical(build({ ending: "secd", text: "STOP" }), 3);
  const small = longPrograms(100_000).map((program) => typical(build(program), 3));
  const rows = longPrograms(1_000_000).map((program, at) => {
    const [large = base, before = base] = sideBySide([build(program), build(program, release)], 3);
    const ratios = (key: "seconds" | "megabytes"): string[] => [
      (large[key] / before[key]).toFixed(2),
      ((large[key] - base[key]) / ((small[at]?.[key] ?? 0) - base[key])).toFixed(1),
    ];
    return [
      program.name,
      large.seconds.toFixed(1),
      ...ratios("seconds"),
      large.megabytes.toFixed(0),
      ...ratios("megabytes"),
    ];
  });
  const ratios = [`÷ ${RELEASE}`, "÷ 100 KB"];
  show("secd asm on 1 MB. The ratios to 100 KB leave start-up out", [
    ["language", "seconds", ...ratios, "peak MB", ...ratios],
    ...rows,
  ]);

  const refusals = explosivePrograms().map((input) => {
    const { status, seconds, megabytes } = typical(() => assembled(input), 3);
    if (status !== 2) throw new Error(`${input.name} was not refused`);
    return [input.name, seconds.toFixed(1), megabytes.toFixed(0)];
  });
  show("Refusals, with the JavaScript heap capped at 1 GB", [["input", "seconds", "peak MB"], ...refusals]);
}
