/** Which cells a picture of a large heap shows: those near the roots, and near the cells that someone is looking at. */
import { FIXED_CELLS } from "../../sim/collector/liveness.js";
import { FIELDS, type HeapView } from "./heap-view.js";

const ANCESTORS = 4;
const AROUND_CHOSEN = 9;
const GARBAGE_SHOWN = 2;
/** Code is long and says little, so a step into it counts for this many. */
const CODE_DISTANCE = 3;
/** No one list may take more than this part of the picture. */
const LONGEST = 1 / 3;

/** All are addresses as the pause began. */
export interface Interest {
  readonly roots: readonly number[];
  /** What the collector is working on, and then the cell that led it there. */
  readonly focus: readonly number[];
  readonly chosen?: number;
  /** What should stay in the picture if there is room, the most wanted first. */
  readonly kept: readonly number[];
  readonly limit: number;
  hasBox(address: number): boolean;
}

/** The cells that lead to this one, the nearest first. Where the marker has left its way back, that is the way. */
export function ancestorsOf(view: HeapView, address: number, most: number): number[] {
  const ancestors: number[] = [];
  for (let cell: number | undefined = address; ancestors.length < most; ancestors.push(cell)) {
    const field = view.reversedField(cell);
    cell = field ? view.now.follow(cell, field) : view.parentOf(cell);
    if (cell === undefined || cell < FIXED_CELLS.length || cell >= view.size) break;
  }
  return ancestors;
}

/** The nearest first. */
function* around(
  { settled }: HeapView,
  starts: readonly number[],
  { hasBox, limit }: Interest,
): Generator<number> {
  const stepTo = (address: number): number => (settled.isImagePair(address) ? CODE_DISTANCE : 1);
  const waiting = starts.filter(hasBox).map((address) => ({ address, distance: stepTo(address) }));
  const met = new Set(starts);
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    if (next.distance > LONGEST * limit) return;
    yield next.address;
    for (const field of FIELDS) {
      const address = settled.follow(next.address, field);
      if (met.has(address) || !hasBox(address)) continue;
      met.add(address);
      waiting.push({ address, distance: next.distance + stepTo(address) });
    }
    waiting.sort((left, right) => left.distance - right.distance);
  }
}

/** A few cells that nothing reaches, from the address down, to show what the collector passes by. */
function* garbageBelow(view: HeapView, start: number): Generator<number> {
  for (let address = start; address >= FIXED_CELLS.length; address--)
    if (view.useOf(address) === "garbage" && !view.movement(address) && !view.settled.isAtom(address))
      yield address;
}

/** The most wanted first. */
export function neighbourhood(view: HeapView, interest: Interest): number[] {
  const { roots, focus, chosen, kept, limit, hasBox } = interest;
  const shown = new Set<number>();
  const show = (addresses: Iterable<number>, most: number = limit): void => {
    let count = 0;
    for (const address of addresses) {
      if (count++ >= most || shown.size >= limit) return;
      if (hasBox(address)) shown.add(address);
    }
  };
  const [subject] = focus;
  const isLive = (address: number): boolean => view.useOf(address) === "live";
  const isSweeping = subject !== undefined && !isLive(subject);
  show(focus);
  if (chosen !== undefined) shown.add(chosen);
  show(roots);
  if (subject !== undefined && !isSweeping) {
    show(around(view, [subject], interest), 1 + FIELDS.length);
    show(ancestorsOf(view, focus.at(-1) ?? subject, ANCESTORS));
  }
  if (chosen !== undefined && isLive(chosen)) {
    show(ancestorsOf(view, chosen, ANCESTORS));
    show(around(view, [chosen], interest), AROUND_CHOSEN);
  }
  const keptDead = kept.filter((address) => !isLive(address));
  if (isSweeping) show(garbageBelow(view, subject), GARBAGE_SHOWN);
  show(keptDead, isSweeping ? 2 * GARBAGE_SHOWN : GARBAGE_SHOWN);
  if (view.collecting && keptDead.length === 0) show(garbageBelow(view, view.size - 1), GARBAGE_SHOWN);
  show(kept.filter(isLive));
  show(around(view, roots, interest));
  return [...shown];
}
