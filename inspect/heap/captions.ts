/** What cells are to the program: a variable, a closure, a part of a saved call. */
import type { Site } from "../../assembler/image/code-map.js";
import { usesTerminal } from "../../assembler/image/image.js";
import { lineOf } from "../../grammar/source.js";
import { callFrames, currentSite } from "../../sim/backtrace.js";
import type { Heap } from "../../sim/heap.js";
import { itemsOf } from "../../values/chain.js";
import { codeName } from "./registers.js";

/** No picture has room for more. */
const MOST_CALLS = 24;
const LONGEST_LIST = 500;

function cellsOfList(heap: Heap, first: number): number[] {
  const cells: number[] = [];
  for (let cell = first; !heap.isAtom(cell) && cells.length < LONGEST_LIST; cell = heap.follow(cell, "cdr"))
    cells.push(cell);
  return cells;
}

/** Each cell of an environment with its caption. A cell whose car is a variable's value has that variable's name. */
function* namesIn(heap: Heap, environment: number, site: Site | undefined): Generator<[number, string]> {
  const { image } = heap.loaded;
  const isTyped = image.resultType !== undefined;
  // Typed code keeps the function that is running beside its entries.
  const entries = cellsOfList(heap, isTyped ? heap.follow(environment, "car") : environment);
  const scope = itemsOf(site?.origin?.scope);
  if (isTyped) yield [environment, "env"];
  // The loader calls an Oxford program with an empty frame.
  const ofLoader = usesTerminal(image) && entries.length > scope.length ? 1 : 0;
  // An instruction that is about to leave a frame, or to fill one, has it in E but not in its scope.
  const extra = entries.length - ofLoader - scope.length;
  for (const [depth, entry] of entries.entries()) {
    const names = (extra >= 0 && scope[depth - extra]?.names) || [];
    yield [entry, isTyped ? names.join(", ") || "entry" : "frame"];
    const items = isTyped ? [] : cellsOfList(heap, heap.follow(entry, "car"));
    for (const [at, name] of names.entries()) if (items[at] !== undefined) yield [items[at], name];
  }
}

export interface Captions {
  /** Of the cell at any address. It may be "". */
  of(address: number): string;
  /** Whether it is part of an environment: the present one, or one that a call has saved. */
  isEnvironment(address: number): boolean;
}

export function captionsIn(heap: Heap): Captions {
  const captions = new Map<number, string>();
  const add = (named: Iterable<readonly [number, string]>): void => {
    for (const [address, caption] of named)
      if ((captions.get(address) ?? "frame") === "frame") captions.set(address, caption);
  };
  let calls = 0;
  // The callers come first, since in the middle of an instruction E may be ahead of its scope.
  for (const { cells, caller } of callFrames(heap)) {
    if (++calls > MOST_CALLS) break;
    const [s, e, c] = cells;
    add([
      [s, "saved S"],
      [e, "saved E"],
      [c, "saved C"],
    ]);
    add(namesIn(heap, heap.follow(e, "car"), caller));
  }
  add(namesIn(heap, heap.register("e"), currentSite(heap)));

  const ofDump = (address: number): string => (heap.noteAt(address) === "branch-frame" ? "join" : "");
  const dump = new Set(cellsOfList(heap, heap.register("d")));
  const of = (address: number): string => {
    if (heap.isAtom(address)) return "";
    if (heap.isImagePair(address) && !captions.has(address)) return heap.siteAt(address)?.spec.mnemonic ?? "";
    // Code with no source is named by an address, which would be taken for the cell's.
    return (
      codeName(heap, address)?.replace(/ @\d+$/, "") ??
      captions.get(address) ??
      (dump.has(address) ? ofDump(address) : "")
    );
  };
  return { of, isEnvironment: (address) => captions.has(address) && !dump.has(address) };
}

/** A few letters for a pointer to code, in a picture that leaves the code out. */
export function codeLabel({ origin }: Site): string {
  return origin ? `ln ${lineOf(origin.span)}` : "code";
}
