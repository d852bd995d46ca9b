/**
 * The chip contract. A chip is one value, in one folder, and the rest of the program knows only what is here.
 *
 *   microassembly ─ Format ─► rows ─ build ─► Core ─► test bench, engines, Verilog
 *   image ─────── Storage ──► words of memory ─ CellReader ─► printer, views, checks
 *
 * Every chip keeps cells 0, 1 and 2 for itself, has the mailbox in its last cell, and dispatches opcode n to row n.
 */
import type { Collector, CollectorSignals, Guards, Role } from "./collector.js";
import type { Encoding } from "./encoding.js";
import type { Circuit, Expr, Memory, Register } from "./hdl/expr.js";
import type { Cell } from "./word.js";

export interface Chip<Fields extends object = object> {
  readonly name: string;
  readonly format: Format<Fields>;
  /** `last` is the mailbox's address. Given a register for it, the circuit serves every size that has as many address bits. */
  build(rows: readonly Row<Fields>[], cells: number, last?: Expr): Core;
  storage(cells: number): Storage;
  /** The registers that hold the program's values at an allocation: `s`, `e`, `c`, `d` and any others. */
  readonly roots: readonly string[];
  /** A root that holds the top of the stack, in front of `s`. */
  readonly top?: string;
  /** Whether each instruction fetches the next as it works, so that `c` is past the opcode at a dispatch. */
  readonly overlapsFetch: boolean;
  /** Whether the hardware takes new cells by itself, so that no row need declare it. */
  readonly takesCells: boolean;
  /** With no more free cells than this, the collector must work. */
  readonly headroom: number;
  readonly diagram: Diagram;
  /** For microprograms that are older than the collector contract. */
  readonly adapter?: Adapter<Fields>;
}

/* The microinstruction. */

/** Calls, branches and recipes leave dump cells that look alike, so the test bench keeps one of these beside each cell. */
export const NOTES = ["none", "call-frame", "branch-frame", "recipe-frame"] as const;
export type Note = (typeof NOTES)[number];

export const OPCODE_BITS = 8;

/** What a row that waits for the terminal asks of it. Tokens go through the mailbox. */
export const REQUESTS = ["get", "name", "put", "implode", "explode", "more", "halt"] as const;
export type Request = (typeof REQUESTS)[number];

export interface Assertion {
  readonly predicate: string;
  /** The name of the fault that stops the run when the predicate is false. */
  readonly fault: string;
}

/** A chip's own fields, and what a row tells the test bench. */
export type Row<Fields extends object = object> = Fields &
  Role &
  Guards & {
    readonly assertions: readonly Assertion[];
    /** What to note about the cell at the port. */
    readonly note: Note;
    readonly asks?: Request;
  };

/** A place where control may go after a row. */
export type Exit =
  | { readonly kind: "goto"; readonly to: number }
  | { readonly kind: "call"; readonly to: number; readonly back: number; readonly isTrap?: true }
  | { readonly kind: "return" | "dispatch"; readonly to?: undefined };

/** A name or a number, as written. */
export interface Word {
  readonly text: string;
  readonly value: string;
}

/** `driver(operands) -> destination, …   test(operands) target …`, of which any part may be missing. */
export interface Written<Token extends Word> {
  readonly transfers: readonly {
    readonly driver: Token;
    readonly operands: readonly Token[];
    readonly destination?: Token;
  }[];
  readonly controls: readonly {
    readonly test: Token;
    readonly operands: readonly Token[];
    readonly target?: Token;
  }[];
}

/** What the microassembler lends a chip, to read a row with. */
export interface Reading<Token extends Word> {
  readonly address: number;
  addressOf(label: Token | string): number;
  /** Refuses a word that is not one of the names, as not being `what`. */
  oneOf<Name extends string>(names: readonly Name[], word: Token, what: string): Name;
  refuse(message: string, word: Token): never;
}

export interface RowWording {
  readonly transfer: string;
  readonly control: string;
  /** The main source, destination and operation, or "none". */
  readonly read: string;
  readonly write: string;
  readonly alu: string;
}

export interface Format<Fields> {
  readonly returnStackDepth: number;
  readonly predicates: readonly string[];
  /** What a row that dispatches asserts without saying so. */
  readonly atDispatch: readonly Assertion[];
  /** Every register that it can have, and those that it is built with for these rows. */
  readonly registers: readonly string[];
  registersIn(rows: readonly Fields[]): readonly string[];
  /** Whether a row means the same at any address, so that the jump table can hold a routine's first row and save a jump. */
  readonly isRelocatable: boolean;
  read<Token extends Word>(written: Written<Token>, reading: Reading<Token>): Fields;
  print(row: Fields, address: number, labelOf: (address: number) => string): RowWording;
  /** The words of a control store with these rows, in hexadecimal. */
  encode(rows: readonly Fields[]): string[];
  /** The way that a test takes comes first. */
  exits(row: Fields, address: number): Exit[];
  /** Where it turns the port, if it does, and whether it writes there or takes a new cell. A write barrier must come between the two. */
  portUse(row: Fields): {
    readonly aims?: "heap" | "mailbox";
    readonly writes: boolean;
    readonly allocates?: boolean;
    /** If memory is read synchronously: whether the row reads, and whether it uses the words that the last read brought. */
    readonly reads?: boolean;
    readonly usesLatches?: boolean;
  };
  /**
   * Only on a chip that calls the collector's `TRAPS` and keeps its marks, so that no row need do either:
   * what those routines must leave as they found it, and how a row can disturb that.
   */
  readonly keeping?: {
    readonly kept: readonly Kept[];
    /** Each place that the row changes, with the place whose value it takes, if it is such a copy. */
    loads(row: Fields): ReadonlyMap<string, string | undefined>;
  };
}

/** Something that an instruction still needs after a routine has broken into it. */
export interface Kept {
  readonly name: string;
  /** Where it is as the routine starts. It must be in the first as the routine returns. */
  readonly places: readonly [string, ...string[]];
  readonly advice: string;
}

/* The circuit. */

export interface Port {
  /** Together these make a cell, the most significant first. The circuit's `writes` are theirs, in that order. */
  readonly banks: readonly Memory[];
  /** If memory is read synchronously, the register in which each bank's word arrives. */
  readonly latches?: readonly Register[];
  readonly address: Expr;
  readonly reads: Expr;
  /** High when the cell at the address must exist. A read ahead of need may go anywhere. */
  readonly needsCell: Expr;
  /** If some writes leave a cell's marks alone: when, and what the last bank is given before its RAM masks those bits. */
  readonly markMask?: { readonly keeps: Expr; readonly data: Expr };
}

/** What the test bench knows, for predicates to use. */
export interface Knowledge {
  isNoted(address: Expr, note: Note): Expr;
  isOpcode(code: Expr): Expr;
}

/** How to take a value apart, for the Verilog test bench. `tag` is as in `TAG`. */
export interface Parts {
  readonly tag: Expr;
  readonly payload: Expr;
  readonly car: Expr;
  readonly cdr: Expr;
}

export interface Core extends Circuit {
  readonly cells: number;
  readonly mpc: Register;
  readonly nextMpc: Expr;
  /** High when the row's test is. */
  readonly taken: Expr;
  /** The return stack, and any other register whose value follows from the path through the rows. */
  readonly context: readonly Register[];
  /** The low bits of each hold an address, when it points to a cell. */
  readonly registers: Readonly<Record<string, Register>>;
  readonly port: Port;
  /** The signal that a trace shows. It is the wire named `bus`. */
  readonly bus: Expr;
  /** High in the clock that goes to an instruction's row of the jump table, when `c` is on its opcode. */
  readonly dispatches: Expr;
  /** High when the row is put off for one of the collector's `TRAPS`, and so does nothing. Missing if no row can be. */
  readonly trapped?: Expr;
  /** High when the hardware itself takes a new cell, at the port's address. */
  readonly allocates?: Expr;
  /** By the name of a wire that holds a field of the row: the name of each code. */
  readonly codes: ReadonlyMap<string, readonly string[]>;
  /** What waveforms show, beside the registers. */
  readonly waves: Readonly<Record<string, Expr>>;
  /** Each name in `Format.predicates`, among which is `opcode`. */
  predicates(knowledge: Knowledge): Record<string, Expr>;
  /** What a failed predicate was looking at. `Storage.suspected` reads it. */
  readonly suspect: Expr;
  /** The parts of a value that is as wide as `s`. */
  partsOf(value: Expr): Parts;
  /** On a chip that can have a read barrier: the value, or the forwarding pointer in its cell. */
  forwarded?(value: Expr): Expr;
  /** Only a proof asks for this. */
  encoding(): Encoding;
}

/* Memory. */

/** What a register or a field of a cell holds: an address or, if negative, an atom that needs no cell. */
export type Ref = number;

export interface Words {
  get(address: number): number;
  set(address: number, word: number): void;
}

export const FIELD_BIT = 1;
export const MARK_BIT = 2;

/** Each of these is called for every cell of a large heap. */
export interface CellReader {
  /** As in `TAG`. */
  tagAt(address: number): number;
  /** Of a pair or a capsule. */
  car(address: number): Ref;
  cdr(address: number): Ref;
  /** A number's value, or a symbol's number. */
  atomAt(address: number): number;
  /** The collector's `MARK_BIT` and `FIELD_BIT`. */
  bitsAt(address: number): number;
}

export interface Storage {
  readonly addressBits: number;
  readonly bankWidths: readonly number[];
  /** A word for each bank. `cellAt` gives the cells that it points to. */
  encode(cell: Cell, cellAt: (address: number) => Cell, address: number): number[];
  /** What a register holds, to stand for that cell. */
  pointerTo(address: number, cell: Cell): number;
  /** The first bank's word in a cell that has never been used. `next` is the next such cell, or 0. */
  blank(next: number): number;
  /** A word of the last bank, with the mark bit set. */
  marked(word: number): number;
  reader(banks: readonly Words[]): CellReader;
  /** What a register's value stands for. Undefined if it is empty. */
  refIn(value: number): Ref | undefined;
  suspected(value: number): Cell | Ref;
}

/* For people. */

/** A chip's schematic, and what moves in it in a clock. */
export interface Diagram {
  /** With only these of `Format.registers`. */
  draw(registers: readonly string[]): Schematic;
  activity(row: object, signals: Signals, registers: readonly string[]): Activity;
}

export type Point = readonly [x: number, y: number];

export interface Part {
  /** A register's is its name. */
  readonly id: string;
  readonly label: string;
  /** A `port` is a line of text inside a unit. A multiplexer and an ALU narrow towards their output. */
  readonly shape: "register" | "unit" | "port" | "alu" | "mux-left" | "mux-right" | "mux-up";
  readonly box: readonly [x: number, y: number, width: number, height: number];
  /** A sentence. */
  readonly help: string;
}

export interface Wire {
  readonly path: readonly Point[];
  /** One of no kind has an arrow at its end. A `rail` has none, and a `tap` has one at each. */
  readonly kind?: "bus" | "rail" | "tap" | "control";
  /** It is written at the start of the path. */
  readonly name?: string;
}

export interface Schematic {
  readonly size: readonly [width: number, height: number];
  readonly parts: readonly Part[];
  readonly wires: readonly Wire[];
  /** What to call the register or signal that addresses memory. */
  readonly addressName: string;
}

/** The circuit in the coming clock. */
export interface Signals {
  readonly addressBits: number;
  /** A register or a wire, by its name in the circuit. */
  now(name: string): number;
  /** What a register will hold after the clock. */
  next(name: string): number;
  /** In words and decimal numbers, as in `pair 11 . 23` or `NIL`. */
  describe(what: Cell | Ref): string;
  /** The label of a row of the control store. */
  placeOf(address: number): string;
}

/** A value on its way from one part to another. */
export interface Flow {
  readonly from: string;
  readonly to: string;
  readonly path: readonly Point[];
  /** The value, and the middle of the place to write it. */
  readonly label?: { readonly text: string; readonly at: Point };
}

export interface Activity {
  readonly flows: readonly Flow[];
  /** What the parts show, by their ids. */
  readonly values: Readonly<Record<string, string>>;
}

export interface Adapter<Fields extends object> {
  /** Whether its rules cover a collector that is declared like this. */
  covers(collector: Collector): boolean;
  /** Whether its rules take the row for the start of a collection. */
  startsCollection(row: Fields): boolean;
  adapt(rows: readonly Row<Fields>[], name: string): { rows: Row<Fields>[]; collector: Collector };
  signals(core: Core, rows: readonly Row<Fields>[]): CollectorSignals;
}
