/**
 * Gives each cell of the graph a slot in a grid, which it keeps until the picture has become another, or a tangle.
 * A new list goes in a row, as near as it can to the ideal: a cdr just to the right, and a car just below.
 */
import type { Graph, GraphCell, Pointer } from "../../../inspect/heap/graph.js";

export interface Slot {
  readonly column: number;
  readonly row: number;
}

export interface Grid {
  readonly columns: number;
  readonly rows: number;
}

export interface Placement extends Grid {
  /** By identity. */
  readonly slots: ReadonlyMap<number, Slot>;
  /** The roots are to the left of column 0. */
  readonly rootRows: readonly number[];
  readonly scene: number;
  /** For how many more pictures it may be a tangle. */
  readonly respite: number;
}

/** With less of the picture left than this, it is laid out afresh. */
const LEAST_KEPT = 0.4;
/** A picture is a tangle when it costs this many times what a fresh one would, and a little more for each cell. */
const MOST_TANGLE = 1.5;
const TANGLE_ALLOWED = 0.6;
/** A tangle that is laid out afresh is then left alone for this many pictures, unless it has only a few cells. */
const RESPITE = 12;
const FEW_CELLS = 6;
/** A root's text that is longer than this runs into the grid. */
const ROOT_LETTERS = 5;
/** A list that will be pushed on ends this many slots from the right, to leave the rest before it. */
const SLACK = 1;
/** In rows. */
const LEAST_ROOT_GAP = 0.5;
const CAR = 0;
const CDR = 1;
const COSTS = {
  /** An arrow that cannot go straight, and one that must go up. */
  bend: 2.5,
  upwards: 1,
  /** For an arrow to or from a cell that is shared, as a part of what any other costs. */
  shared: 0.3,
  /** For each row that a cell is outside its root's band, and that a root's own cell is from the root. */
  astray: 2,
  rootRow: 1.2,
  column: 0.2,
  crowding: 2.5,
  broken: 8,
} as const;

/** Each root has a band of rows by its share, and stands at the top of that. */
function rootRowsOf({ roots }: Graph, rows: number): number[] {
  const total = roots.reduce((sum, { share = 0 }) => sum + share, 0);
  let [above, last] = [0, -LEAST_ROOT_GAP];
  return roots.map(({ share }) => {
    last = Math.max(last + LEAST_ROOT_GAP, share === undefined ? 0 : Math.floor((rows * above) / total));
    above += share ?? 0;
    return last;
  });
}

function linkCost(from: Slot, field: number, to: Slot): number {
  const [across, down] = [to.column - from.column, to.row - from.row];
  const [along, aside] = field === CAR ? [down, across] : [across, down];
  const length = Math.abs(across) + Math.abs(down) - 1;
  if (aside === 0 && along > 0) return length;
  return COSTS.bend + length + (down < 0 ? COSTS.upwards : 0);
}

class Placer {
  readonly slots = new Map<number, Slot>();
  readonly rootRows: number[];
  readonly #graph: Graph;
  readonly #grid: Grid;
  readonly #cells: ReadonlyMap<number, GraphCell>;
  readonly #taken = new Set<number>();
  /** In the order that they are to be placed: each cell with the root that it belongs to, and the cell that leads to it from there. */
  readonly #tree = new Map<number, { readonly root?: number; readonly parent?: number }>();

  constructor(graph: Graph, grid: Grid) {
    const { roots, cells } = graph;
    this.#graph = graph;
    this.#grid = grid;
    this.#cells = new Map(cells.filter(({ change }) => change !== "dropped").map((cell) => [cell.id, cell]));
    this.rootRows = rootRowsOf(graph, grid.rows);
    for (const [at, { pointer }] of roots.entries())
      if ((pointer.text?.length ?? 0) > ROOT_LETTERS)
        for (const column of [0, 1])
          this.#taken.add(this.#indexOf({ column, row: Math.round(this.rootRows[at] ?? 0) }));
    for (const [root, { pointer, share }] of roots.entries())
      if (pointer.to !== undefined && share !== undefined) this.#tree.set(pointer.to, { root });
    // What two roots share belongs with the one that has more room.
    for (const { pointer, share } of roots.toSorted((one, other) => (other.share ?? 0) - (one.share ?? 0)))
      if (pointer.to !== undefined && share !== undefined) this.#grow(pointer.to);
    const children = new Set(cells.flatMap(({ fields }) => fields.map(({ to }) => to)));
    const ids = [...this.#cells.keys()];
    // Then what no root in the picture leads to, from the top of each part down.
    for (const id of [...ids.filter((other) => !children.has(other)), ...ids]) {
      if (this.#tree.has(id)) continue;
      this.#tree.set(id, {});
      this.#grow(id);
    }
  }

  keep(id: number, slot: Slot | undefined): void {
    if (!slot || !this.#isFree(slot)) return;
    this.slots.set(id, slot);
    this.#taken.add(this.#indexOf(slot));
  }

  placeTheRest(): void {
    for (const id of this.#tree.keys()) if (!this.slots.has(id)) this.#placeList(id);
  }

  /** What all the arrows cost, and the cells that are out of their bands. */
  get tangle(): number {
    let sum = 0;
    for (const [id, from] of this.slots) {
      sum += this.#graph.isGrowing ? this.#rowsAstray(id, from) * COSTS.astray : 0;
      for (const [field, { to }] of (this.#cells.get(id)?.fields ?? []).entries()) {
        const target = this.slots.get(to ?? -1);
        if (target) sum += this.#weightOf(id, to) * linkCost(from, field, target);
      }
    }
    return sum;
  }

  #rowsAstray(id: number, { row }: Slot): number {
    const { root } = this.#tree.get(id) ?? {};
    const [top, bottom] = root === undefined ? [row, row] : this.#bandOf(root);
    return Math.max(0, top - row, row - bottom);
  }

  #weightOf(from: number, to: number | undefined): number {
    return this.#tree.get(to ?? -1)?.parent === from ? 1 : COSTS.shared;
  }

  #grow(first: number): void {
    const waiting = [first];
    for (const parent of waiting)
      for (const { to } of this.#cells.get(parent)?.fields ?? []) {
        if (to === undefined || this.#tree.has(to)) continue;
        this.#tree.set(to, { root: this.#homeOf(to) ?? this.#tree.get(parent)?.root, parent });
        waiting.push(to);
      }
  }

  /** The root whose band a cell is of, wherever it is reached from. */
  #homeOf(id: number): number | undefined {
    const at = this.#graph.roots.findIndex(({ name }) => name === this.#cells.get(id)?.home);
    return at < 0 ? undefined : at;
  }

  #bandOf(root: number): [top: number, bottom: number] {
    const top = Math.floor(this.rootRows[root] ?? 0);
    const next = this.#graph.roots.findIndex(
      ({ share }, at) => at > root && share !== undefined && (this.rootRows[at] ?? 0) >= top + 1,
    );
    return [top, next < 0 ? this.#grid.rows - 1 : Math.floor(this.rootRows[next] ?? 0) - 1];
  }

  #indexOf({ column, row }: Slot): number {
    return row * this.#grid.columns + column;
  }

  #isFree(slot: Slot): boolean {
    return (
      slot.column < this.#grid.columns && slot.row < this.#grid.rows && !this.#taken.has(this.#indexOf(slot))
    );
  }

  #isWaiting(pointer: Pointer | undefined): pointer is Pointer & { to: number } {
    return pointer?.to !== undefined && this.#cells.has(pointer.to) && !this.slots.has(pointer.to);
  }

  /** The cell, and as many of those that follow it by cdrs as go well in the same row. */
  #placeList(first: number): void {
    const list = [first];
    for (const id of list) {
      const cdr = this.#cells.get(id)?.fields[CDR];
      const next = this.#tree.get(cdr?.to ?? -1);
      if (this.#isWaiting(cdr) && next?.parent === id && next.root === this.#tree.get(id)?.root)
        list.push(cdr.to);
    }
    const costs = list.slice(0, this.#grid.columns).map((id) => this.#costFor(id));
    const start =
      this.#graph.isGrowing && this.#tree.get(first)?.parent === undefined
        ? Math.max(0, this.#grid.columns - SLACK - list.length)
        : 0;
    let best = { cost: Number.POSITIVE_INFINITY, column: 0, row: 0, length: 0 };
    for (let row = 0; row < this.#grid.rows; row++)
      for (let column = 0; column < this.#grid.columns; column++) {
        let [cost, length] = [COSTS.column * Math.abs(column - start), 0];
        for (; length < costs.length && this.#isFree({ column: column + length, row }); length++)
          cost += costs[length]?.({ column: column + length, row }) ?? 0;
        if (length < costs.length) cost += COSTS.broken * (1 + costs.length - length);
        if (length > 0 && cost < best.cost) best = { cost, column, row, length };
      }
    for (const [at, id] of list.slice(0, best.length).entries())
      this.keep(id, { column: best.column + at, row: best.row });
  }

  /** What it would cost to put the cell in a slot, given the cells that have theirs. */
  #costFor(id: number): (slot: Slot) => number {
    const { fields = [] } = this.#cells.get(id) ?? {};
    const terms: ((slot: Slot) => number)[] = [];
    const { root, parent } = this.#tree.get(id) ?? {};
    terms.push((slot) => COSTS.astray * this.#rowsAstray(id, slot));
    // A cell that no root leads to goes out of the way, to the right.
    if (parent === undefined)
      terms.push(({ column, row }) =>
        root === undefined ? -column / 2 : COSTS.rootRow * Math.abs(row - this.#bandOf(root)[0]),
      );
    for (const [field, { to }] of fields.entries()) {
      const target = this.slots.get(to ?? -1);
      if (target) terms.push((slot) => this.#weightOf(id, to) * linkCost(slot, field, target));
    }
    const wanted = new Set<number>();
    for (const [other, from] of this.slots)
      for (const [field, pointer] of (this.#cells.get(other)?.fields ?? []).entries())
        if (pointer.to === id) terms.push((slot) => this.#weightOf(other, id) * linkCost(from, field, slot));
        else if (field === CAR && this.#isWaiting(pointer))
          wanted.add(this.#indexOf({ ...from, row: from.row + 1 }));
    // It should not take the slot that another's car wants, nor leave its own car without one.
    terms.push((slot) => (wanted.has(this.#indexOf(slot)) ? COSTS.crowding : 0));
    if (this.#isWaiting(fields[CAR]))
      terms.push((slot) => (this.#isFree({ ...slot, row: slot.row + 1 }) ? 0 : COSTS.crowding));
    return (slot) => terms.reduce((sum, term) => sum + term(slot), 0);
  }
}

function placed(graph: Graph, grid: Grid, kept: Placement["slots"] | undefined): Placer {
  const placer = new Placer(graph, grid);
  for (const { id, change } of graph.cells) if (change !== "dropped") placer.keep(id, kept?.get(id));
  placer.placeTheRest();
  // A cell that has just been dropped is shown only if no other has taken its slot.
  for (const { id, change } of graph.cells) if (change === "dropped") placer.keep(id, kept?.get(id));
  return placer;
}

export function place(graph: Graph, grid: Grid, before?: Placement): Placement {
  const { scene, cells } = graph;
  const known = cells.filter(({ id }) => before?.slots.has(id)).length;
  const isAlike =
    before?.scene === scene &&
    before.columns === grid.columns &&
    before.rows === grid.rows &&
    known >= LEAST_KEPT * before.slots.size;
  const fresh = placed(graph, grid, undefined);
  const kept = isAlike ? placed(graph, grid, before.slots) : fresh;
  const respite = isAlike ? Math.max(0, before.respite - 1) : 0;
  const isTangled = respite === 0 && kept.tangle > MOST_TANGLE * fresh.tangle + TANGLE_ALLOWED * cells.length;
  const { slots, rootRows } = isTangled ? fresh : kept;
  return {
    ...grid,
    slots,
    rootRows,
    scene,
    respite: isTangled && cells.length > FEW_CELLS ? RESPITE : respite,
  };
}
