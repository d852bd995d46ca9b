/** A situation as a witness will build it: with no cycles, and with a gap wherever it has code that could run. */
import { rulesOf } from "../../assembler/rules/compile.js";
import { FIRST_STEP, type Rule } from "../../assembler/rules/steps.js";
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import { Recipe, settled } from "../../values/recipe.js";
import { cons, isAtom, isPair, NIL, opaque, type Pair, type Value } from "../../values/value.js";
import { forcedTo, heldIn, isForced, itemsIn, type Situation, spineOf } from "./situation.js";
import type { Subject } from "./subjects.js";

/** Stands for code of the witness's own. */
export const GAP: Value = opaque("code");

/** The frames under these are left out. */
const MOST_FRAMES = 3;
/** A cycle is followed round this many times, and then ends in NIL. */
const TURNS = 2;

/** What a frame of the dump has saved or, with no note, what the instruction finds. The stack has its top first. */
export interface Level {
  readonly note?: Frame["note"];
  readonly stack: readonly Value[];
  readonly environment: Value;
}

export interface Outline extends Level {
  /** From the opcode on. */
  readonly code: Value;
  /** The outermost first. */
  readonly frames: readonly Level[];
  /** The values that are in several places. Each comes after those that it holds. */
  readonly shared: readonly Value[];
}

/** What the rule finds in each of its slots, where that is a part of the situation. */
function slotsOf({ steps }: Rule, { s, e, c, d }: Situation): (Value | undefined)[] {
  const slots: (Value | undefined)[] = [s, settled(e), settled((c as Pair).cdr), d, c];
  for (const { operator, left, right, constant } of steps) {
    const [value, list] = [slots[left], slots[right]];
    const fields = value === undefined || isAtom(value) ? [] : heldIn(value).map(settled);
    if (operator === "car" || operator === "cdr") slots.push(fields[operator === "car" ? 0 : 1]);
    else if (operator === "drop") slots.push(spineOf(list ?? NIL)[Number(value)]);
    else slots.push(constant ?? value);
  }
  return slots;
}

/** The pairs whose cars the instruction takes for code. */
function holdersOfCode({ spec }: Subject, situation: Situation): Set<Value> {
  const operands = spineOf(situation.c).slice(1);
  const holders = new Set<Value>(operands.filter((_, at) => spec.operands[at] === "code"));
  for (const rule of rulesOf(spec)) {
    const slots = slotsOf(rule, situation);
    const next = "c" in rule.after ? rule.steps[rule.after.c - FIRST_STEP] : undefined;
    const closures = rule.steps.filter(({ operator }) => operator === "closure");
    for (const { left } of closures.length === 0 && next?.operator === "car" ? [next] : closures) {
      const holder = slots[left] ?? NIL;
      const code = isPair(holder) ? settled(holder.car) : undefined;
      // A closure with no list for its code is a fault, which has to stay.
      if (code !== undefined && (closures.length === 0 || code === NIL || isPair(code))) holders.add(holder);
    }
  }
  return holders;
}

/** With `keepsCode`, C and the closures have no gaps, for when the fault is in their code. */
export function outlineOf(subject: Subject, situation: Situation, keepsCode: boolean): Outline {
  const holders = keepsCode ? new Set<Value>() : holdersOfCode(subject, situation);
  const lastOperand = keepsCode ? undefined : spineOf(situation.c)[subject.spec.operands.length];
  const copies = new Map<Value, Value>();
  const turns = new Map<Value, number>();
  const metAgain = new Set<Value>();
  const gapFor = (code: Value): Value => (isForced(code) ? forcedTo(GAP) : GAP);

  function* copy(value: Value): Deep<Value> {
    if (typeof value === "number" || RESERVED_SYMBOLS.includes(value as string)) return value;
    if (isAtom(value)) return /^[A-Z][A-Z0-9]*$/.test(value) ? value : `S${value.replace(/[^a-z0-9]/gi, "")}`;
    const known = copies.get(value);
    if (known !== undefined) {
      metAgain.add(known);
      return known;
    }
    if (turns.get(value) === TURNS) return NIL;
    turns.set(value, (turns.get(value) ?? 0) + 1);
    const [car, cdr] = heldIn(value);
    let made: Value;
    if (isForced(value)) made = forcedTo(yield* descend(copy(settled(value))));
    else if (!isPair(value)) made = new Recipe(GAP, yield* descend(copy(cdr)));
    else
      made = cons(
        holders.has(value) ? gapFor(car) : yield* descend(copy(car)),
        value === lastOperand ? gapFor(cdr) : yield* descend(copy(cdr)),
      );
    copies.set(value, made);
    return made;
  }
  const levelOf = (s: Value, e: Value): Level => ({
    stack: itemsIn(s).map((item) => runDeep(copy(item))),
    environment: runDeep(copy(e)),
  });

  const code = runDeep(copy(situation.c));
  const found = levelOf(situation.s, situation.e);
  const frames = spineOf(situation.d)
    .filter((cell) => cell instanceof Frame)
    .slice(0, MOST_FRAMES)
    .map(({ note, car, cdr }): Level => {
      if (note === "branch-frame") return { note, stack: [], environment: NIL };
      return { note, ...levelOf(car, itemsIn(cdr)[0] ?? NIL) };
    })
    .reverse();
  // A closure can get E from LDF, so that needs no name.
  const shared = [...copies.values()].filter((made) => metAgain.has(made) && made !== found.environment);
  return { ...found, code, frames, shared };
}
