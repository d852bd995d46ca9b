/** The keys that each table of a task may have. */
import { adviceByName, calledHere, listed, shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Note } from "../../grammar/remedy.js";
import { FLAG_KEYS } from "./run-flags.js";
import type { Table } from "./toml.js";

export const EXPECTATION_KEYS: readonly string[] = ["result", "output", "fault"];

const OWN_CASE_KEYS: readonly string[] = [
  ...["name", "points", "program", "args", "input"],
  ...EXPECTATION_KEYS,
  ...["max-cells", "max-pause", "timeout"],
];

/** These may also stand at the top, for all cases. */
export const CASE_KEYS: readonly string[] = [...OWN_CASE_KEYS, ...FLAG_KEYS];
export const TOP_KEYS: readonly string[] = ["submission", "includes", "reference", "case", "prove"];

/** Of the keys at the top, a proof takes these. */
export const SHARED_WITH_PROOFS: readonly string[] = ["points", "timeout", "chip", "microcode", "collector"];
export const PROOF_KEYS: readonly string[] = [
  "instruction",
  "rules",
  "max-cycles",
  "bounded",
  "name",
  ...SHARED_WITH_PROOFS,
];

/** What people write for our keys. Letter case, `-` and `_` are left out. */
const OTHER_NAMES: ReadonlyMap<string, string> = adviceByName({
  "cases test tests": "case",
  "expect expected value": "result",
  "error status": "fault",
  stdin: "input",
  stdout: "output",
  "arg arguments": "args",
  cycles: "max-cycles",
  "cells cellsallocated maxcellsallocated": "max-cells",
  "pause longestpause maxlongestpause": "max-pause",
  "marks score weight": "points",
  solution: "reference",
  "kind type": "submission",
  "proof proofs": "prove",
  "only mnemonic": "instruction",
  language: "lang",
  o: "optimize",
});

function adviceOn(name: string, known: readonly string[]): Note[] {
  if (TOP_KEYS.includes(name)) return [`${name} belongs at the top, above the first [[case]] or [[prove]]`];
  const other = OTHER_NAMES.get(name.toLowerCase().replace(/[-_]/g, ""));
  const near = other && known.includes(other) ? [calledHere(other)] : suggestion(name, known);
  return near.length > 0 ? near : [`the keys here are ${listed(known, "and")}`];
}

export function checkKeys({ fields }: Table, known: readonly string[]): void {
  for (const { name, keySpan } of fields.values())
    if (!known.includes(name)) refuse(`unknown key ${shortened(name)}`, keySpan, ...adviceOn(name, known));
}
