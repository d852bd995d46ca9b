/** The microprograms that come with the chip. Their text is in `programs/`, and the build assembles it. */
import { ASSEMBLED } from "./assembled.generated.js";
import { EMPTY_ROW, type Microprogram } from "./microprogram.js";

export const BUILT_IN_NAMES: readonly string[] = [...ASSEMBLED.keys()];

const unpacked = new Map<string, Microprogram>();

export function builtIn(name: string): Microprogram | undefined {
  const json = ASSEMBLED.get(name);
  if (json !== undefined && !unpacked.has(name)) {
    const { rows, labels, ...rest } = JSON.parse(json);
    unpacked.set(name, {
      ...rest,
      rows: rows.map((row: object) => ({ ...EMPTY_ROW, ...row })),
      labels: new Map(labels),
    });
  }
  return unpacked.get(name);
}

export function calgary(): Microprogram {
  return builtIn("calgary") as Microprogram;
}
