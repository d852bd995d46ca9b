/** Text that assembles, but not to what its author is likely to have meant. */

import { shortened } from "../../base/wording.js";
import type { Datum, Directive } from "../../grammar/datum.js";
import { type Diagnostic, diagnose, refuse, type Warn } from "../../grammar/diagnostic.js";
import { lineOf, type Source, textOf } from "../../grammar/source.js";
import type { InstructionSet, InstructionSpec } from "../instructions/classic.js";
import { valuesNeeded } from "../rules/compile.js";
import { bracketAdvice, TAKES_ADDRESS } from "./foreign.js";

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
    const span = { source, start, end: start + 1 + comment.length };
    const message = "a semicolon starts a comment, so the instructions after it are left out";
    return warn(diagnose(message, span, "separate instructions with spaces, commas or line ends"));
  }
}

/** Where an instruction takes the address of its code, the number would be read as an opcode. */
export function refuseAddresses(entries: readonly (Datum | Directive)[], set: InstructionSet): void {
  const lines = entries.map(({ span }) => lineOf(span));
  for (const [at, word] of entries.entries()) {
    const spec = word.kind === "symbol" ? set.named(word.name) : undefined;
    const next = entries[at + 1];
    const startsLine = lines[at - 1] !== lines[at] && lines[at + 1] === lines[at];
    if (spec?.operands[0] === "code" && startsLine && next?.kind === "number")
      refuse(`${spec.mnemonic} needs code, but got ${textOf(next.span)}`, next.span, TAKES_ADDRESS);
  }
}

/** Is told of each word of classic code as it is read, and gives one warning of each kind. */
export class WordDoubts {
  readonly #set: InstructionSet;
  #names = 0;
  #numbers = 0;
  #previous?: InstructionSpec;
  #previousConstant?: Datum;
  #firstNumber?: Diagnostic;
  #firstBracket?: Diagnostic;
  #firstTruth?: Diagnostic;
  /** The instructions with code as an operand. Those that pop a value are branches. */
  readonly #withCode = new Set<InstructionSpec>();
  /** Code that compares with `true` or `false` knows that it is a symbol. */
  #comparesTruth = false;

  constructor(set: InstructionSet) {
    this.#set = set;
  }

  instruction(word: Datum, spec: InstructionSpec | undefined): void {
    if (word.kind !== "number") this.#names++;
    else if (spec && this.#numbers++ === 0)
      this.#firstNumber = diagnose(
        `this ${word.value} is read as the opcode of ${spec.mnemonic}`,
        word.span,
        ...(this.#previous?.operands.length === 0 ? [`${this.#previous.mnemonic} takes no operand`] : []),
        `to push the number, write LDC ${word.value}`,
      );
    if (spec?.operands[0] === "code") this.#withCode.add(spec);
    this.#comparesTruth ||=
      spec?.mnemonic === "EQ" && this.#misreadingOf(this.#previousConstant) !== undefined;
    this.#previous = spec;
    this.#previousConstant = undefined;
  }

  constant(datum: Datum): void {
    this.#previousConstant = datum;
    if (datum.kind !== "symbol") return;
    const written = shortened(textOf(datum.span));
    const misreading = this.#misreadingOf(datum);
    if (misreading) this.#firstTruth ??= diagnose(`${written} is only a symbol, ${misreading}`, datum.span);
    if (/^\[.*\]$/.test(written))
      this.#firstBracket ??= diagnose(
        `${written} is a symbol, not a list`,
        datum.span,
        ...bracketAdvice(written),
      );
  }

  warnings(): Diagnostic[] {
    // Object code is all numbers. Among names, a number is more likely a constant that lacks its LDC.
    const isMostlyNamed = this.#names >= this.#numbers;
    const mayMisread = this.#firstTruth && !this.#comparesTruth && [...this.#withCode].some(valuesNeeded);
    const found = [isMostlyNamed && this.#firstNumber, mayMisread && this.#firstTruth, this.#firstBracket];
    return found.filter((warning) => typeof warning === "object");
  }

  #misreadingOf(datum: Datum | undefined): string | undefined {
    const { words, instead } = this.#set.get("SEL").misreads ?? {};
    return datum?.kind === "symbol" && words?.includes(datum.name) ? instead : undefined;
  }
}
