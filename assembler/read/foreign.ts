/** What other SECD machines call things, and what to write for it here. */

import { adviceByName, calledHere } from "../../base/wording.js";
import type { Note } from "../../grammar/remedy.js";
import type { InstructionSet, InstructionSpec } from "../instructions/classic.js";

/** The instruction that does the same, in whichever dialect has it. */
// biome-ignore format: a table
const SAME: ReadonlyMap<string, string> = adviceByName({
  "+ PLUS": "ADD", "- − MINUS": "SUB", "* × MPY MTY MULT TIMES": "MUL", "/ ÷ QUOT": "DIV", "% MOD": "REM",
  "= == CEQ EQUAL": "EQ EQ?", "<= ≤ LE LTE": "LEQ LE?", "< LT": "LT LT?", "> GT CGT": "GT GT?",
  ">= ≥ GE GEQ GTE CGTE": "GEQ GE?", "NULL? NULLP": "NULL",
  "RET RETURN": "RTN", "APP APPLY": "AP", CONST: "LDC", "HALT END": "STOP", "HD": "CAR HEAD", "TL": "CDR TAIL",
  "SWAP": "FLP",
});

const ONLY_LEQ = "the one comparison of numbers is LEQ";

/** For classic code, where there is no such instruction. */
const WAYS_ROUND: ReadonlyMap<string, string> = adviceByName({
  "NULL NULL? NULLP": "write NIL EQ",
  NOT: "write LDC F EQ",
  "!= /= <> ≠ NE NEQ": "write EQ LDC F EQ",
  "> GT CGT": `${ONLY_LEQ}; for > follow it with LDC F EQ`,
  "< LT": `${ONLY_LEQ}; for < push the operands in the other order, and write LEQ LDC F EQ`,
  ">= ≥ GE GEQ GTE CGTE": `${ONLY_LEQ}; for >= push the operands in the other order`,
  LIST: "build a list with NIL and CONS, or push a constant one with LDC",
});

export function sameInstruction(name: string, set: InstructionSet): InstructionSpec | undefined {
  return (SAME.get(name.toUpperCase())?.split(" ") ?? []).map((ours) => set.named(ours)).find(Boolean);
}

export function foreignAdvice(name: string, set: InstructionSet): Note[] {
  const same = sameInstruction(name, set);
  const advice = same ? calledHere(same.mnemonic) : set.named("LEQ") && WAYS_ROUND.get(name.toUpperCase());
  return advice ? [advice] : [];
}

export function bracketAdvice(text: string): string[] {
  return /^[[{]|[\]}]$/.test(text)
    ? ["code and lists go in parentheses: other brackets are read as letters"]
    : [];
}

export const TAKES_ADDRESS = "on the ICFP 2014 machine it takes an address; here the code itself follows";
