/** A circuit and the code generated for it, which runs of the same shape share. */

import { CLASSIC_SET, type InstructionSet } from "../assembler/instructions/classic.js";
import { TYPED_SET } from "../assembler/instructions/typed.js";
import { assembledMicrocode } from "../microcode/built-in.js";
import { CATALOGUES, type Catalogue } from "../microcode/catalogue.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { chipNamed } from "../rtl/chips.js";
import { all, type Expr, not, type Register, register, update } from "../rtl/hdl/expr.js";
import type { Sequenced } from "../rtl/hdl/sequenced.js";
import { buildTestBench } from "../rtl/test-bench/bench.js";
import { type Instrument, type Instrumented, withInstruments } from "../rtl/test-bench/instruments.js";
import { formatFor, MAX_ADDRESS_BITS, MIN_ADDRESS_BITS } from "../rtl/word.js";
import { RegionCache } from "./engines/fast/cache.js";
import { packRegions, ReadyRegions, reachableRegions } from "./engines/fast/ready.js";
import type { Ends } from "./engines/fast/template.js";
import { zonesWhere } from "./engines/fast/zones.js";
import { ReferenceCode } from "./engines/reference.js";
import { StateLayout } from "./engines/state.js";
import { REGIONS } from "./regions.stored.generated.js";

export interface Shape {
  readonly microprogram: Microprogram;
  readonly set: InstructionSet;
  readonly cells: number;
  readonly wrap: boolean;
  readonly instruments: readonly Instrument[];
}

export interface Generated {
  readonly circuit: Sequenced;
  readonly code: ReferenceCode;
  readonly regions: RegionCache;
  /** The zones that a run must stop at, which the regions do not know of. */
  readonly closed: ReadonlySet<number>;
}

/** The instruction sets and the instruments for which the build generates regions. */
const READY_SETS: readonly InstructionSet[] = [CLASSIC_SET, TYPED_SET];
const READY_INSTRUMENTS: readonly Instrument[] = ["profiler", "cache"];

/** The ranges of address bits within which a chip's code is the same but for its numbers: with words of up to 32 bits, and with longer. */
function familiesOf({ chip }: Microprogram): Ends[] {
  const isShort = (bits: number): boolean => Math.max(...chipNamed(chip).storage(2 ** bits).bankWidths) <= 32;
  let last = MIN_ADDRESS_BITS;
  while (last < MAX_ADDRESS_BITS && isShort(last + 1)) last++;
  const short: Ends = [MIN_ADDRESS_BITS, last];
  return last < MAX_ADDRESS_BITS ? [short, [last + 1, MAX_ADDRESS_BITS]] : [short];
}

/** Tells apart all families of the built-in microprograms. A user's has no name, whatever its file is called. */
function nameOf({ microprogram, set, cells, wrap, instruments }: Shape): string {
  const { name, collector } = microprogram;
  if (microprogram !== assembledMicrocode(name, collector.name)) return "";
  const family = familiesOf(microprogram).find(([, widest]) => cells <= 2 ** widest);
  return [name, collector.name, READY_SETS.indexOf(set), family, wrap, ...instruments].join(" ");
}

export class Design {
  readonly shape: Shape;
  readonly bench: Instrumented;
  /** Each run sets this to its mailbox's address, and that is all that the circuit knows of the heap's size. */
  readonly last: Register;
  readonly layout: StateLayout;
  readonly ready?: ReadyRegions;
  readonly plain: Generated;
  readonly #trapping = new WeakMap<Expr, Generated>();

  constructor(shape: Shape) {
    const { microprogram, set, cells, wrap, instruments } = shape;
    const { addressBits } = formatFor(cells);
    // Code made at run time must not get into the other dialect's routines, which trust the type checker.
    const opcodes = microprogram.opcodes.filter((opcode) => set.withOpcode(opcode));
    const last = register("last_address", addressBits);
    const bare = buildTestBench({ ...microprogram, opcodes }, cells, wrap, last);
    this.shape = shape;
    this.last = last;
    this.bench = withInstruments({ ...bare, updates: [...bare.updates, update(last, last)] }, instruments);
    this.layout = new StateLayout(this.bench);
    const circuit = stoppingAt(this.bench.pauseLog.isFull, this.bench);
    const packed = REGIONS.get(nameOf(shape));
    this.ready = packed === undefined ? undefined : new ReadyRegions(packed, addressBits);
    this.plain = this.#generated(circuit, new RegionCache(circuit, this.layout, this.ready));
  }

  /** The same circuit, with one more check: that `trap` is low. So both engines stop where it goes high. */
  trapping(trap: Expr): Generated {
    let generated = this.#trapping.get(trap);
    if (generated) return generated;
    const circuit = stoppingAt(trap, this.plain.circuit);
    const closed = zonesWhere(trap, circuit);
    const regions = closed ? this.plain.regions : new RegionCache(circuit, this.layout);
    generated = this.#generated(circuit, regions, closed);
    this.#trapping.set(trap, generated);
    return generated;
  }

  #generated(circuit: Sequenced, regions: RegionCache, closed: ReadonlySet<number> = new Set()): Generated {
    return { circuit, code: new ReferenceCode(circuit, this.layout), regions, closed };
  }
}

function stoppingAt(trap: Expr, circuit: Sequenced): Sequenced {
  return { ...circuit, holds: all(not(trap), circuit.holds) };
}

/** The size that stands for all with as many address bits. A user's microprogram is checked for addresses past the end, if there are any. */
function standInFor({ microprogram, cells }: Shape): number {
  const most = 2 ** formatFor(cells).addressBits;
  return microprogram.trusted || cells === most ? most : most - 1;
}

const DESIGNS_KEPT = 8;
const recent: Design[] = [];

/** Generating code costs far more than a short run, so the last few designs are kept. The design's `cells` may not be those asked for. */
export function designFor(asked: Shape): Design {
  const shape = { ...asked, cells: standInFor(asked) };
  const isSame = ({ microprogram, set, cells, wrap, instruments }: Shape): boolean =>
    microprogram === shape.microprogram &&
    set === shape.set &&
    cells === shape.cells &&
    wrap === shape.wrap &&
    `${instruments}` === `${shape.instruments}`;
  const kept = recent.find((design) => isSame(design.shape));
  if (kept) return kept;
  const design = new Design(shape);
  if (recent.push(design) > DESIGNS_KEPT) recent.shift();
  return design;
}

type AnySize = Omit<Shape, "cells">;

/** Each microprogram as a run with no options has it. The chip's own also comes with each collector, and with each ready instrument, for classic code. */
function readyShapes({ microprograms, collectors }: Catalogue): AnySize[] {
  const plain = (microprogram: Microprogram): AnySize => ({
    microprogram,
    set: CLASSIC_SET,
    wrap: false,
    instruments: [],
  });
  const usual = microprograms.flatMap((name) => assembledMicrocode(name) ?? []).map(plain);
  const exchanged = collectors
    .flatMap((collector) => assembledMicrocode(microprograms[0], collector) ?? [])
    .filter((microprogram) => microprogram !== usual[0]?.microprogram);
  return [
    ...READY_SETS.flatMap((set) => usual.map((shape) => ({ ...shape, set }))),
    ...exchanged.map(plain),
    ...usual
      .slice(0, 1)
      .flatMap((shape) => READY_INSTRUMENTS.map((one) => ({ ...shape, instruments: [one] }))),
  ];
}

/** For the build. */
export function readyRegions(): [name: string, packed: string][] {
  return [...CATALOGUES.values()].flatMap(readyShapes).flatMap((shape) =>
    familiesOf(shape.microprogram).map((widths): [string, string] => [
      nameOf({ ...shape, cells: 2 ** widths[0] }),
      packRegions(widths, (bits) => {
        const { plain, layout } = new Design({ ...shape, cells: 2 ** bits });
        return reachableRegions(plain.circuit, layout, shape.microprogram.start);
      }),
    ]),
  );
}
