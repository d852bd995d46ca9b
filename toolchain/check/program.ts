/** A program that is being put together or cut down. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Subject } from "./subjects.js";

export interface Op {
  /** The mnemonic, and any operands that are not code. */
  readonly text: string;
  readonly blocks: readonly Code[];
}

export type Code = readonly Op[];

export function op(text: string, ...blocks: Code[]): Op {
  return { text, blocks };
}

export function ops(...texts: string[]): Op[] {
  return texts.map((text) => op(text));
}

export function repeated(text: string, times: number): Op[] {
  return new Array<Op>(Math.max(0, times)).fill(op(text));
}

function* written(code: Code, separator: string): Deep<string> {
  const parts: string[] = [];
  for (const { text, blocks } of code) {
    let part = text;
    for (const block of blocks) part += ` (${yield* descend(written(block, separator))})`;
    parts.push(part);
  }
  return parts.join(separator);
}

export function programText({ spec, dialect }: Subject, code: Code): string {
  if (spec.isTyped) return `.typed ${runDeep(written(code, ", "))}`;
  return `${dialect ? `.${dialect} ` : ""}${runDeep(written(code, " "))}`;
}

/** No more than this many instructions are cut at once, unless they are half of a long block. */
const LONGEST_CUT = 6;
const DEEPEST_CUT = 12;
const ENDINGS: readonly string[] = ["STOP", "RTN", "JOIN", "UPD"];

/** The code with a run of instructions cut out, or with a call replaced by its body. The greatest cuts come first. */
function* cutsOf(code: Code, depth: number): Generator<Code> {
  if (depth > DEEPEST_CUT) return;
  for (const { blocks } of code) for (const block of blocks) if (block.length > 2) yield block;
  // A program reads better if its blocks end properly, and if it does not lean on the NIL that the stack starts with.
  const cuttable = code.length - Number(ENDINGS.includes(code.at(-1)?.text ?? ""));
  const sizes = code.length > 2 * LONGEST_CUT ? [code.length >> 1] : [];
  for (let size = Math.min(LONGEST_CUT, code.length); size > 0; size--) sizes.push(size);
  for (const size of sizes)
    for (let end = cuttable; end >= size; end--)
      if (code[end - 1]?.text !== "NIL") yield code.toSpliced(end - size, size);
  for (const [at, { text, blocks }] of code.entries())
    for (const [which, block] of blocks.entries())
      for (const cut of cutsOf(block, depth + 1)) yield code.with(at, op(text, ...blocks.with(which, cut)));
}

/** Cuts the code down for as long as it `serves`, in at most so many `tries`. */
export function shrink(code: Code, serves: (code: Code) => boolean, tries: number): Code {
  let shortest = code;
  let left = tries;
  for (let hasShrunk = true; hasShrunk; ) {
    hasShrunk = false;
    for (const cut of cutsOf(shortest, 0)) {
      if (left-- <= 0) return shortest;
      if (!serves(cut)) continue;
      shortest = cut;
      hasShrunk = true;
      break;
    }
  }
  return shortest;
}
