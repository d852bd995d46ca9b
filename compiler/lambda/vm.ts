/** The VM without a dump: return records lie on the operand stack. Each Apply costs one unit of fuel. */
import { shortened } from "../../base/wording.js";
import { type Chain, itemAt, itemsOf, link } from "../../values/chain.js";
import { COLUMN_WIDTH, type Evaluation, type Meter } from "../../values/evaluation.js";
import * as primitives from "../../values/primitives.js";
import { printTyped, type TypedValue } from "../../values/typed-value.js";
import { armFor } from "./term.js";
import type { VmCode, VmInstruction } from "./vm-code.js";

interface Closure {
  readonly body: VmCode;
  readonly recursive: boolean;
  readonly environment: Chain<Operand>;
}

type Operand = TypedValue<Closure>;

interface ReturnRecord {
  readonly tag: "return";
  readonly code: VmCode;
  readonly environment: Chain<Operand>;
}

type VmStack = (Operand | ReturnRecord)[];

function show(entries: VmStack): string {
  const texts = entries.map((entry) =>
    typeof entry === "object" && entry.tag === "return" ? "<return>" : printTyped(entry, COLUMN_WIDTH).text,
  );
  return `[${shortened(texts.join(", "), COLUMN_WIDTH)}]`;
}

function nameOf(instruction: VmInstruction): string {
  if ("operator" in instruction) return instruction.operator;
  if (instruction.op === "Construct") return `Construct ${instruction.variant.name}`;
  if (instruction.op === "PValue") return `PValue ${printTyped(instruction.value).text}`;
  return instruction.op === "PVar" ? `PVar ${instruction.index}` : instruction.op;
}

/** A row is an instruction, and the stack and environment that it leaves. The top of `stack` is last. */
export function* runVm(program: VmCode, meter: Meter, wrap: boolean, stack: VmStack = []): Evaluation {
  let code = program;
  let environment: Chain<Operand>;
  // Compiled code never looks for an operand where a record is, even when the term is ill-typed.
  const pop = (): Operand => stack.pop() as Operand;
  while (code) {
    const instruction: VmInstruction = code.first;
    const { span } = instruction;
    code = code.rest;
    switch (instruction.op) {
      case "PValue":
        stack.push(instruction.value);
        break;
      case "PVar":
        stack.push(itemAt(environment, instruction.index) as Operand);
        break;
      case "PClosure":
        stack.push({
          tag: "function",
          closure: { body: instruction.body, recursive: instruction.recursive, environment },
        });
        break;
      case "Apply": {
        meter.spend(span);
        const argument = pop();
        const callee = pop();
        const closure = primitives.asClosure(callee, span);
        // A tail call leaves no record. Any other keeps about two entries, a record and an operand.
        if (code?.first.op !== "Return")
          meter.checkDepth(stack.push({ tag: "return", code, environment }) / 2, span);
        environment = link(
          argument,
          closure.recursive ? link(callee, closure.environment) : closure.environment,
        );
        code = closure.body;
        break;
      }
      case "Return": {
        const result = pop();
        ({ code, environment } = stack.pop() as ReturnRecord);
        stack.push(result);
        break;
      }
      case "Bind":
        environment = link(pop(), environment);
        break;
      case "Unbind":
        environment = environment?.rest;
        break;
      case "If":
        code = primitives.asBoolean(pop(), "if", span) ? instruction.first : instruction.second;
        break;
      case "Case": {
        const { tag, first } = primitives.asSum(pop(), span);
        environment = link(first, environment);
        code = tag === "inl" ? instruction.first : instruction.second;
        break;
      }
      case "Fail":
        return primitives.fail(span);
      case "Construct": {
        const { variant } = instruction;
        stack.push({ tag: "data", variant, fields: variant.fields.map(pop).reverse() });
        break;
      }
      case "Match": {
        const { variant, fields } = primitives.asData(pop(), instruction.type, span);
        const arm = armFor(instruction.variants, variant);
        if (arm < instruction.variants.length)
          for (const field of fields) environment = link(field, environment);
        code = instruction.arms[arm];
        break;
      }
      case "Unary":
        stack.push(primitives.applyUnary(instruction.operator, pop(), span));
        break;
      case "Binary": {
        const right = pop();
        stack.push(primitives.applyBinary(instruction.operator, pop(), right, wrap, span));
      }
    }
    meter.steps++;
    if (meter.tracing)
      yield [
        nameOf(instruction),
        show(stack.slice(-COLUMN_WIDTH).reverse()),
        show(itemsOf(environment, COLUMN_WIDTH)),
      ];
  }
  return printTyped(stack.at(-1) as Operand);
}
