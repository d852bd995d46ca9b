/** Memory as the chip finds it at the start: program, arguments, free list and mailbox. */

import { counted, grouped } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Chip } from "../../rtl/chip.js";
import { CHIPS } from "../../rtl/chips.js";
import { CALGARY_CELLS, type Cell, hexWord, MAX_ADDRESS_BITS, NIL_ADDRESS } from "../../rtl/word.js";
import { list } from "../../values/value.js";
import { CellLayout } from "./cells.js";
import { argumentValues, type Image, usesTerminal } from "./image.js";
import { largestPart } from "./largest-part.js";

const MIN_HEAP = 1;
/** Times the program's size. A copying collector uses half of the heap, and the run needs some of that half. */
const ROOM_TO_RUN = 3;
export const MAX_HEAP: number = 2 ** MAX_ADDRESS_BITS;

export interface LoadOptions {
  /** S-expressions, in place of the image's own arguments. */
  readonly args?: readonly string[];
  /** The number of cells of memory; 16,384 unless given, or 256k for an Oxford program. */
  readonly heap?: number;
  /** The chip whose words these are: that of the microprogram, or else `calgary`. */
  readonly chip?: string;
  readonly microcode?: { readonly chip: string };
}

function chipOf({ chip, microcode }: LoadOptions): Chip {
  const name = microcode?.chip ?? chip ?? CHIPS[0].name;
  return CHIPS.find((known) => known.name === name) ?? refuse(`there is no chip ${name}`);
}

export interface InitialMemory {
  readonly size: number;
  /** How many cells the program and its arguments take. */
  readonly loaded: number;
  /** The image's symbols, and then those that the arguments bring. */
  readonly symbols: readonly string[];
  wordAt(address: number, bank: number): number;
}

function layOut(image: Image, args: readonly string[]): { layout: CellLayout; problem: number } {
  const layout = new CellLayout(image);
  const values = list([list(argumentValues(image, args))]);
  layout.reserve(values);
  const stack = layout.add(values);
  return { layout, problem: layout.pair(image.entry, stack) };
}

/** The smallest heap that holds the program, its arguments and the mailbox. */
export function cellsToLoad(image: Image, { args = image.args }: LoadOptions = {}): number {
  return layOut(image, args).problem + 2;
}

/** Lazy programs keep far more alive. */
export function usualHeap(image: Image): number {
  return usesTerminal(image) ? 2 ** 18 : CALGARY_CELLS;
}

/** A power of two in which a program that takes this many cells has room to run. */
export function roomyHeap(loaded: number): number {
  return Math.min(MAX_HEAP, 2 ** Math.ceil(Math.log2(ROOM_TO_RUN * loaded)));
}

export function checkedHeap(heap: number = CALGARY_CELLS): number {
  if (Number.isInteger(heap) && heap >= MIN_HEAP && heap <= MAX_HEAP) return heap;
  return refuse(
    `the heap must be a whole number of cells from ${MIN_HEAP} to ${grouped(MAX_HEAP)}, not ${heap}`,
  );
}

export function load(image: Image, options: LoadOptions = {}): InitialMemory {
  const { args = image.args } = options;
  const heap = checkedHeap(options.heap ?? usualHeap(image));
  const { layout, problem } = layOut(image, args);
  const mailbox = heap - 1;
  if (problem >= mailbox) {
    const what = args.length > 0 ? "with its arguments it needs" : "it needs";
    const needed = problem + 2;
    const { fact, span } = largestPart(image, problem);
    refuse(
      `the program is too large for the heap: ${what} ${counted(needed, "cell")}, and the heap has ${grouped(heap)}`,
      span,
      fact,
      needed > MAX_HEAP
        ? `no heap has more than ${grouped(MAX_HEAP)}`
        : { kind: "larger-heap", cells: roomyHeap(needed) },
    );
  }

  const storage = chipOf(options).storage(heap);
  const freeAfter = (address: number): number => (address + 1 < mailbox ? address + 1 : NIL_ADDRESS);
  const cellAt = (address: number): Cell => layout.at(address);
  const wordAt = (address: number, bank: number): number => {
    if (address > problem && address < mailbox) return bank === 0 ? storage.blank(freeAfter(address)) : 0;
    const cell =
      address < mailbox ? cellAt(address) : { tag: "pair" as const, car: problem, cdr: freeAfter(problem) };
    return storage.encode(cell, cellAt, address)[bank] ?? 0;
  };
  return { size: heap, loaded: problem + 1, symbols: layout.symbols, wordAt };
}

/** Throws a `SecdError` unless the program and its arguments fit in the heap. */
export function checkFits(image: Image, options: LoadOptions = {}): void {
  load(image, options);
}

/** The whole of the initial memory, one hexadecimal word a line, for Verilog's `$readmemh`. */
export function formatReadmemh(image: Image, options: LoadOptions = {}): string {
  return readmemhOf(load(image, options), chipOf(options));
}

/** @internal */
export function readmemhOf({ size, wordAt }: InitialMemory, chip: Chip): string {
  const { bankWidths } = chip.storage(size);
  const line = (address: number): string =>
    bankWidths.map((wordBits, bank) => hexWord({ wordBits }, wordAt(address, bank))).join("");
  return Array.from({ length: size }, (_, address) => `${line(address)}\n`).join("");
}
