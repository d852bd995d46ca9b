/** A dialect gives some opcodes other meanings. Its routines are a built-in file for each chip, which is laid over the microprogram. */
import { refuse } from "../grammar/diagnostic.js";
import { assembledMicrocode, builtInMicrocode } from "./built-in.js";
import { assembleWithDialect, gatherBuiltIn, withCollector } from "./exchange.js";
import type { Gathered } from "./gather.js";
import type { Microprogram } from "./microprogram.js";

/** Generated code is kept by the identity of its microprogram. */
const made = new WeakMap<Microprogram, Map<string, Microprogram>>();

function gatheredOf({ name, chip, collector, gathered, trusted }: Microprogram, dialect: string): Gathered {
  if (gathered) return gathered;
  if (!trusted)
    refuse(`${name} is a ROM table, so the instructions of the ${dialect} dialect cannot be added to it`);
  const own = gatherBuiltIn(name, chip);
  return builtInMicrocode(name)?.collector.name === collector.name
    ? own
    : withCollector(own, gatherBuiltIn(collector.name, chip));
}

export function withDialect(microprogram: Microprogram, dialect: string | undefined): Microprogram {
  if (dialect === undefined || microprogram.dialect === dialect) return microprogram;
  const { name, collector, trusted } = microprogram;
  const known = made.get(microprogram) ?? new Map<string, Microprogram>();
  const found = known.get(dialect) ??
    (trusted ? assembledMicrocode(name, collector.name, dialect) : undefined) ?? {
      ...assembleWithDialect(gatheredOf(microprogram, dialect), dialect),
      trusted,
    };
  made.set(microprogram, known.set(dialect, found));
  return found;
}
