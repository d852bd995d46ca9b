/** The least that a state must have for a rule to fit, read from the rule's steps. */
import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import type { FrameNote, Registers, Rule, Step } from "../../assembler/rules/steps.js";
import type { Atom } from "../../values/value.js";

/** A `frame` is a cell of the dump that is not the first of its frame. */
export type Sort = "stack" | "dump" | "frame" | "environment" | "code" | "value";

/** A register, or a field of a cell. */
export interface Place {
  sort: Sort;
  /** If it must hold a cell. */
  parts?: readonly [car: Place, cdr: Place];
  isCapsule?: true;
  note?: FrameNote;
  atom?: Atom;
  /** What the rule does with it, beyond moving it. */
  use?: "number" | "count" | "compared";
  /** No program can put anything else there. */
  isFixed?: true;
}

export interface Sketch extends Registers<Place> {
  /** The last cell that each walk along a list needs. */
  readonly ends: readonly Place[];
  /** The code that control goes to. */
  readonly next?: Place;
}

function open(place: Place): readonly [car: Place, cdr: Place] {
  place.parts ??= [{ sort: "value" }, { sort: place.sort }];
  return place.parts;
}

function asCapsule(place: Place): Place {
  const [code, environment] = open(place);
  place.isCapsule = true;
  code.sort = "code";
  environment.sort = "environment";
  return place;
}

export function asFrame(place: Place, note: FrameNote): Place {
  const saved: readonly [Place, Place] = [{ sort: "code" }, { sort: "dump" }];
  const stack: Place = { sort: "stack" };
  if (note === "recipe-frame") {
    stack.isFixed = true;
    asCapsule(open(stack)[0]).isFixed = true;
  }
  const rest: Place = { sort: "frame", parts: [{ sort: "environment" }, { sort: "frame", parts: saved }] };
  place.note ??= note;
  place.parts ??= note === "branch-frame" ? saved : [stack, rest];
  return place;
}

/** The counts that the rule reads take the values of `counts`, in order, and then 1. */
export function sketchOf({ operands }: InstructionSpec, rule: Rule, counts: readonly number[]): Sketch {
  const s: Place = { sort: "stack" };
  const e: Place = { sort: "environment" };
  const c: Place = { sort: "code" };
  const d: Place = { sort: "dump" };
  const slots: Place[] = [s, e, c, d, { sort: "code" }];
  const ends: Place[] = [];
  const countsLeft = [...counts];
  /** For a truth value: how to make it T. */
  const wishes = new Map<Place, () => void>();

  const walk = (steps: Place, list: Place, isOutward: boolean): Place => {
    let rest = list;
    for (let left = Number(steps.atom); left > 0; left--) {
      if (left === 1) ends.push(rest);
      rest = isOutward ? open(asCapsule(open(rest)[1]))[1] : open(rest)[1];
    }
    return rest;
  };

  const follow = ({ operator, constant, note }: Step, left: Place, right: Place): Place => {
    const made: Place = { sort: "value" };
    switch (operator) {
      case "constant":
        return { ...made, atom: constant };
      case "car":
        return open(left)[0];
      case "cdr":
        return open(left)[1];
      case "pair":
      case "scope":
        open(left);
        return left;
      case "closure":
        open(left)[0].sort = "code";
        open(left)[1].sort = "environment";
        return left;
      case "capsule":
        return asCapsule(left);
      case "frame":
        return asFrame(left, note as FrameNote);
      case "natural":
        left.use = "count";
        left.atom ??= countsLeft.shift() ?? 1;
        return left;
      case "number":
      case "nonzero":
        left.use ??= "number";
        return left;
      case "isNumber":
        left.use ??= "number";
        return made;
      case "take":
        walk(left, right, false);
        return made;
      case "drop":
      case "outward":
        return walk(left, right, operator === "outward");
      case "same":
      case "equal":
        left.use ??= "compared";
        right.use ??= "compared";
        wishes.set(made, () => {
          right.atom ??= left.atom ?? 1;
          left.atom ??= right.atom;
        });
        return made;
      case "true":
        if (wishes.has(left)) wishes.get(left)?.();
        else left.atom ??= "T";
        return left;
      default:
        return made;
    }
  };

  operands.reduce((code, kind) => {
    const [operand, rest] = open(code);
    if (kind === "code") operand.sort = "code";
    return rest;
  }, c);
  for (const step of rule.steps)
    slots.push(follow(step, slots[step.left] as Place, slots[step.right] as Place));
  for (const { kind, target } of rule.changes) if (kind === "recipe") asCapsule(slots[target] as Place);
  const next = "c" in rule.after ? slots[rule.after.c] : undefined;
  if (next?.sort === "value") next.sort = "code";
  return { s, e, c, d, ends, next };
}

export function placesIn({ s, e, c, d }: Sketch): Place[] {
  const places = [s, e, c, d];
  for (const place of places) places.push(...(place.parts ?? []));
  return places;
}
