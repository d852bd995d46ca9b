/** The instructions that talk to the terminal, which have no rules. Here they read and print whole values, where the chip has microcode for that. */
import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import type { Outcome } from "../../assembler/rules/apply.js";
import type { Registers } from "../../assembler/rules/steps.js";
import { readExpression } from "../../grammar/oxford.js";
import { LivePair } from "../../values/recipe.js";
import {
  type Atom,
  datumValue,
  firstItems,
  isAtom,
  isPair,
  list,
  NIL,
  type Pair,
  truth,
  type Value,
} from "../../values/value.js";
import { exploded, imploded, LONGEST_NAME, NAME_FAULTS } from "../terminal/names.js";
import { RECIPE_TEXT, type Terminal } from "../terminal/terminal.js";

/** What is printed on coming to a value, which may be the rest of a list. */
function tokensFor(value: Value, isRest: boolean): Atom[] {
  if (isPair(value)) return isRest ? [] : ["("];
  const text = isAtom(value) ? value : RECIPE_TEXT;
  if (!isRest) return [text];
  return value === NIL ? [")"] : [".", text, ")"];
}

function print(terminal: Terminal, root: Value, environment: Value): undefined {
  if (root === "(") terminal.checkOpening(environment);
  const work: [value: Value, isRest: boolean][] = [[root, false]];
  for (let next = work.pop(); next && !terminal.isTruncated; next = work.pop()) {
    const [value, isRest] = next;
    if (isPair(value)) work.push([value.cdr, true], [value.car, false]);
    for (const token of tokensFor(value, isRest)) terminal.print(token);
  }
}

function read(terminal: Terminal): Value | undefined {
  const datum = readExpression(
    () => terminal.read(),
    () => undefined,
  );
  return datum && datumValue(datum);
}

function implode(operand: Value): Value | undefined {
  if (isAtom(operand)) return imploded(operand);
  const codes = firstItems(operand, LONGEST_NAME + 1);
  const end = codes.reduce<Value>((rest) => (rest as Pair).cdr, operand);
  return end === NIL ? imploded(codes) : undefined;
}

function explode(operand: Value): Value | undefined {
  const codes = exploded(operand);
  return codes && list(codes);
}

interface Conversation {
  /** What it pushes, if anything. */
  answer(terminal: Terminal, popped: Value, environment: Value): Value | undefined;
  /** The terminal's fault, if there is no answer. */
  readonly fault?: string;
}

const CONVERSATIONS: Readonly<Record<string, Conversation>> = {
  READ: { answer: read },
  MORE: { answer: (terminal) => truth(terminal.input.peek() !== undefined) },
  PRINT: { answer: print },
  IMPLODE: { answer: (_, operand) => implode(operand), fault: NAME_FAULTS.implode },
  EXPLODE: { answer: (_, operand) => explode(operand), fault: NAME_FAULTS.explode },
};

export function converse(
  terminal: Terminal,
  { mnemonic, needs: pops }: InstructionSpec,
  found: Registers<Value>,
): Outcome<Value> {
  const { answer, fault } = CONVERSATIONS[mnemonic] as Conversation;
  const { s } = found;
  if (pops && !isPair(s)) return { failures: [{ fault: "too-few-values", left: s, right: s }] };
  const { car: popped, cdr: rest } = pops ? (s as Pair) : { car: NIL, cdr: s };
  const pushed = answer(terminal, popped, found.e);
  if (pushed === undefined && fault) terminal.fault = [fault];
  return { ...found, s: pushed === undefined ? rest : new LivePair(pushed, rest), changes: [] };
}
