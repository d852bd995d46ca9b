/** An image back to text that assembles to the same words. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { printable } from "../../base/wording.js";
import { escapedName } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { dataDirectives } from "../../values/data-types.js";
import { brief } from "../../values/print.js";
import { cons, isPair, NIL, type Value } from "../../values/value.js";
import { operandText, operationAt } from "../image/code.js";
import { type Image, instructionSetOf, valuesOf } from "../image/image.js";
import type { InstructionSet } from "../instructions/classic.js";
import { JOIN, STOP } from "../instructions/typed.js";

/** Indenting without end would make the text of deep code quadratic. */
const MAX_INDENT = 24;

interface Writing {
  readonly set: InstructionSet;
  readonly coercions: ReadonlyMap<Value | undefined, readonly string[]>;
  readonly lines: string[];
}

function* writeCode(code: Value, depth: number, writing: Writing): Deep<void> {
  const { set, coercions, lines } = writing;
  const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
  let rest = code;
  while (rest !== NIL) {
    const operation = operationAt(rest, set);
    if (!operation || operation.operands.length < operation.spec.operands.length) {
      refuse(`the image holds ${brief(rest)} where an instruction should be`);
    }
    for (const coercion of coercions.get(rest) ?? []) lines.push(indent + coercion);
    let line = indent + operation.spec.mnemonic;
    for (const [at, operand] of operation.operands.entries()) {
      if (operation.spec.operands[at] !== "code") {
        const kind = operation.spec.operands[at];
        const countsFromOne = kind === "index" && set.conventions.countsFromOne && isPair(operand);
        line += ` ${operandText(kind, countsFromOne ? cons(Number(operand.car) + 1, Number(operand.cdr) + 1) : operand)}`;
        continue;
      }
      lines.push(`${line} (`);
      yield* descend(writeCode(operand, depth + 1, writing));
      line = `${indent})`;
    }
    if (line === `${indent}head` && lines.at(-1) === `${indent}ldc false`)
      lines.splice(-1, 1, `${indent}fail`);
    else if (operation.spec !== JOIN && operation.spec !== STOP) lines.push(line);
    for (let taken = 0; taken <= operation.operands.length && isPair(rest); taken++) rest = rest.cdr;
  }
}

export function disassemble(image: Image): string {
  const lines =
    image.args.length > 0 ? [`; arguments: ${printable(image.args.join(" ").replace(/\s+/g, " "))}`] : [];
  if (image.resultType) lines.push([".typed", ...(image.data ? dataDirectives(image.data) : [])].join("\n"));
  if (image.dialect) lines.push(`.${image.dialect}`);
  const set = instructionSetOf(image);
  const symbols = set.conventions.isVerbatim ? image.symbols.map(escapedName) : image.symbols;
  const values = valuesOf({ ...image, symbols });
  const coercions = new Map(
    Array.from(image.coercions ?? [], ([address, texts]) => [values[address], texts]),
  );
  runDeep(writeCode(values[image.entry] ?? NIL, 0, { set, coercions, lines }));
  return `${lines.join("\n")}\n`;
}
