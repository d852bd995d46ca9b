/**
 * Chooses the next row. In order of priority: the watch, or a `see` that meets a recipe, puts the row off and calls a routine that comes back to it;
 * a test is taken; or the row goes onward. A dispatch turns aside if the opcode is a recipe, or if room is short.
 */
import { OPCODE_BITS } from "../chip.js";
import { TRAPS, type Trap } from "../collector.js";
import { ReturnStack } from "../hdl/control.js";
import {
  all,
  binary,
  bit,
  constant,
  type Expr,
  is,
  isBelow,
  LOW,
  mux,
  not,
  plus,
  type Register,
  slice,
  some,
  type Update,
  update,
  widen,
  wire,
} from "../hdl/expr.js";
import { NUMBER_BITS } from "../word.js";
import type { ControlStore } from "./control-store.js";
import { SEEN, type Vector } from "./microinstruction.js";
import { narrowed, type Operands, type Registers } from "./registers.js";
import type { Watch } from "./watch.js";
import { ATOMS, flagsIn, hasTag, isAtom, isPointer, KIND, payloadOf } from "./word.js";

export const RETURN_STACK_DEPTH = 4;

/** Room is tested once, at the dispatch. No instruction takes more cells than one more than this. */
export const HEADROOM = 3;

export interface Sequencer {
  readonly nextMpc: Expr;
  /** High when the row is put off, so that it must change nothing. */
  readonly deferred: Expr;
  /** High when the watch puts it off; and when that is for the write barrier. Each is missing if it cannot happen. */
  readonly trapped?: Expr;
  readonly callsBarrier?: Expr;
  readonly taken: Expr;
  /** High when there is too little room for an instruction. */
  readonly isFull: Expr;
  /** High when the row comes to its dispatch; and when it then goes to the jump table. */
  readonly needsOpcode: Expr;
  readonly dispatches: Expr;
  /** The operand of the row's test. */
  readonly probe: Expr;
  readonly returnStack: readonly Register[];
  readonly updates: readonly Update[];
}

/** A routine, and when the row is put off for it. */
type Reason = readonly [routine: Vector | Trap, flag: Expr];

type Pins = Readonly<Record<"button?" | "dividing?", Expr>>;

function tests({ car, cdr, named }: Registers, probe: Expr, bound: Expr): Record<string, Expr> {
  const isLower = isBelow(slice(probe, 0, named.free.width), bound);
  const isMarked = bit(flagsIn(cdr), 1);
  return {
    "atom?": isAtom(probe),
    "pointer?": isPointer(probe),
    "pair?": hasTag(probe, "pair"),
    "number?": hasTag(probe, "number"),
    "recipe?": hasTag(probe, "capsule"),
    "nil?": binary("eq", probe, ATOMS.nil),
    "true?": binary("eq", probe, ATOMS.true),
    "empty?": binary("eq", probe, ATOMS.empty),
    "zero?": is(payloadOf(probe), 0),
    "many?": not(is(slice(probe, 1, NUMBER_BITS - 1), 0)),
    "below?": isLower,
    "reached?": not(isLower),
    "capsule?": is(flagsIn(car), KIND.capsule),
    "marked?": isMarked,
    "unmarked?": not(isMarked),
    "turned?": bit(flagsIn(cdr), 0),
  };
}

export function sequence(
  control: ControlStore,
  registers: Registers,
  operands: Operands,
  { calls, isWatched }: Watch,
  pins: Pins,
): Sequencer {
  const { mpc, onward } = control;
  const { free, limit } = registers.named;
  const target = control.bits("target");
  const next = control.bits("next");
  const vector = (name: Vector | Trap): Expr => constant(control.vector(name), mpc.width);
  const stack = new ReturnStack(RETURN_STACK_DEPTH, mpc.width);

  const probe = wire("probe", control.probe.choose(operands, ATOMS.nil));
  const bound = wire("bound", control.bound.choose(narrowed(operands, free.width), constant(0, free.width)));
  const isFull = wire("full", not(isBelow(plus(widen(free, free.width + 1), HEADROOM), limit)));
  const taken = wire(
    "taken",
    control.test.choose(
      { ...tests(registers, probe, bound), ...pins, "full?": isFull, "watched?": isWatched(probe) },
      LOW,
    ),
  );

  const meets = SEEN.map(
    (name): Reason => [
      `see-${name}`,
      wire(`meets_${name}`, all(control.bits(`see_${name}`), hasTag(operands[name], "capsule"))),
    ],
  );
  const trap = (name: Trap): Reason[] => (calls[name] ? [[name, calls[name]]] : []);
  // `see` must not follow a stale pointer, and nothing may come between the write barrier and its write.
  const urgent = [...trap("read-barrier"), ...meets, ...trap("next-run")];
  const reasons = [...urgent, ...trap("barrier")];
  const traps = TRAPS.flatMap(trap);
  const isAny = (among: readonly Reason[]): Expr => some(...among.map(([, flag]) => flag));
  const deferred = wire("deferred", isAny(reasons));
  const handler = reasons.reduceRight(
    (other, [name, flag]) => mux(flag, vector(name), other),
    vector("see-cdr"),
  );
  const goesOn = (how: "call" | "return" | "dispatch"): Expr =>
    all(onward.is(how), not(deferred), not(taken));

  const isRecipe = hasTag(operands.first, "capsule");
  const opcode = widen(slice(operands.first, 0, OPCODE_BITS), mpc.width);
  const dispatched = mux(isRecipe, vector("see-first"), mux(isFull, next, opcode));
  const followed = onward.choose({ call: target, return: stack.at(0), dispatch: dispatched }, next);
  const nextMpc = wire("next_mpc", mux(deferred, handler, mux(taken, target, followed)));
  const needsOpcode = goesOn("dispatch");
  return {
    nextMpc,
    deferred,
    trapped: traps.length > 0 ? isAny(traps) : undefined,
    callsBarrier: calls.barrier && all(calls.barrier, not(isAny(urgent))),
    taken,
    isFull,
    probe,
    needsOpcode,
    dispatches: wire("dispatches", all(needsOpcode, not(isRecipe), not(isFull))),
    returnStack: stack.entries,
    updates: [
      update(mpc, nextMpc),
      ...stack.updates(
        wire("pushes", some(deferred, goesOn("call"))),
        mux(deferred, mpc, next),
        wire("pops", goesOn("return")),
      ),
    ],
  };
}
