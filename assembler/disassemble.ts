/** An image back to text that assembles to the same words. */
import { type Deep, descend, runDeep } from "../grammar/deep.js";
import { refuse } from "../grammar/diagnostic.js";
import { printable } from "../grammar/wording.js";
import { brief } from "../values/print.js";
import { isPair, NIL, type Value } from "../values/value.js";
import { operandText, operationAt } from "./code.js";
import { codeOf, type Image, instructionSetOf } from "./image.js";
import type { InstructionSet } from "./instructions.js";
import { JOIN, STOP } from "./typed/instructions.js";

/** Indenting without end would make the text of deep code quadratic. */
const MAX_INDENT = 24;

function* writeCode(code: Value, set: InstructionSet, depth: number, lines: string[]): Deep<void> {
  const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
  let rest = code;
  while (rest !== NIL) {
    const operation = operationAt(rest, set);
    if (!operation || operation.operands.length < operation.spec.operands.length) {
      refuse(`the image holds ${brief(rest)} where an instruction should be`);
    }
    let line = indent + operation.spec.mnemonic;
    for (const [at, operand] of operation.operands.entries()) {
      if (operation.spec.operands[at] !== "code") {
        line += ` ${operandText(operation.spec.operands[at], operand)}`;
        continue;
      }
      lines.push(`${line} (`);
      yield* descend(writeCode(operand, set, depth + 1, lines));
      line = `${indent})`;
    }
    if (operation.spec !== JOIN && operation.spec !== STOP) lines.push(line);
    for (let taken = 0; taken <= operation.operands.length && isPair(rest); taken++) rest = rest.cdr;
  }
}

export function disassemble(image: Image): string {
  const lines =
    image.args.length > 0 ? [`; arguments: ${printable(image.args.join(" ").replace(/\s+/g, " "))}`] : [];
  if (image.resultType) lines.push(".typed");
  runDeep(writeCode(codeOf(image), instructionSetOf(image), 0, lines));
  return `${lines.join("\n")}\n`;
}
