/** Exchanges parts of a microprogram: its collector, or the routines that a dialect changes. */
import { refuse } from "../grammar/diagnostic.js";
import { makeSource } from "../grammar/source.js";
import { assembleMicrocode } from "./assemble.js";
import { declares, type Gathered, gather, type Placed } from "./gather.js";
import type { Microprogram } from "./microprogram.js";

/** A built-in microprogram or collector. */
export function gatherBuiltIn(name: string, chip: string): Gathered {
  return gather(makeSource(name, `.include "${name}.mc"`), undefined, chip);
}

export function withCollector(program: Gathered, collector: Gathered): Gathered {
  const { statements } = program;
  const isOwn = ({ collectorDepth }: Placed): boolean => collectorDepth > 0;
  if (collector.chip !== program.chip)
    refuse(
      `${collector.name} is a collector for ${collector.chip}, and ${program.name} runs on ${program.chip}`,
    );
  if (collector.statements.some(({ kind }) => kind === "opcode"))
    refuse(`${collector.name} is a whole microprogram, not a collector alone`, undefined, {
      kind: "as-microprogram",
    });
  if (!collector.statements.some((statement) => declares(statement, ".collector")))
    refuse(
      `${collector.name} does not say that it is a collector`,
      undefined,
      'start it with `.collector NAME`, or from one of ours with `.include "none.mc"`',
    );
  const place = statements.findIndex(isOwn);
  if (place < 0 || statements.some((statement) => isOwn(statement) && statement.kind === "opcode"))
    refuse(
      `${program.name} does not keep its collector in a file of its own, so that cannot be replaced`,
      undefined,
      "such a file says `.collector NAME`, and has no instructions",
    );

  const isKept = (statement: Placed): boolean => !isOwn(statement) && statement.kind !== "declaration";
  return {
    ...program,
    isCollectorAltered: collector.isCollectorAltered,
    collectorFile: collector.name,
    statements: [
      ...statements.slice(0, place).filter(isKept),
      ...collector.statements.map((statement) => ({
        ...statement,
        collectorDepth: statement.collectorDepth + 1,
      })),
      ...statements.slice(place).filter(isKept),
    ],
  };
}

function opcodeOf(statement: Placed): number | undefined {
  return statement.kind === "opcode" ? Number(statement.code.value) : undefined;
}

/** The routines of `over` take the opcodes that they name. */
export function laidOver(under: Gathered, { statements }: Gathered): Gathered {
  const changed = statements.flatMap((statement) => opcodeOf(statement) ?? []);
  const kept = under.statements.filter((statement) => !changed.includes(opcodeOf(statement) ?? 0));
  return { ...under, statements: [...kept, ...statements] };
}

export function assembleWithDialect(under: Gathered, dialect: string): Microprogram {
  return { ...assembleMicrocode(laidOver(under, gatherBuiltIn(dialect, under.chip))), dialect };
}
