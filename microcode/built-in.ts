/** The microprograms that come with the chip. Their text is in `programs/`, and the build assembles it. */
import { ASSEMBLED } from "./assembled.generated.js";
import { EMPTY_ROW, type Microprogram } from "./microprogram.js";

const unpacked = new Map<string, Microprogram>();

/** `calgary` or `tuned`. */
export function builtInMicrocode(name: string): Microprogram | undefined {
  const json = ASSEMBLED.get(name);
  if (json !== undefined && !unpacked.has(name)) {
    const { rows, labels, ...rest } = JSON.parse(json);
    unpacked.set(name, {
      ...rest,
      trusted: true,
      rows: rows.map((row: object) => ({ ...EMPTY_ROW, ...row })),
      labels: new Map(labels),
    });
  }
  return unpacked.get(name);
}

export function calgary(): Microprogram {
  return builtInMicrocode("calgary") as Microprogram;
}
