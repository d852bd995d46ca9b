/** What is assumed of the registers where a path starts: at an instruction's dispatch, or between two instructions. */
import type { Update } from "../../rtl/hdl/expr.js";
import { TAG } from "../../rtl/word.js";
import type { Datapath } from "./datapath.js";
import type { Role } from "./pointers.js";

export interface Start {
  readonly row: number;
  readonly isBetween: boolean;
  /** Rows between instructions that are known to lead on to the next, so that a path can end there. Each has its cycles, unless it is a detour. */
  readonly shortcuts: ReadonlyMap<number, number | undefined>;
}

const ROLES: Readonly<Record<string, Role>> = { s: "stack", e: "value", c: "value", d: "dump" };

function assumeRoots(state: Datapath): void {
  const { memory, terms, path, setting } = state;
  const { roots, top } = setting.bench.chip;
  const { emptyTop } = setting.encoding;
  for (const name of roots) if (name !== top) memory.admit(state.named(name), ROLES[name] ?? "stale");
  if (!top || !emptyTop) return;
  const isEmpty = terms.eq(state.named(top), state.probe(emptyTop));
  memory.admit(state.named(top), "value", terms.not(isEmpty));
  path.assume(terms.implies(isEmpty, terms.eq(state.named("s"), memory.nil)));
}

function load(state: Datapath, updates: readonly Update[]): void {
  state.set(updates.map(({ register, next }) => [register, state.probe(next)]));
}

function assumeDispatch(state: Datapath): void {
  const { memory, terms, path } = state;
  const { encoding } = state.setting;
  const here = state.get(encoding.here);
  if (!memory.pointerIn(here)) memory.admit(here, "value");
  path.assume(terms.is(memory.ask("tag", here), TAG.pair));
  const opcode = memory.ask("car", here);
  path.assume(
    terms.all(
      terms.is(memory.ask("tag", opcode), TAG.number),
      terms.is(memory.ask("payload", opcode), state.row),
    ),
  );
  load(state, encoding.fetched);
  if (encoding.room) path.assume(state.probe(encoding.room.atDispatch));
}

function assumeBetween(state: Datapath): void {
  const { path, terms } = state;
  const { rows, copies } = state.setting.encoding.between;
  load(state, copies.slice(1).find(() => path.fork()) ?? copies[0] ?? []);
  path.narrow(state.probe(rows.get(state.row) ?? terms.low));
}

export function assumeStart(state: Datapath, { isBetween }: Start): void {
  assumeRoots(state);
  (isBetween ? assumeBetween : assumeDispatch)(state);
}

/** Whether the state is one that `assumeBetween` covers, as far as the control unit and the fetched cell go. */
export function isBetween(state: Datapath): boolean {
  const { terms, path } = state;
  const { bench, encoding } = state.setting;
  const condition = encoding.between.rows.get(state.row);
  const isInHand = (copy: readonly Update[]): boolean => {
    const others = bench.context.filter((part) => !copy.some(({ register }) => register === part));
    const isSettled = others.every((part) => state.get(part) === terms.constant(0, part.width));
    return isSettled && copy.every(({ register, next }) => state.get(register) === state.probe(next));
  };
  return !!condition && encoding.between.copies.some(isInHand) && path.implies(state.probe(condition), false);
}
