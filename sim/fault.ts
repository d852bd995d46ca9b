/** What each fault means, in words. The chip's assertions and the abstract machine name the same faults. */

import { type Operation, operationText } from "../assembler/image/code.js";
import type { SourceTraits } from "../assembler/image/image.js";
import { applyRules, type Failure } from "../assembler/rules/apply.js";
import { rulesOf, valuesNeeded } from "../assembler/rules/compile.js";
import { NO_RULE } from "../assembler/rules/steps.js";
import { counted, shortened } from "../base/wording.js";
import type { Explanation } from "../grammar/remedy.js";
import { type Span, textOf } from "../grammar/source.js";
import { explainArithmeticFault } from "../values/arithmetic.js";
import { NO_MATCH } from "../values/primitives.js";
import { brief, describeValue } from "../values/print.js";
import { cons, firstItems, isPair, list, NIL, type Value } from "../values/value.js";
import { valueWorld } from "./abstract/values.js";

export interface Fault {
  readonly name: string;
  /** The instruction that was running. For a fault in the fetch, the one before. */
  readonly operation?: Operation;
  /** The value that failed the check. */
  readonly value: Value;
  /** S and E as the instruction found them. */
  readonly stack: Value;
  readonly environment: Value;
}

/** No frame or environment that is worth counting for a message is longer. */
const LONGEST_COUNTED = 1_000_000;

function frameNumberOf(operation: Operation | undefined): number {
  const [index = NIL] = operation?.operands ?? [];
  return isPair(index) ? Number(index.car) : 0;
}

/** The frame that an LD or an ARG reads. */
function frameOf(operation: Operation | undefined, environment: Value): Value {
  return firstItems(environment, frameNumberOf(operation) + 1).at(-1) ?? NIL;
}

/** The chip counts from 0. Where the source has each index one higher, so does the message. */
function asWritten(operation: Operation, span: Span | undefined): Operation {
  const [index = NIL] = operation.operands;
  if (!span || operation.spec.operands[0] !== "index" || !isPair(index)) return operation;
  const [, frame, item] = /^[^(]+\(\s*(\d+)[\s.,]+(\d+)\s*\)$/.exec(textOf(span)) ?? [];
  const isFromOne = Number(frame) - 1 === index.car && Number(item) - 1 === index.cdr;
  return isFromOne ? { ...operation, operands: [cons(Number(frame), Number(item))] } : operation;
}

function explainMissingItem(
  { operation, environment }: Fault,
  written: Operation | undefined,
  instruction: string,
): Explanation {
  const frame = frameOf(operation, environment);
  const frameNumber = frameNumberOf(written);
  if (frame === NIL) {
    return [
      `${instruction} reads frame ${frameNumber}, which is empty`,
      "either its function got no arguments, or RAP has not filled that frame yet",
    ];
  }
  const items = counted(firstItems(frame, LONGEST_COUNTED).length, "item");
  return [
    `${instruction} is outside the environment: frame ${frameNumber} is ${brief(frame)}, with ${items}`,
  ];
}

/** 0 for an instruction that has no rule to say. */
function stackNeeded({ spec, operands }: Operation): number {
  const count = rulesOf(spec).at(-1)?.takesCounted ? Number(operands[spec.operands.indexOf("count")]) : 0;
  return (valuesNeeded(spec) ?? 0) + count;
}

/** What the step that failed was given. Only the rule knows which values those are, and in what order. */
function failureOf({ name, operation, stack, environment }: Fault): Failure<Value> | undefined {
  const rules = operation ? rulesOf(operation.spec) : [];
  if (!operation || rules.length === 0) return undefined;
  const found = { s: stack, e: environment, c: list(operation.operands), d: NIL };
  const outcome = applyRules(valueWorld(false), rules, found, NIL);
  return "failures" in outcome ? outcome.failures.find(({ fault }) => fault === name) : undefined;
}

/** The usual words say where a built-in instruction has its values, and a user's may have them anywhere. */
function explainByOwnRule(fault: Fault, instruction: string): Explanation | undefined {
  const { name, operation, stack } = fault;
  const failure = operation && !operation.spec.sentence && failureOf(fault);
  if (!failure) return undefined;
  const found = describeValue(failure.left);
  if (name === "not-a-number") return [`${instruction} needs numbers, but got ${found}`];
  if (name === "not-a-closure") return [`${instruction} needs a closure, but got ${found}`];
  if (name === "bad-index") return [`${instruction} needs a position in a list, but got ${found}`];
  if (name === "no-such-item") return [`${instruction} reaches past the end of a list`];
  // A condition that does not hold, or `-> fault`, has no one value to blame.
  const rules = rulesOf(operation.spec);
  const isStated = rules.some(({ steps, after }) =>
    "fault" in after
      ? after.fault === name
      : steps.some((step) => step.operator === "true" && step.fault === name),
  );
  if (!isStated || name === NO_RULE) return undefined;
  return [`${instruction} failed the check ${name}, with the stack ${brief(stack)}`];
}

/** Whoever wrote the source knows of variables and calls, and not of frames and instructions. */
function explainInSource(
  { name, operation, stack, environment }: Fault,
  written: string,
): Explanation | undefined {
  const [top = NIL] = firstItems(stack, 1);
  const isCall = /^(AP|T?CALL)$/.test(operation?.spec.mnemonic ?? "");
  if (name === "not-a-closure") return [`a call needs a function, but got ${describeValue(top)}`];
  if (isCall && (name === "not-an-opcode" || name === "code-ran-out"))
    return ["a call needs a function, but got a list that is not one"];
  if (name !== "no-such-item") return undefined;
  const given = firstItems(frameOf(operation, environment), LONGEST_COUNTED).length;
  if (given > 0) return [`${written} has no value: its function got only ${counted(given, "argument")}`];
  return [
    `${written} has no value`,
    "either its function got no arguments, or its LETREC is still making it; there only a LAMBDA or a DELAY can wait",
  ];
}

/** `span` is the source of the instruction. */
export function explainFault(fault: Fault, traits?: SourceTraits, span?: Span): Explanation {
  const inSource = traits?.hidesFrames && span && explainInSource(fault, shortened(textOf(span)));
  return inSource || explainInCode(fault, span);
}

function explainInCode(fault: Fault, span: Span | undefined): Explanation {
  const { operation, value, stack, environment } = fault;
  const written = operation && asWritten(operation, span);
  const instruction = written ? operationText(written) : "the instruction";
  const byOwnRule = explainByOwnRule(fault, instruction);
  if (byOwnRule) return byOwnRule;
  const [top = NIL, second = NIL] = firstItems(stack, 2);
  switch (fault.name) {
    case "not-a-pair":
      return [`${instruction} needs a pair, but got ${describeValue(value)}`];
    case "not-a-number":
      return [
        `${instruction} needs numbers, but got ${describeValue(typeof second === "number" ? top : second)}`,
      ];
    case "not-a-closure":
      return [`${instruction} needs a closure on top of the stack, but got ${describeValue(top)}`];
    case "not-a-call":
      return [
        `${instruction} needs an atom, or a closure paired with its arguments, but got ${describeValue(top)}`,
      ];
    case "division-by-zero":
    case "overflow": {
      const failure = failureOf(fault);
      const operands = failure && [failure.left, failure.right];
      // The step that tests a divisor has that on its left.
      const [left = second, right = top] = (fault.name === "overflow" ? operands : operands?.reverse()) ?? [];
      return explainArithmeticFault(fault.name, instruction, brief(left), brief(right));
    }
    case "empty-list":
      // `fail` is the head of false.
      return [value === NIL ? `${instruction} of the empty list` : NO_MATCH];
    case "too-few-values": {
      const needs = operation ? stackNeeded(operation) : 1;
      const found = firstItems(stack, Math.min(needs, LONGEST_COUNTED)).length;
      if (found >= needs) return [`${instruction} needs more values than the stack has`];
      return [`${instruction} needs ${counted(needs, "value")} on the stack, but found ${found}`];
    }
    case "no-such-frame":
      return [
        `${instruction} is outside the environment, which has ${counted(firstItems(environment, LONGEST_COUNTED).length, "frame")}`,
      ];
    case "no-such-item":
      return explainMissingItem(fault, written, instruction);
    case "no-dummy-frame":
      return [`${instruction} has no frame to fill`, "DUM must come first, before the closure is made"];
    case "no-call":
      return [
        `${instruction} has no call to return from: the top of the dump is not from a call`,
        "a SEL branch ends in JOIN, a recipe in UPD, and the top level in STOP",
      ];
    case "no-branch":
      return [
        `${instruction} has no branch to end: the top of the dump is not from SEL`,
        "a function ends in RTN",
      ];
    case "no-recipe":
      return [`${instruction} has no recipe to overwrite: the top of the dump is not from AP0`];
    case "bad-count":
      return [`${instruction} needs a whole number as its operand`];
    case "code-ran-out":
      return [
        `the code ran out${operation ? ` after ${instruction}` : ""}`,
        "a function ends in RTN, and a SEL branch in JOIN",
      ];
    case "not-an-opcode":
      return [
        `expected an opcode${operation ? ` after ${instruction}` : ""}, but got ${describeValue(value)}`,
      ];
    case "missing-operand":
      return [`the code ends before the operands of ${instruction}`];
    case "bad-index":
      return [`${instruction} needs a frame and an item, such as (0 . 1)`];
    case NO_RULE:
      return [`no rule of ${instruction} fits the stack ${brief(stack)}`];
    default:
      return [`${instruction} failed the check ${fault.name} on ${describeValue(value)}`];
  }
}
