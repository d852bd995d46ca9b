/** From a choice of chip, microprogram and collector to the microprogram that runs. */

import { listed, shortened, suggestion } from "../base/wording.js";
import { refuse, SecdError } from "../grammar/diagnostic.js";
import { orRefusal } from "../grammar/refusals.js";
import { CHIPS } from "../rtl/chips.js";
import { assembleMicrocode } from "./assemble.js";
import { assembledMicrocode } from "./built-in.js";
import { CATALOGUES, type Catalogue } from "./catalogue.js";
import { gatherBuiltIn, withCollector } from "./exchange.js";
import type { Gathered } from "./gather.js";
import type { Microprogram } from "./microprogram.js";

/** A user's collector, from `readCollector`. */
export interface CollectorFile {
  readonly name: string;
  /** @internal Which built-in files it includes depends on the chip. */
  gather(chip: string): Gathered;
}

export interface MicrocodeChoice {
  /** That of the microprogram, or else the first that can have the collector, or else `calgary`. */
  readonly chip?: string;
  /** The chip's own unless given. */
  readonly microcode?: Microprogram;
  /** In place of the microprogram's own: the name of a built-in one, or a user's. */
  readonly collector?: string | CollectorFile;
}

export function catalogueOf(chip: string = CHIPS[0].name): Catalogue {
  const known = [...CATALOGUES.keys()];
  return (
    CATALOGUES.get(chip) ??
    refuse(
      `there is no chip ${shortened(chip)}`,
      undefined,
      ...suggestion(chip, known),
      `the chips are ${listed(known, "and")}`,
    )
  );
}

function gatherCollector(collector: string | CollectorFile, chip: string): Gathered {
  if (typeof collector !== "string") return collector.gather(chip);
  const { collectors } = catalogueOf(chip);
  if (collectors.includes(collector)) return gatherBuiltIn(collector, chip);
  const others = chipsOf(collector);
  return refuse(
    `${chip} has no collector ${shortened(collector)}`,
    undefined,
    ...(others.length > 0
      ? [`that one is for the chip ${listed(others, "or")}`]
      : suggestion(collector, collectors)),
    `it has ${listed(collectors, "and")}`,
  );
}

/** The chips that have a built-in collector, or that a user's can be read for. One that says `.chip` has only that. */
function chipsOf(collector: string | CollectorFile): string[] {
  return [...CATALOGUES.keys()].filter((chip) => {
    if (typeof collector === "string") return catalogueOf(chip).collectors.includes(collector);
    const gathered = orRefusal(() => collector.gather(chip));
    return !(gathered instanceof SecdError) && gathered.chip === chip;
  });
}

/** Generated code is kept by the identity of its microprogram, so the same choice must give the same one. */
const exchanged = new WeakMap<Microprogram, Map<string | CollectorFile, Microprogram>>();

/** Throws a `SecdError`, with the reason, if the three cannot work together. */
export function chooseMicrocode({ chip, microcode, collector }: MicrocodeChoice = {}): Microprogram {
  const implied = !microcode && collector !== undefined ? chipsOf(collector)[0] : undefined;
  const [usual] = catalogueOf(chip ?? implied).microprograms;
  const program = microcode ?? (assembledMicrocode(usual) as Microprogram);
  if (chip !== undefined && program.chip !== chip)
    refuse(`the microprogram ${program.name} is for ${program.chip}, not for ${chip}`);
  if (collector === undefined) return program;

  // A user's microprogram may have the name of a built-in one.
  const isBuiltIn = program === assembledMicrocode(program.name, program.collector.name);
  const ready = isBuiltIn && typeof collector === "string" && assembledMicrocode(program.name, collector);
  const known = exchanged.get(program) ?? new Map<string | CollectorFile, Microprogram>();
  const found = ready || known.get(collector);
  if (found) return found;
  const gathered = isBuiltIn ? gatherBuiltIn(program.name, program.chip) : program.gathered;
  if (!gathered) refuse(`${program.name} is a ROM table, so its collector cannot be replaced`);
  const made = assembleMicrocode(withCollector(gathered, gatherCollector(collector, program.chip)));
  exchanged.set(program, known.set(collector, made));
  return made;
}
