/** A dialect gives some opcodes other meanings. Its routines are a built-in file for each chip, which is laid over the microprogram. */
import { refuse } from "../grammar/diagnostic.js";
import { assembleMicrocode } from "./assemble.js";
import { builtInMicrocode } from "./built-in.js";
import { gatherBuiltIn, withCollector } from "./exchange.js";
import type { Gathered, Placed } from "./gather.js";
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
    : (withCollector(own, gatherBuiltIn(collector.name, chip)).gathered as Gathered);
}

function opcodeOf(statement: Placed): number | undefined {
  return statement.kind === "opcode" ? Number(statement.code.value) : undefined;
}

export function withDialect(microprogram: Microprogram, dialect: string | undefined): Microprogram {
  if (dialect === undefined || microprogram.dialect === dialect) return microprogram;
  const known = made.get(microprogram) ?? new Map<string, Microprogram>();
  if (!known.has(dialect)) {
    const [under, { statements }] = [
      gatheredOf(microprogram, dialect),
      gatherBuiltIn(dialect, microprogram.chip),
    ];
    const changed = statements.flatMap((statement) => opcodeOf(statement) ?? []);
    const kept = under.statements.filter((statement) => !changed.includes(opcodeOf(statement) ?? 0));
    const whole = assembleMicrocode({ ...under, statements: [...kept, ...statements] });
    made.set(microprogram, known.set(dialect, { ...whole, dialect, trusted: microprogram.trusted }));
  }
  return known.get(dialect) as Microprogram;
}
