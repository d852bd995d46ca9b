/** Signs that an Oxford program was run in a way that it was not written for. */

import { operationAt } from "../../assembler/image/code.js";
import { instructionsIn } from "../../assembler/image/code-map.js";
import type { Image } from "../../assembler/image/image.js";
import type { InstructionSet } from "../../assembler/instructions/classic.js";
import { valuesNeeded } from "../../assembler/rules/compile.js";
import type { Note } from "../../grammar/remedy.js";
import { firstItems, isAtom, isPair, NIL, type Value } from "../../values/value.js";
import type { Fault } from "../fault.js";

/** Longer than any code, environment or frame, so that a cyclic list ends. */
const LONGEST_LIST = 100_000;

/** The items, if the list is evaluated to its end. */
function itemsOf(list: Value): Value[] | undefined {
  const items = firstItems(list, LONGEST_LIST);
  const end = items.reduce<Value>((rest) => (isPair(rest) ? rest.cdr : rest), list);
  return end === NIL ? items : undefined;
}

function isFunctionCode(code: Value, set: InstructionSet): boolean {
  const first = operationAt(code, set)?.spec;
  // A function starts with an empty stack.
  if (!first || valuesNeeded(first) !== 0) return false;
  const words = itemsOf(code) ?? [];
  let at = 0;
  for (let spec = set.withOpcode(words[at]); spec; spec = set.withOpcode(words[at])) {
    if (spec.mnemonic === "RTN") return at === words.length - 1;
    if (spec.operands[0] === "index" && isAtom(words[at + 1] ?? NIL)) return false;
    at += 1 + spec.operands.length;
  }
  return false;
}

/**
 * A closure is an ordinary pair, so only its shape tells: a function's code, and then frames.
 * The outermost frame is empty, since the loader calls a program with no arguments.
 */
export function isClosure(value: Value, set: InstructionSet): boolean {
  if (!isPair(value) || !isFunctionCode(value.car, set)) return false;
  const frames = itemsOf(value.cdr);
  return frames?.at(-1) === NIL && frames.every((frame) => itemsOf(frame) !== undefined);
}

/** Whether it has no cycle and no recipe, so that printing it must end. */
export function isSettled(root: Value): boolean {
  const open = new Set<Value>();
  const closed = new Set<Value>();
  const work: [value: Value, isLeaving: boolean][] = [[root, false]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [value, isLeaving] = next;
    if (isLeaving) closed.add(value);
    if (isAtom(value) || closed.has(value)) continue;
    if (!isPair(value) || open.has(value)) return false;
    open.add(value);
    work.push([value, true], [value.cdr, false], [value.car, false]);
  }
  return true;
}

/** A program that takes one of its ARGs apart may want them all as one list. Only the loader that applies it to them has MORE. */
export function streamHints(image: Image, { name, value }: Fault): Note[] {
  const isArgument = isAtom(value) && image.args.join(" ").split(/\s+/).includes(String(value));
  const isApplied = (): boolean => [...instructionsIn(image)].some(({ mnemonic }) => mnemonic === "MORE");
  return name === "not-a-pair" && isArgument && isApplied() ? [{ kind: "stream" }] : [];
}
