/** The part of WebAssembly's binary format that one function over one imported memory needs. */

export type WasmType = "i32" | "i64";

const TYPE_CODES: Readonly<Record<WasmType, number>> = { i32: 0x7f, i64: 0x7e };

// biome-ignore format: a table
const PLAIN_OPS = {
  block: 0x02, loop: 0x03, if: 0x04, end: 0x0b, br: 0x0c, br_if: 0x0d, br_table: 0x0e, select: 0x1b,
  "local.get": 0x20, "local.set": 0x21, wrap: 0xa7, extend_s: 0xac, extend_u: 0xad,
} as const;

/** The codes for i32 and for i64. */
// biome-ignore format: a table
const TYPED_OPS = {
  const: [0x41, 0x42], eqz: [0x45, 0x50], eq: [0x46, 0x51], lt_u: [0x49, 0x54], le_u: [0x4d, 0x58], le_s: [0x4c, 0x57],
  add: [0x6a, 0x7c], sub: [0x6b, 0x7d], mul: [0x6c, 0x7e], div: [0x6d, 0x7f], rem: [0x6f, 0x81],
  and: [0x71, 0x83], or: [0x72, 0x84], shl: [0x74, 0x86], shr_s: [0x75, 0x87], shr_u: [0x76, 0x88],
} as const;

const ACCESS_OPS = { load: { 1: 0x2d, 4: 0x28, 8: 0x29 }, store: { 1: 0x3a, 4: 0x36, 8: 0x37 } } as const;
const DOUBLE_OPS = { load: 0x2b, store: 0x39, add: 0xa0, fromI32: 0xb7 } as const;
const TABLE_OPS = { call: 0x11, get: 0x25, isNull: 0xd1 } as const;
const NO_RESULT = 0x40;

/** LEB128. `signBit` is the bit that a reader would take as the sign, or 0x80 for an unsigned reader. */
function pushInteger(bytes: number[], value: number, signBit: 0x40 | 0x80): void {
  let rest = value;
  while (rest >= signBit || rest < -signBit) {
    bytes.push((rest & 0x7f) | 0x80);
    rest = Math.floor(rest / 128);
  }
  bytes.push(rest & 0x7f);
}

/** `more` bytes are to follow the content. */
function sized(content: readonly number[], more = 0): number[] {
  const bytes: number[] = [];
  pushInteger(bytes, content.length + more, 0x80);
  return bytes.concat(content);
}

function name(text: string): number[] {
  return sized(Array.from(text, (character) => character.charCodeAt(0)));
}

/** A number in the code: how far to shift, where a memory lies, or any other constant, as an i32 or an i64. */
export interface Figure {
  readonly kind: "shift" | "offset" | WasmType;
  readonly value: number;
}

export function bytesOf({ kind, value }: Figure, bytes: number[] = []): number[] {
  pushInteger(bytes, kind === "i32" ? value | 0 : value, kind === "offset" ? 0x80 : 0x40);
  return bytes;
}

export type Span = readonly [start: number, end: number];

/** A function's variables and code. */
export interface Body {
  readonly bytes: Uint8Array;
  readonly figures: readonly (Figure & { readonly span: Span })[];
  /** The jumps of its last switch, if each is a byte: one for each index from 0, and then that for any other. */
  readonly jumps?: Span;
}

export class WasmCode {
  readonly #bytes: number[] = [];
  readonly #figures: (Figure & { readonly span: Span })[] = [];
  #jumps?: Span;

  op(op: keyof typeof PLAIN_OPS, ...immediates: number[]): void {
    this.#bytes.push(PLAIN_OPS[op]);
    if (op === "block" || op === "loop" || op === "if") this.#bytes.push(NO_RESULT);
    for (const immediate of immediates) pushInteger(this.#bytes, immediate, 0x80);
  }

  /** Jumps out of as many blocks as the entry for the index on the stack says. The last entry is for any other index. */
  jumpTable(depths: readonly number[]): void {
    this.op("br_table", depths.length - 1, ...depths);
    const { length } = this.#bytes;
    this.#jumps = depths.every((depth) => depth < 0x80) ? [length - depths.length, length] : undefined;
  }

  /** With `operand`, pushes that constant first. */
  typed(type: WasmType, op: keyof typeof TYPED_OPS, operand?: number): void {
    if (operand !== undefined) this.constant(type, operand, op.startsWith("sh") ? "shift" : type);
    this.#bytes.push(TYPED_OPS[op][type === "i32" ? 0 : 1]);
  }

  constant(type: WasmType, value: number, kind: Figure["kind"] = type): void {
    this.typed(type, "const");
    this.#figure(kind, type === "i32" ? value >>> 0 : value);
  }

  access(op: "load" | "store", bytes: 1 | 4 | 8, offset: number): void {
    this.#bytes.push(ACCESS_OPS[op][bytes], Math.log2(bytes));
    this.#figure("offset", offset);
  }

  /** Adds the i32 that `pushAmount` leaves to the double at an address. */
  addToDouble(address: number, pushAmount: () => void): void {
    this.constant("i32", address);
    this.constant("i32", address);
    this.#bytes.push(DOUBLE_OPS.load, 3, 0);
    pushAmount();
    this.#bytes.push(DOUBLE_OPS.fromI32, DOUBLE_OPS.add, DOUBLE_OPS.store, 3, 0);
  }

  /** Calls the region at a slot of the table, or says whether there is none. The slot is on top of the stack. */
  atSlot(action: "call" | "is empty"): void {
    this.#bytes.push(...(action === "call" ? [TABLE_OPS.call, 0, 0] : [TABLE_OPS.get, 0, TABLE_OPS.isNull]));
  }

  /** `locals` are the variables that are not parameters. */
  body(locals: readonly WasmType[]): Body {
    const head: number[] = [];
    pushInteger(head, locals.length, 0x80);
    for (const type of locals) head.push(1, TYPE_CODES[type]);
    const moved = ([start, end]: Span): Span => [head.length + start, head.length + end];
    const figures = this.#figures;
    return {
      bytes: Uint8Array.from(head.concat(this.#bytes, PLAIN_OPS.end)),
      get figures() {
        return figures.map((figure) => ({ ...figure, span: moved(figure.span) }));
      },
      jumps: this.#jumps && moved(this.#jumps),
    };
  }

  #figure(kind: Figure["kind"], value: number): void {
    const start = this.#bytes.length;
    bytesOf({ kind, value }, this.#bytes);
    this.#figures.push({ kind, value, span: [start, this.#bytes.length] });
  }
}

/**
 * A module that imports `chip.state` and exports the function as `run`, which returns an i32. A region takes one i32.
 * The relay takes two, and also imports the table `chip.regions`.
 */
export function moduleOf(kind: "region" | "relay", body: Uint8Array): WebAssembly.Module {
  const section = (id: number, ...entries: number[][]): number[] =>
    [id].concat(sized([entries.length].concat(...entries)));
  const { i32 } = TYPE_CODES;
  const table = kind === "relay" ? [[...name("chip"), ...name("regions"), 1, 0x70, 0, 0]] : [];
  const head = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    section(1, [0x60, 1, i32, 1, i32], [0x60, 2, i32, i32, 1, i32]),
    section(2, [...name("chip"), ...name("state"), 2, 0, 0], ...table),
    section(3, [table.length]),
    section(7, [...name("run"), 0, 0]),
    [10, ...sized([1, ...sized([], body.length)], body.length)],
  );
  const bytes = new Uint8Array(head.length + body.length);
  bytes.set(head);
  bytes.set(body, head.length);
  return new WebAssembly.Module(bytes);
}
