/** Text that assembles, but not to what its author is likely to have meant. */
import type { Datum, Directive } from "../grammar/datum.js";
import { diagnose, refuse, type Warn } from "../grammar/diagnostic.js";
import { lineOf, type Source, textOf } from "../grammar/source.js";
import { TAKES_ADDRESS } from "./foreign.js";
import type { InstructionSet } from "./instructions.js";

const LONGEST_LINE = 2000;

/** A list counts as one word, and a parenthesis without its partner as none. */
function wordsOf(text: string): string[] {
  let flat = text;
  for (let before = ""; flat !== before; ) [before, flat] = [flat, flat.replace(/\([^()]*\)/g, " … ")];
  return flat.split(/[\s,()]+/).filter(Boolean);
}

function isCode(words: readonly string[], set: InstructionSet): boolean {
  let at = 0;
  for (let word = words[0]; word !== undefined; word = words[at]) {
    const operands = word.toUpperCase() === "NIL" ? [] : set.named(word)?.operands;
    if (!operands) return false;
    at += 1 + operands.length;
  }
  return words.length > 0;
}

/** `LDC 4; LDC 5; ADD`. A lone word after a spaced semicolon is more likely a note. */
export function doubtSemicolons(source: Source, set: InstructionSet, warn: Warn): void {
  for (const { 1: code = "", 2: comment = "", index } of source.text.matchAll(/^([^;\n]+);(.*)/gm)) {
    if (comment.length > LONGEST_LINE || !/[a-z]/i.test(code)) continue;
    const [first = [], second] = comment.split(";").map(wordsOf);
    const isSeparator = /\S$/.test(code) || second !== undefined || first.length > 1;
    if (!isSeparator || !isCode(first, set)) continue;
    const start = index + code.length;
    return warn(
      diagnose(
        "a semicolon starts a comment, so the instructions after it are left out",
        { source, start, end: start + 1 + comment.length },
        "separate instructions with spaces, commas or line ends",
      ),
    );
  }
}

/** Where instructions take numbers that ours do not, each number would be read as an opcode. */
export function doubtNumbers(entries: readonly (Datum | Directive)[], set: InstructionSet, warn: Warn): void {
  const lines = entries.map(({ span }) => lineOf(span));
  const doubtful = entries.flatMap((word, at) => {
    const spec = word.kind === "symbol" && set.named(word.name);
    const next = entries[at + 1];
    const startsLine = lines[at - 1] !== lines[at] && lines[at + 1] === lines[at];
    return spec && startsLine && next?.kind === "number" ? [{ spec, span: next.span }] : [];
  });
  const jump = doubtful.find(({ spec }) => spec.operands[0] === "code");
  if (jump)
    refuse(`${jump.spec.mnemonic} needs code, but got ${textOf(jump.span)}`, jump.span, TAKES_ADDRESS);
  const plain = doubtful.find(({ spec }) => spec.operands.length === 0);
  if (plain)
    warn(diagnose(`${plain.spec.mnemonic} takes no operand, so this is read as an opcode`, plain.span));
}
