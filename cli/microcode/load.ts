/** From `--chip`, `--microcode` and `--collector` to microprograms. */

import { existsSync } from "node:fs";
import { listed, suggestion } from "../../base/wording.js";
import { diagnose, refuse } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import {
  builtInMicrocode,
  type CollectorFile,
  chooseMicrocode,
  type MicrocodeChoice,
  type Microprogram,
  readCollector,
  readMicrocode,
  SecdError,
} from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { beside, displayName, readText, readTextNow } from "../io/files.js";
import { warn } from "../io/terminal.js";
import type { Flags } from "../usage/command.js";
import { builtInNames, type MICROCODE, type MICROCODES } from "../usage/options.js";

export function findInclude(path: string, from: string): { file: string; text: string } | undefined {
  const file = beside(from, path);
  return existsSync(file) ? { file, text: readTextNow(file) } : undefined;
}

function refuseNearMiss(name: string, what: "microprogram" | "collector"): void {
  if (name === "-" || existsSync(name) || /[./]/.test(name)) return;
  const known = builtInNames(`${what}s`);
  const notes = [...suggestion(name, known), `the built-in ones are ${listed(known, "and")}`];
  refuse(`cannot read ${name}: there is no such file or ${what}`, undefined, ...notes);
}

export function isBuiltInCollector(name: string): boolean {
  return builtInNames("collectors").includes(name);
}

async function loadProgram(name: string, chip: string | undefined): Promise<Microprogram> {
  const builtIn = builtInMicrocode(name);
  if (!builtIn) refuseNearMiss(name, "microprogram");
  return (
    builtIn ?? readMicrocode(await readText(name), { file: displayName(name), include: findInclude, chip })
  );
}

async function loadCollector(name: string): Promise<string | CollectorFile> {
  if (isBuiltInCollector(name)) return name;
  if (name === "all") refuse("--collector all is for secd compare and secd gc --sweep");
  refuseNearMiss(name, "collector");
  return readCollector(await readText(name), { file: displayName(name), include: findInclude });
}

/** `ready` has any part that has been read already, and that no flag names. */
export async function loadMicrocode(
  flags: Partial<Flags<typeof MICROCODE>>,
  ready: MicrocodeChoice = {},
): Promise<Microprogram> {
  const { chip, microcode, collector } = flags;
  return chooseMicrocode({
    chip,
    microcode: microcode === undefined ? ready.microcode : await loadProgram(microcode, chip),
    collector: collector === undefined ? ready.collector : await loadCollector(collector),
  });
}

/** Each built-in collector that the microprogram can have. */
function withEveryCollector(microcode: Microprogram): Microprogram[] {
  const collectors = CATALOGUES.get(microcode.chip)?.collectors ?? [];
  const tried = collectors.map((collector) => orRefusal(() => chooseMicrocode({ microcode, collector })));
  const refusals = tried.filter((result) => result instanceof SecdError);
  const able = tried.filter((result): result is Microprogram => !(result instanceof SecdError));
  if (able.length === 0 && refusals[0]) throw refusals[0];
  for (const { message } of refusals) warn(diagnose(`left out: ${message}`));
  return able;
}

function withNamedCollector(microcode: Microprogram, collector: string | CollectorFile): Microprogram[] {
  return collector === "all" ? withEveryCollector(microcode) : [chooseMicrocode({ microcode, collector })];
}

/** Each file runs on the chip that it is for, and the built-in collectors on that of the first file, or else on one that has them all. */
function onOwnChips(collectors: readonly (string | CollectorFile)[]): Microprogram[] {
  const file = collectors.find((one) => typeof one !== "string");
  const [hasAll] =
    [...CATALOGUES].find(([, catalogue]) =>
      collectors.every((one) => one === "all" || catalogue.collectors.includes(one as string)),
    ) ?? [];
  const { chip } = chooseMicrocode(file ? { collector: file } : { chip: hasAll });
  return collectors.flatMap((collector) =>
    typeof collector === "string"
      ? withNamedCollector(chooseMicrocode({ chip }), collector)
      : [chooseMicrocode({ collector })],
  );
}

/** Each microprogram with each collector. A chip for which no microprogram is named has its own. */
export async function loadMicrocodes(flags: Flags<typeof MICROCODES>): Promise<Microprogram[]> {
  const { chip: chips = [], microcode: names = [], collector: collectors = [] } = flags;
  const named: Microprogram[] = [];
  for (const name of names) named.push(await loadProgram(name, chips.length === 1 ? chips[0] : undefined));
  // This is only for its refusal of a microprogram that suits none of the chips.
  for (const microcode of named)
    chooseMicrocode({ microcode, chip: chips.includes(microcode.chip) ? undefined : chips[0] });
  const forChip = (chip?: string): Microprogram[] => {
    const own = named.filter((program) => program.chip === (chip ?? program.chip));
    return own.length > 0 ? own : [chooseMicrocode({ chip })];
  };
  const programs = chips.length > 0 ? [...new Set(chips)].flatMap(forChip) : forChip();
  const chosen: (string | CollectorFile)[] = [];
  for (const name of collectors) chosen.push(name === "all" ? name : await loadCollector(name));
  if (chosen.length === 0) return programs;
  if (chips.length === 0 && named.length === 0) return onOwnChips(chosen);
  return programs.flatMap((microcode) =>
    chosen.flatMap((collector) => withNamedCollector(microcode, collector)),
  );
}

/** A name for each, from whatever differs between them. */
export function labelsOf(all: readonly Microprogram[]): string[] {
  const programs = new Set(all.map(({ name }) => name)).size;
  const namesProgram = programs > 1;
  const namesCollector = programs < all.length || !namesProgram;
  return all.map(({ name, collector }) =>
    [namesProgram && name, namesCollector && collector.name].filter(Boolean).join(" "),
  );
}
