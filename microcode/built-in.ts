/** The microprograms that come with the chips. Parsing one takes longer than a short run, so the build assembles them. */
import { ASSEMBLED } from "./assembled.stored.generated.js";
import type { Microprogram } from "./microprogram.js";
import { unpackRows } from "./packing.js";

const unpacked = new Map<string, Microprogram>();

/** With a built-in collector, or its own. Undefined if the build has not made it. A dialect is ready only with the microprogram's own collector. */
export function assembledMicrocode(
  name: string,
  collector?: string,
  dialect?: string,
): Microprogram | undefined {
  const key = [...ASSEMBLED.keys()].find((known) => {
    const [program, ownCollector, ownDialect] = known.split(" ");
    return program === name && ownCollector === (collector ?? ownCollector) && ownDialect === dialect;
  });
  if (key !== undefined && !unpacked.has(key)) {
    const { rows, labels, ...rest } = JSON.parse(ASSEMBLED.get(key) ?? "");
    unpacked.set(key, { ...rest, trusted: true, rows: unpackRows(rows), labels: new Map(labels) });
  }
  return unpacked.get(key ?? "");
}

/** `calgary` or `tuned`, for instance. */
export function builtInMicrocode(name: string): Microprogram | undefined {
  return assembledMicrocode(name);
}
