/** Checks what a pause has done, against an independent trace of the heap. */
import { describeCell } from "../../assembler/print/listing.js";
import { counted } from "../../base/wording.js";
import { rowName } from "../../microcode/print.js";
import { FIELD_BIT, MARK_BIT } from "../../rtl/chip.js";
import type { Heap } from "../heap.js";
import type { Complaint } from "../observer.js";
import type { ChipState, Simulation } from "../simulation.js";
import { findMove, lastToChange } from "./blame.js";
import { cellName, type Difference, GraphComparison } from "./graphs.js";
import { findStale } from "./invariants.js";
import { collectorOf, extentOf, forEachFree, forEachReserved, rootsOf, USE, usesOf } from "./liveness.js";

/** How a cell is spoken for, if not as a cell in use. */
const [FREE, RESERVED] = [1, 2];

/** What a collection keeps its cells from: the roots and, if it frees only one space, every cell in use outside that. */
export function anchorsOf(heap: Heap, onlySpace: string | undefined): number[] {
  const roots = rootsOf(heap);
  const space = collectorOf(heap).spaces.find(({ name }) => name === onlySpace);
  if (space) {
    const [from, to] = extentOf(heap, space);
    for (const [address, use] of usesOf(heap).entries())
      if (use <= USE.live && (address < from || address >= to)) roots.push(address);
  }
  return roots;
}

export class PauseCheck {
  readonly #simulation: Simulation;
  readonly #start: ChipState;
  readonly #before: Heap;
  readonly #now: Heap;
  readonly #graphs: GraphComparison;
  readonly #claims: Uint8Array;
  readonly #reached: Uint8Array;
  #hasStart = false;

  constructor(simulation: Simulation) {
    this.#simulation = simulation;
    this.#start = simulation.spare().state;
    this.#before = simulation.heap(this.#start);
    this.#now = simulation.heap();
    this.#graphs = new GraphComparison(this.#before, this.#now);
    this.#claims = new Uint8Array(this.#now.size);
    this.#reached = new Uint8Array(this.#now.size);
  }

  /** Call it as the pause starts, or before the collector has changed anything. Later calls do nothing. */
  begin(): void {
    if (!this.#hasStart) this.#start.copyFrom(this.#simulation.state);
    this.#hasStart = true;
  }

  get hasBegun(): boolean {
    return this.#hasStart;
  }

  /** Call it when the pause has ended. Without `isTidy`, only what can harm the program is wrong. */
  end(isTidy: boolean, mostKept: number | undefined): Complaint | undefined {
    const complaint =
      this.#checkClaims() ??
      this.#checkGraph() ??
      this.#checkLive(isTidy) ??
      this.#checkForwarding() ??
      (isTidy ? this.#checkKept(mostKept) : undefined);
    this.#hasStart = false;
    return complaint;
  }

  #checkClaims(): Complaint | undefined {
    const now = this.#now;
    const claims = this.#claims.fill(0);
    let wrong: number | undefined;
    forEachReserved(now, (address) => {
      claims[address] = RESERVED;
    });
    forEachFree(now, (address) => {
      if (claims[address] !== 0 || address === now.size - 1) wrong ??= address;
      claims[address] = FREE;
    });
    return wrong === undefined
      ? undefined
      : this.#about(wrong, "is free twice, or is free and is not the collector's to give");
  }

  #checkGraph(): Complaint | undefined {
    const difference = this.#hasStart ? this.#graphs.compare("identity") : undefined;
    return (
      difference &&
      ((this.#graphs.compare("shape") ? undefined : this.#undeclaredMove()) ?? this.#explain(difference))
    );
  }

  #undeclaredMove(): Complaint | undefined {
    const { stray } = this.#graphs;
    const move = stray && findMove(this.#simulation, this.#start, stray.was, stray.now);
    if (!move) return undefined;
    return {
      message: `${cellName(stray.was)} moves to ${cellName(stray.now)}, but the collector does not declare that`,
      row: move.row,
      notes: [
        `add \`.moves ${move.register}\` at the end of ${rowName(this.#simulation.microprogram, move.row)}, which writes the copy`,
      ],
    };
  }

  #explain({ kind, holder, was, now }: Difference): Complaint {
    const [before, after] = [this.#before, this.#now];
    const place = !holder ? now : "register" in holder ? holder.register : holder.now;
    if (typeof place === "number" && this.#claims[place] !== 0) return this.#lost(place);
    if (kind === "contents" || !holder) {
      const [from, to] = [before.cellAt(was), after.cellAt(now)].map((cell) =>
        describeCell(cell, after.loaded.symbols),
      );
      return this.#about(now, `is reachable, but changed from ${from} to ${to}`);
    }
    const pointer =
      "register" in holder ? holder.register.toUpperCase() : `the ${holder.field} of ${cellName(holder.now)}`;
    if (was === now)
      return this.#blaming(
        place,
        `${pointer} still points to ${cellName(was)}, from which the cell has gone`,
      );
    const change = `from ${cellName(was, before)} to ${cellName(now, after)}, which is not its copy`;
    if ("register" in holder) return this.#blaming(place, `${pointer} changed ${change}`);
    return this.#about(holder.now, `is reachable, but changed: its ${holder.field} went ${change}`);
  }

  #checkLive(isTidy: boolean): Complaint | undefined {
    const now = this.#now;
    const { marks } = collectorOf(this.#now);
    const [from, to] = marks ? extentOf(now, marks) : [0, 0];
    let [lost, untidy]: (number | undefined)[] = [];
    now.trace(rootsOf(now), this.#reached.fill(0), (address) => {
      if (this.#claims[address] !== 0) lost ??= address;
      if (now.collectorBits(address) & ~(address >= from && address < to ? MARK_BIT : 0)) untidy ??= address;
    });
    if (lost !== undefined) return this.#lost(lost);
    if (untidy === undefined || !isTidy) return undefined;
    const bit = now.collectorBits(untidy) & FIELD_BIT ? "field" : "mark";
    return this.#about(untidy, `has its ${bit} bit left set`);
  }

  #checkForwarding(): Complaint | undefined {
    const stale = findStale(this.#now);
    return stale && this.#blaming(stale.place, stale.problem);
  }

  /** An instruction needs its cells side by side, unless the hardware can go from run to run. So a shorter run is of no use. */
  #cellsInShortRuns(): number {
    const { chip, firmware } = this.#simulation.bench;
    const isScattered = firmware.collector.free.some(({ kind }) => kind !== "range");
    if (!isScattered || firmware.rows.some(({ traps }) => traps?.["next-run"])) return 0;
    let [count, length] = [0, 0];
    for (let address = 0; address < this.#now.size; address++) {
      const isDead = !this.#reached[address] && address < this.#now.size - 1;
      if (!isDead && length <= chip.headroom) count += length;
      // A free cell shows that the run is one that could be used.
      length = !isDead ? 0 : this.#claims[address] === 0 ? length + 1 : Number.POSITIVE_INFINITY;
    }
    return count;
  }

  #checkKept(mostKept: number | undefined): Complaint | undefined {
    if (mostKept === undefined) return undefined;
    let [kept, example] = [-this.#cellsInShortRuns(), 0];
    for (let address = 0; address < this.#now.size - 1; address++) {
      if (this.#claims[address] !== 0) continue;
      kept++;
      if (!this.#reached[address]) example = address;
    }
    if (kept <= mostKept) return undefined;
    const excess = counted(kept - mostKept, "cell");
    return this.#about(example, `is unreachable, but is not free: ${excess} too many stayed`);
  }

  #lost(address: number): Complaint {
    if (this.#claims[address] === FREE) return this.#about(address, "is reachable, but was freed");
    const root = this.#simulation.bench.chip.roots.find((name) => this.#now.register(name) === address);
    const from = root ? ` from ${root.toUpperCase()}` : "";
    return this.#about(address, `is reachable${from}, but was left behind, outside the spaces in use`);
  }

  #about(address: number, what: string): Complaint {
    return this.#blaming(address, `${cellName(address)} ${what}`);
  }

  #blaming(place: number | string, message: string): Complaint {
    if (!this.#hasStart) return { message };
    const row = lastToChange(this.#simulation, this.#start, place);
    const name = typeof place === "number" ? cellName(place) : place.toUpperCase();
    const note =
      row === undefined
        ? `no row of this pause changed ${name}`
        : `${name} was last changed by ${rowName(this.#simulation.microprogram, row)}`;
    return { message, row, notes: [note] };
  }
}
