/** Code as the chip sees it: a list of opcodes and operands. */

import { shortened } from "../../base/wording.js";
import type { Span } from "../../grammar/source.js";
import type { NamesInScope } from "../../values/bindings.js";
import type { Chain } from "../../values/chain.js";
import { brief, printValue } from "../../values/print.js";
import type { Type } from "../../values/types.js";
import type { Scheme } from "../../values/unify.js";
import { cons, firstItems, isPair, NIL, type Pair, type Value } from "../../values/value.js";
import type { InstructionSet, InstructionSpec, OperandKind } from "../instructions/classic.js";

/** Where an instruction came from. */
export interface Origin {
  readonly span: Span;
  /** The function that it is in, if that has a name. */
  readonly owner?: string;
  /** In code that has just been compiled. */
  readonly scope?: NamesInScope;
  /** In typed code that has just been checked, the stack that the instruction leaves, and the environment that it finds. */
  readonly stack?: Chain<Type>;
  readonly environment?: Chain<Scheme>;
  /** There too, any `fold` and `unfold` just before it. */
  readonly coercions?: readonly string[];
}

/** The pair whose car is an instruction's opcode. */
export interface InstructionCell extends Pair {
  readonly origin: Origin;
}

export interface Operation {
  readonly spec: InstructionSpec;
  readonly operands: readonly Value[];
}

/** A list of code that grows at its end. */
export class CodeList {
  readonly #head: Pair = cons(NIL, NIL);
  #last: Pair = this.#head;

  get code(): Value {
    return this.#head.cdr;
  }

  add({ opcode }: InstructionSpec, operands: readonly Value[], origin: Origin): void {
    const cell: InstructionCell = { car: opcode, cdr: NIL, origin };
    this.#append(cell);
    for (const operand of operands) this.#append(cons(operand, NIL));
  }

  #append(pair: Pair): void {
    this.#last.cdr = pair;
    this.#last = pair;
  }
}

/** The instruction at the head of `code`, with as many of its operands as are there. */
export function operationAt(code: Value, set: InstructionSet): Operation | undefined {
  const spec = isPair(code) ? set.withOpcode(code.car) : undefined;
  return spec && { spec, operands: firstItems(code, spec.operands.length + 1).slice(1) };
}

export function operandText(kind: OperandKind | undefined, operand: Value, limit?: number): string {
  return kind === "literal" && typeof operand === "string"
    ? String(operand === "T")
    : printValue(operand, limit).text;
}

/** An instruction without its code operands: `LD (0 . 1)`, `SEL`. */
export function operationText({ spec, operands }: Operation): string {
  const texts = operands.flatMap((operand, at) =>
    spec.operands[at] === "code" ? [] : [operandText(spec.operands[at], operand, 30)],
  );
  return [spec.mnemonic, ...texts].join(" ");
}

/** The first instructions of `code`, without their code operands. */
export function codeText(code: Value, set: InstructionSet, width: number): string {
  let [text, rest] = ["", code];
  while (rest !== NIL && text.length <= width) {
    const operation = operationAt(rest, set);
    if (!operation) return shortened(text + brief(rest, width), width);
    text += `${operationText(operation)} `;
    for (let taken = 0; taken <= operation.operands.length && isPair(rest); taken++) rest = rest.cdr;
  }
  return shortened(text.trimEnd() || NIL, width);
}
