/** What a microcode assertion can claim about a clock. These belong to the test bench, not to the chip. */
import { type Knowledge, type Note, OPCODE_BITS, type Parts } from "../chip.js";
import {
  all,
  binary,
  bit,
  type Expr,
  fits,
  HIGH,
  is,
  LOW,
  type Memory,
  mux,
  not,
  read,
  slice,
  some,
  wire,
} from "../hdl/expr.js";
import { NUMBER_BITS, TAG } from "../word.js";
import type { ControlStore } from "./control-store.js";
import type { Operands, Registers } from "./registers.js";
import type { Sequencer } from "./sequencer.js";
import type { Watch } from "./watch.js";
import {
  ATOMS,
  flagsIn,
  hasTag,
  isAtom,
  isPointer,
  KIND,
  payloadOf,
  tagOf,
  VALUE_BITS,
  valueIn,
} from "./word.js";

// biome-ignore format: a table
export const PREDICATES = [
  "pair", "closure", "top", "count", "natural", "numbers", "nonzero", "fits", "code", "opcode",
  "call-frame", "branch-frame", "recipe-frame",
] as const;

export interface Datapath {
  readonly control: ControlStore;
  readonly registers: Registers;
  readonly operands: Operands;
  readonly sequencer: Sequencer;
  readonly watcher: Watch;
  readonly left: Expr;
  readonly right: Expr;
  readonly banks: readonly [Memory, Memory];
}

export function isPairAt(pointer: Expr, carWord: Expr): Expr {
  return all(isPointer(pointer), is(flagsIn(carWord), KIND.pair));
}

/** High for a number whose bits from `low` up are all 0. */
function isNumberBelow(value: Expr, low: number): Expr {
  return is(slice(value, low, VALUE_BITS - low), TAG.number * 2 ** (NUMBER_BITS - low));
}

export function wordAt(bank: Memory, pointer: Expr): Expr {
  return read(bank, slice(pointer, 0, Math.log2(bank.size)));
}

/** Whether the last read was of a pair. */
export function hasPairArrived({ at, car }: Registers): Expr {
  return isPairAt(at, car);
}

export function partsOf([cars, cdrs]: Datapath["banks"], value: Expr): Parts {
  const word = wire("word", wordAt(cars, value));
  const atom = wire("atom", mux(isAtom(value), value, valueIn(word)));
  return {
    tag: mux(some(isAtom(value), is(flagsIn(word), KIND.box)), tagOf(atom), flagsIn(word)),
    payload: payloadOf(atom),
    car: valueIn(word),
    cdr: valueIn(wire("other_word", wordAt(cdrs, value))),
  };
}

export function forwarded([, cdrs]: Datapath["banks"], value: Expr): Expr {
  const word = wire("forwarding_word", wordAt(cdrs, value));
  return wire("forwarded", mux(all(isPointer(value), bit(flagsIn(word), 1)), valueIn(word), value));
}

export function predicates(
  { control, registers, operands: { t, c, d, car, first }, sequencer, watcher, left, right, banks }: Datapath,
  { isNoted, isOpcode }: Knowledge,
): Record<(typeof PREDICATES)[number], Expr> {
  /** A row that is put off will be checked when it comes again. */
  const onceSeen = (claim: Expr): Expr => some(sequencer.deferred, claim);
  const a = payloadOf(left);
  const b = payloadOf(right);
  const pair = hasPairArrived(registers);
  const noOverflow = {
    add: fits("add", a, b),
    sub: fits("sub", a, b),
    mul: fits("mul", a, b),
    divide: fits("div", a, b),
  };
  const isNil = (value: Expr): Expr => binary("eq", value, ATOMS.nil);
  const forced = wordAt(banks[0], car);
  const isForcedCode = some(
    is(flagsIn(forced), KIND.pair),
    all(is(flagsIn(forced), KIND.box), isNil(valueIn(forced))),
  );
  const isClosure = all(pair, mux(hasTag(car, "capsule"), isForcedCode, some(isPointer(car), isNil(car))));
  const isFrame = (note: Note): Expr => isNoted(slice(d, 0, registers.named.free.width), note);
  return {
    pair,
    // A stale pointer may lead to a recipe whose copy has been forced since.
    closure: some(watcher.calls["read-barrier"] ?? LOW, isClosure),
    top: not(binary("eq", t, ATOMS.empty)),
    count: onceSeen(isNumberBelow(car, NUMBER_BITS - 1)),
    natural: onceSeen(isNumberBelow(sequencer.probe, NUMBER_BITS - 1)),
    numbers: onceSeen(all(hasTag(left, "number"), hasTag(right, "number"))),
    nonzero: onceSeen(not(is(b, 0))),
    fits: onceSeen(control.alu.choose(noOverflow, HIGH)),
    code: some(isPairAt(c, registers.codeCar), not(sequencer.needsOpcode)),
    opcode: some(
      all(isNumberBelow(first, OPCODE_BITS), isOpcode(slice(first, 0, OPCODE_BITS))),
      hasTag(first, "capsule"),
      not(sequencer.needsOpcode),
    ),
    "call-frame": isFrame("call-frame"),
    "branch-frame": isFrame("branch-frame"),
    "recipe-frame": isFrame("recipe-frame"),
  };
}
