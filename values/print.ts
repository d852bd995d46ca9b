/** Values as S-expressions on one line. Cycles get labels: `#0=(A . #0#)`. */
import { shortened } from "../base/wording.js";
import { isAtom, isPair, NIL, type Pair, type Value } from "./value.js";

/** Sharing can make a small value's text astronomically long, so printing stops here. */
export const MAX_PRINTED_LENGTH: number = 2 ** 24;

export interface Printed {
  readonly text: string;
  /** Whether the text was cut short, and ends in `…`. */
  readonly truncated: boolean;
}

/** The pairs that printing would meet again while inside them, among the first `limit` that it reaches. */
function cycleHeads(root: Value, limit: number): Set<Pair> {
  const heads = new Set<Pair>();
  const isOpen = new Map<Pair, boolean>();
  const work: (Value | { readonly close: Pair })[] = [root];
  for (let next = work.pop(); next !== undefined && isOpen.size <= limit; next = work.pop()) {
    if (typeof next !== "object") continue;
    if ("close" in next) isOpen.set(next.close, false);
    else if (!isPair(next)) continue;
    else if (isOpen.get(next)) heads.add(next);
    else if (!isOpen.has(next)) {
      isOpen.set(next, true);
      work.push({ close: next }, next.cdr, next.car);
    }
  }
  return heads;
}

export function printValue(root: Value, limit: number = MAX_PRINTED_LENGTH): Printed {
  const heads = cycleHeads(root, limit / 2);
  const labels = new Map<Pair, number>();
  /** What is left of each list that is open. */
  const rests: Value[] = [];
  let text = "";

  const start = (first: Value): void => {
    let value = first;
    for (; isPair(value) && !labels.has(value) && text.length <= limit; value = value.car) {
      if (heads.has(value)) {
        text += `#${labels.size}=`;
        labels.set(value, labels.size);
      }
      text += "(";
      rests.push(value.cdr);
    }
    text += isPair(value) ? `#${labels.get(value)}#` : isAtom(value) ? value : `#<${value.kind ?? "recipe"}>`;
  };

  start(root);
  for (let rest = rests.pop(); rest !== undefined && text.length <= limit; rest = rests.pop()) {
    if (rest === NIL) {
      text += ")";
    } else if (isPair(rest) && !heads.has(rest)) {
      text += " ";
      rests.push(rest.cdr);
      start(rest.car);
    } else {
      text += " . ";
      rests.push(NIL);
      start(rest);
    }
  }
  return cutAt(text, limit);
}

export function cutAt(text: string, limit: number): Printed {
  const truncated = text.length > limit;
  return { text: truncated ? shortened(text, limit) : text, truncated };
}

/** Short enough for a message. */
export function brief(value: Value, limit = 60): string {
  return printValue(value, limit).text;
}

export function describeValue(value: Value): string {
  if (value === NIL) return NIL;
  if (!isAtom(value) && !isPair(value)) return `a ${value.kind ?? "recipe, which has to be forced first"}`;
  return `the ${isPair(value) ? "pair" : typeof value === "number" ? "number" : "symbol"} ${brief(value)}`;
}
