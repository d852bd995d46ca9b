/** The keys of a task that are flags of `secd run`. That command defines them, and its own reader checks them. */
import { existsSync } from "node:fs";
import { SecdError } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { placeOf, type Span } from "../../grammar/source.js";
import { checkedHeap } from "../../toolchain/marking/index.js";
import { run } from "../commands/run.js";
import { beside } from "../io/files.js";
import { wordsOf } from "../io/shell.js";
import type { loadRun } from "../run/program.js";
import { readFlags } from "../usage/flags.js";
import { builtInNames, runOptions } from "../usage/options.js";
import type { Field } from "./toml.js";

/** The value of each flag that is given. A switch that is on has `true`. */
export type RunFlags = Readonly<Record<string, string | true | undefined>>;

/** These say how a run is shown, and a case shows none. */
const FOR_SHOWING: readonly string[] = ["json", "trace", "vcd", "from", "to"];
/** The flags that name a file, each with the names that are none. */
const FOR_FILES: ReadonlyMap<string, readonly string[]> = new Map([
  ["args-file", []],
  ["microcode", builtInNames("microprograms")],
  ["collector", builtInNames("collectors")],
]);

export const FLAG_KEYS: readonly string[] = Object.keys(run.options).filter(
  (flag) => !FOR_SHOWING.includes(flag),
);

/** So that no command takes the path for a flag, for standard input, or for something built in. */
export function asFile(path: string): string {
  const isMistakable = path.startsWith("-") || [...FOR_FILES.values()].flat().includes(path);
  return isMistakable ? `./${path}` : path;
}

/** A task names its files from its own folder. */
export function fileIn(field: Field): string {
  return asFile(beside(field.span.source.name, field.words()));
}

/** What the field would be as the value of this flag. A name that is no file is kept, for the advice on near misses. */
export function flagValue(flag: string, field: Field): RunFlags[string] {
  if (run.options[flag]?.type === "boolean") return field.boolean() || undefined;
  const text = field.words();
  const names = FOR_FILES.get(flag);
  if (!names || names.includes(text)) return text;
  const isNearMiss =
    names.length > 0 && /^\w[\w-]*$/.test(text) && !existsSync(fileIn(field)) && !existsSync(text);
  return isNearMiss ? text : fileIn(field);
}

/** The same for all flags that name the same machine. */
export function machineChoice({ chip, microcode, collector }: RunFlags): string {
  return JSON.stringify([chip, microcode, collector]);
}

type ParsedFlags = Readonly<Parameters<typeof loadRun>[1]>;

/** Reading the same flags again for each submission would be a seventh of the work of a small case. */
const parsedBefore = new Map<string, ParsedFlags>();

export function parsed(flags: RunFlags): ParsedFlags {
  const key = JSON.stringify(flags);
  const values = parsedBefore.get(key) ?? (readFlags(wordsOf(flags), run.options).values as ParsedFlags);
  parsedBefore.set(key, values);
  return values;
}

function refusalOf(flags: RunFlags): SecdError | undefined {
  const outcome = orRefusal(() => checkedHeap(runOptions(parsed(flags)).heap));
  return outcome instanceof SecdError ? outcome : undefined;
}

/** A refusal is placed at the key without which it would not have been made. */
export function flagsOf(fields: readonly Field[], whole: Span): RunFlags {
  const given = fields.filter(({ name }) => FLAG_KEYS.includes(name));
  const flags = Object.fromEntries(given.map((field) => [field.name, flagValue(field.name, field)]));
  const refusal = refusalOf(flags);
  if (!refusal) return flags;
  const culprit = given.findLast(
    ({ name }) => refusalOf({ ...flags, [name]: undefined })?.message !== refusal.message,
  );
  const message = refusal.message.replace(/^invalid values: /, "").replace(/(?<=^| )--/g, "");
  const notes = refusal.diagnostic.notes.filter((note) => !note.includes("--help"));
  throw new SecdError({ message, notes, place: placeOf(culprit?.span ?? whole) });
}
