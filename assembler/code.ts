/** Code as the chip sees it: a list of opcodes and operands. */
import type { Span } from "../grammar/source.js";
import type { InstructionSet, InstructionSpec } from "./instructions.js";
import { brief } from "./print.js";
import { firstItems, isPair, list, type Pair, type Value } from "./value.js";

/** Where an instruction came from. */
export interface Origin {
  readonly span: Span;
  /** The function that it is in, if that has a name. */
  readonly owner?: string;
}

/** The pair whose car is an instruction's opcode. */
export interface InstructionCell extends Pair {
  readonly origin: Origin;
}

export interface Operation {
  readonly spec: InstructionSpec;
  readonly operands: readonly Value[];
}

export function codeList(operations: readonly (Operation & { readonly origin: Origin })[]): Value {
  return operations.reduceRight<Value>((rest, { spec, operands, origin }) => {
    const cell: InstructionCell = { car: spec.opcode, cdr: list(operands, rest), origin };
    return cell;
  }, list([]));
}

/** The instruction at the head of `code`, with as many of its operands as are there. */
export function operationAt(code: Value, set: InstructionSet): Operation | undefined {
  const spec = isPair(code) ? set.withOpcode(code.car) : undefined;
  return spec && { spec, operands: firstItems(code, spec.operands.length + 1).slice(1) };
}

/** An instruction without its code operands: `LD (0 . 1)`, `SEL`. */
export function operationText({ spec, operands }: Operation): string {
  const values = operands.filter((_, at) => spec.operands[at] !== "code");
  return [spec.mnemonic, ...values.map((value) => brief(value, 30))].join(" ");
}
