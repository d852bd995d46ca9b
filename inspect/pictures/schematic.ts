/** A chip's schematic as it is in a run: its diagram asks for signals by name, and these are read from the circuit. */
import { atomIn } from "../../assembler/image/cells.js";
import { printable, shortened } from "../../base/wording.js";
import type { RowText } from "../../microcode/print.js";
import type { Activity, Ref, Schematic, Signals } from "../../rtl/chip.js";
import { type Expr, operandsOf } from "../../rtl/hdl/expr.js";
import { atomInRef, type Cell, RESERVED_SYMBOLS } from "../../rtl/word.js";
import { ReferenceCode } from "../../sim/engines/reference.js";
import type { Heap } from "../../sim/heap.js";

const ATOM_WIDTH = 10;

/** An address is a bare number, so a number that lies in a register or a field is quoted. */
function describe(what: Cell | Ref, symbols: readonly string[]): string {
  const atom = (cell: Extract<Cell, { value: number }>): string =>
    shortened(printable(String(atomIn(cell, symbols))), ATOM_WIDTH);
  if (typeof what !== "number")
    return "car" in what
      ? `${what.tag} ${describe(what.car, symbols)} . ${describe(what.cdr, symbols)}`
      : `${what.tag} ${atom(what)}`;
  if (what >= 0) return RESERVED_SYMBOLS[what] ?? String(what);
  const cell = atomInRef(what);
  return cell.tag === "number" ? `'${atom(cell)}` : atom(cell);
}

function namedIn(roots: readonly Expr[]): Map<string, Expr> {
  const named = new Map<string, Expr>();
  const met = new Set(roots);
  for (const expr of met) {
    if ("name" in expr) named.set(expr.name, expr);
    for (const operand of operandsOf(expr)) met.add(operand);
  }
  return named;
}

export class LiveSchematic {
  readonly schematic: Schematic;
  readonly #registers: readonly string[];
  readonly #code: ReferenceCode;
  readonly #now: ReadonlyMap<string, Expr>;
  readonly #next: ReadonlyMap<string, Expr>;
  readonly #rows: readonly RowText[];

  constructor({ loaded: { bench }, state }: Heap, rows: readonly RowText[]) {
    const { chip, core, firmware } = bench;
    this.#registers = chip.format.registersIn(firmware.rows);
    this.schematic = chip.diagram.draw(this.#registers);
    this.#code = new ReferenceCode(bench, state.layout);
    this.#next = new Map(core.updates.map(({ register, next }) => [register.name, next]));
    this.#now = namedIn([...this.#next.values(), ...core.writes.map(({ data }) => data)]);
    this.#rows = rows;
  }

  activityIn({ loaded: { bench, symbols }, state, storage }: Heap): Activity {
    const probe = (expr: Expr | undefined): number => (expr ? this.#code.probeOf(expr)(state) : 0);
    const signals: Signals = {
      addressBits: storage.addressBits,
      now: (name) => probe(this.#now.get(name)),
      next: (name) => probe(this.#next.get(name)),
      describe: (what) => describe(what, symbols),
      placeOf: (address) => this.#rows[address]?.place ?? "?",
    };
    // A faulty microprogram may go past the end of its control store.
    const row = bench.firmware.rows[state.get(bench.mpc)];
    return row ? bench.chip.diagram.activity(row, signals, this.#registers) : { flows: [], values: {} };
  }
}
