/** What other SECD machines call things, and what to write for it here. */
import { adviceByName } from "../grammar/wording.js";
import type { InstructionSet } from "./instructions.js";

/** The instruction that does the same, in whichever dialect has it. */
// biome-ignore format: a table
const SAME: ReadonlyMap<string, string> = adviceByName({
  "+ PLUS": "ADD", "- − MINUS": "SUB", "* × MPY MTY MULT TIMES": "MUL", "/ ÷ QUOT": "DIV", "% MOD": "REM",
  "= == CEQ EQUAL": "EQ EQ?", "<= ≤ LE LTE": "LEQ LE?", "< LT": "LT?", "> GT CGT": "GT?", ">= ≥ GE GEQ GTE CGTE": "GE?",
  "RET RETURN": "RTN", "APP APPLY": "AP", CONST: "LDC", "HALT END": "STOP", "HD": "CAR HEAD", "TL": "CDR TAIL",
  "SWAP": "FLP",
});

/** For classic code, where there is no such instruction. */
const WAYS_ROUND: ReadonlyMap<string, string> = adviceByName({
  "NULL NULL?": "write NIL EQ",
  NOT: "write LDC F EQ",
  "< > >= ≥ LT GT GE GEQ GTE CGT CGTE": "the one comparison of numbers is LEQ; for > follow it with LDC F EQ",
  LIST: "build a list with NIL and CONS, or push a constant one with LDC",
});

export function foreignAdvice(name: string, set: InstructionSet): string[] {
  const same = (SAME.get(name)?.split(" ") ?? []).map((ours) => set.named(ours)).find(Boolean);
  const advice = same ? `here it is called ${same.mnemonic}` : set.named("LEQ") && WAYS_ROUND.get(name);
  return advice ? [advice] : [];
}

export const TAKES_ADDRESS = "on the ICFP 2014 machine it takes an address; here the code itself follows";
