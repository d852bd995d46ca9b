/** Lays values out in consecutive cells. Equal atoms share a cell; pairs never do. */
import { type Cell, RESERVED_SYMBOLS } from "../rtl/word.js";
import { type Atom, isAtom, isPair, type Pair, type Value } from "../values/value.js";

export class CellLayout {
  readonly cells: Cell[];
  readonly symbols: string[];
  readonly #atoms = new Map<Atom, number>();

  /** Starts from the reserved cells, or goes on from an earlier layout. */
  constructor(
    cells: readonly Cell[] = RESERVED_SYMBOLS.map((_, value) => ({ tag: "symbol", value })),
    symbols: readonly string[] = RESERVED_SYMBOLS,
  ) {
    this.cells = [...cells];
    this.symbols = [...symbols];
    for (const [address, cell] of cells.entries()) {
      if ("value" in cell) this.#atoms.set(atomIn(cell, symbols), address);
    }
  }

  /** Adds a tree: first its new atoms, then its pairs in reading order. Returns its address. */
  add(root: Value, placed?: (pair: Pair, address: number) => void): number {
    const unseen: Value[] = [root];
    for (let value = unseen.pop(); value !== undefined; value = unseen.pop()) {
      if (isPair(value)) unseen.push(value.cdr, value.car);
      else if (isAtom(value)) this.#atom(value);
    }

    const top = { car: 0, cdr: 0 };
    const work: [Value, typeof top, "car" | "cdr"][] = [[root, top, "car"]];
    for (let next = work.pop(); next; next = work.pop()) {
      const [value, parent, field] = next;
      if (!isPair(value)) {
        if (!isAtom(value)) throw new RangeError("only the chip makes capsules");
        parent[field] = this.#atom(value);
        continue;
      }
      const cell = { tag: "pair" as const, car: 0, cdr: 0 };
      parent[field] = this.append(cell);
      placed?.(value, parent[field]);
      work.push([value.cdr, cell, "cdr"], [value.car, cell, "car"]);
    }
    return top.car;
  }

  append(cell: Cell): number {
    return this.cells.push(cell) - 1;
  }

  #atom(atom: Atom): number {
    let address = this.#atoms.get(atom);
    if (address === undefined) {
      const isNumber = typeof atom === "number";
      address = this.append(
        isNumber ? { tag: "number", value: atom } : { tag: "symbol", value: this.symbols.push(atom) - 1 },
      );
      this.#atoms.set(atom, address);
    }
    return address;
  }
}

export function atomIn(cell: Extract<Cell, { value: number }>, symbols: readonly string[]): Atom {
  return cell.tag === "number" ? cell.value : (symbols[cell.value] ?? `#<symbol ${cell.value}>`);
}
