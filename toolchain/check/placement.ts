/** A situation as cells, which have numbers but no addresses yet. The first three are NIL, T and F, and the next is C. */
import type { FrameNote, Registers } from "../../assembler/rules/steps.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import { settled } from "../../values/recipe.js";
import { isAtom, type Value } from "../../values/value.js";
import { heldIn, type Situation, spineOf } from "./situation.js";

export interface Placement extends Registers<number> {
  /** What each cell holds. */
  readonly values: readonly Value[];
  readonly fields: readonly (readonly [car: number, cdr: number] | undefined)[];
  /** The cells of S, of D and of the stacks on D, which microcode may use again. */
  readonly owned: ReadonlySet<Value>;
}

export function savesStack(note: FrameNote): boolean {
  return note !== "branch-frame";
}

function ownedIn({ s, d }: Situation): Set<Value> {
  const dump = spineOf(d);
  const stacks = dump.flatMap((cell) => (cell instanceof Frame && savesStack(cell.note) ? [cell.car] : []));
  return new Set([...dump, ...[s, ...stacks].flatMap(spineOf)]);
}

/** A number has a cell for each time that it occurs, unless equal numbers are to `share` one. */
export function place(situation: Situation, share: boolean): Placement {
  const values: Value[] = [...RESERVED_SYMBOLS];
  const numbers = new Map<Value, number>(values.map((value, cell) => [value, cell]));
  const cellOf = (value: Value): number => {
    const known = numbers.get(value);
    if (known !== undefined && (share || typeof value !== "number")) return known;
    numbers.set(value, values.length);
    return values.push(value) - 1;
  };
  const [c, s, e, d] = [cellOf(situation.c), cellOf(situation.s), cellOf(situation.e), cellOf(situation.d)];
  const fields: Placement["fields"][number][] = [];
  for (const value of values) {
    const now = settled(value);
    const held = isAtom(now) ? undefined : heldIn(now);
    fields.push(held && [cellOf(held[0]), cellOf(held[1])]);
  }
  return { s, e, c, d, values, fields, owned: ownedIn(situation) };
}
