/** Unification and let-polymorphism, by levels. Nothing here recurses, and all of it is bounded. */
import { refuse } from "../grammar/diagnostic.js";
import type { Span } from "../grammar/source.js";
import {
  type Constructed,
  constructed,
  isClosed,
  resolved,
  type Type,
  type TypeVariable,
  variable,
} from "./types.js";

/** The level of a scheme's quantified variables. */
const GENERIC: number = Number.POSITIVE_INFINITY;

/** Types can double at each `let`, so inference gives up past this much work, and a little more for each equation. */
const MAX_STEPS = 60_000_000;
const STEPS_PER_EQUATION = 4000;
const STEPS_PER_COPY = 240;

export interface Scheme {
  readonly type: Type;
  readonly polymorphic: boolean;
}

export function monomorphic(type: Type): Scheme {
  return { type, polymorphic: false };
}

export function refuseHugeType(span: Span | undefined): never {
  return refuse(
    "the types here grow too large to check",
    span,
    "a type can double in size each time a value is paired with itself",
  );
}

let walks = 0;

export class Unifier {
  /** Where inference has got to. */
  span?: Span;
  #steps = 0;

  /** Makes each pair of types equal, or changes no link and says why not. */
  unify(pairs: readonly [Type, Type][]): "clash" | "infinite" | undefined {
    this.#steps -= STEPS_PER_EQUATION;
    const bound: TypeVariable[] = [];
    const met = new Map<Type, Type>();
    const work = pairs.toReversed();
    for (let next = work.pop(); next; next = work.pop()) {
      const left = resolved(next[0]);
      const right = resolved(next[1]);
      if (left === right || met.get(left) === right) continue;
      this.#spend(4);
      // The right is usually the newer, so binding it keeps chains of links short.
      const [open, other] = right.kind === "variable" ? [right, left] : [left, right];
      if (open.kind === "variable" && this.#admits(open, other)) {
        open.link = other;
        bound.push(open);
      } else if (left.kind !== "variable" && left.kind === right.kind) {
        met.set(left, right);
        work.push(...left.parts.map((part, at): [Type, Type] => [part, right.parts[at] ?? part]).reverse());
      } else {
        for (const undone of bound) undone.link = undefined;
        return open.kind === "variable" ? "infinite" : "clash";
      }
    }
    return undefined;
  }

  /** Quantifies the variables that are deeper than `level`. */
  generalize(type: Type, level: number): Scheme {
    const copy = this.#copy(type, level, GENERIC);
    return { type: copy, polymorphic: copy !== resolved(type) };
  }

  instantiate({ type, polymorphic }: Scheme, level: number): Type {
    return polymorphic ? this.#copy(type, Number.MAX_SAFE_INTEGER, level) : type;
  }

  /** The occurs check. It also brings the variables of `type` out to the level of `open`. */
  #admits(open: TypeVariable, type: Type): boolean {
    const walk = ++walks;
    const work = [type];
    for (let next = work.pop(); next; next = work.pop()) {
      const found = resolved(next);
      if (found === open) return false;
      if (found.kind === "variable") {
        found.level = Math.min(found.level, open.level);
      } else if (!found.closed && found.visit !== walk) {
        found.visit = walk;
        this.#spend(1);
        for (const part of found.parts) work.push(part);
      }
    }
    return true;
  }

  /** Replaces each variable deeper than `above` by a new one at `level`. Parts without any are shared. */
  #copy(root: Type, above: number, level: number): Type {
    const copies = new Map<Type, Type>();
    const copyOf = (type: Type): Type => copies.get(resolved(type)) ?? resolved(type);
    const finish = (type: Constructed): Type => {
      const parts = type.parts.map(copyOf);
      if (parts.some((part, at) => part !== resolved(type.parts[at] ?? part))) {
        this.#spend(STEPS_PER_COPY);
        return constructed(type.kind, ...parts);
      }
      type.closed = parts.every(isClosed);
      return type;
    };
    const work = [resolved(root)];
    for (let top = work.at(-1); top; top = work.at(-1)) {
      this.#spend(2);
      const waiting =
        top.kind === "variable"
          ? []
          : top.parts.map(resolved).filter((part) => !isClosed(part) && !copies.has(part));
      if (waiting.length > 0) {
        work.push(...waiting);
        continue;
      }
      work.pop();
      if (!copies.has(top))
        copies.set(top, top.kind !== "variable" ? finish(top) : top.level > above ? variable(level) : top);
    }
    return copyOf(root);
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) refuseHugeType(this.span);
  }
}
