/** Everything that changes as a circuit runs. Both engines work on this one copy, so either can take over between clocks. */
import type { Memory, Register } from "../../rtl/hdl/expr.js";
import type { Sequenced } from "../../rtl/hdl/sequenced.js";

import { copyOf, fill, type Page, pagesIn, shortened, swap } from "./pages.js";

const PAGE_BYTES = 65_536;

type Extent = readonly [start: number, end: number];

/** Where each part of the state lies in the one buffer that generated code can address. */
export class StateLayout {
  /** The buffer starts with a double for each, which counts exactly up to 2^53. */
  readonly counters: readonly string[];
  /** A word for each register. */
  readonly registerFile: Memory;
  readonly registers: readonly Register[];
  readonly memories: readonly Memory[];
  readonly bytes: number;
  readonly #slots: ReadonlyMap<Register, number>;
  readonly #offsets = new Map<Memory, number>();

  constructor(circuit: Sequenced) {
    this.counters = ["cycles", ...Object.keys(circuit.counters)];
    this.registers = [...circuit.updates.map((update) => update.register), ...circuit.inputs];
    this.#slots = new Map(this.registers.map((register, slot) => [register, slot]));
    const width = Math.max(32, ...this.registers.map((register) => register.width));
    this.registerFile = { name: "registers", width, size: this.registers.length };
    this.memories = [
      this.registerFile,
      ...circuit.roms,
      ...new Set(circuit.writes.map((port) => port.memory).reverse()),
    ];
    let end = 8 * this.counters.length;
    for (const memory of this.memories) {
      const start = Math.ceil(end / 64) * 64;
      this.#offsets.set(memory, start);
      end = start + memory.size * bytesPerWord(memory);
    }
    this.bytes = Math.ceil(end / 8) * 8;
  }

  /** The runs of bytes that a copy of the state must hold, if that many words are used of each memory that is partly used. */
  extentsFor(used: number): Extent[] {
    const changing = this.memories.filter((memory) => !memory.contents && !memory.isLog);
    return [
      [0, 8 * this.counters.length],
      ...changing.map((memory): Extent => {
        const start = this.offsetOf(memory);
        return [start, start + (memory.isPartlyUsed ? used : memory.size) * bytesPerWord(memory)];
      }),
    ];
  }

  slotOf(register: Register): number {
    return found(this.#slots.get(register), register.name);
  }

  offsetOf(memory: Memory): number {
    return found(this.#offsets.get(memory), memory.name);
  }
}

function found<Item>(item: Item | undefined, name: string): Item {
  if (item === undefined) throw new RangeError(`${name} is not part of this circuit`);
  return item;
}

export function bytesPerWord({ width }: Memory): 1 | 4 | 8 {
  return width <= 8 ? 1 : width <= 32 ? 4 : 8;
}

interface Words {
  get(address: number): number;
  set(address: number, word: number): void;
}

function wordsIn(buffer: ArrayBuffer, offset: number, memory: Memory): Words {
  const bytes = bytesPerWord(memory);
  if (bytes < 8) {
    const array = new (bytes === 1 ? Uint8Array : Uint32Array)(buffer, offset, memory.size);
    return {
      get: (address) => array[address] ?? 0,
      set: (address, word) => {
        array[address] = word;
      },
    };
  }
  const halves = new Uint32Array(buffer, offset, 2 * memory.size);
  return {
    get: (address) => (halves[2 * address] ?? 0) + (halves[2 * address + 1] ?? 0) * 2 ** 32,
    set: (address, word) => {
      halves[2 * address] = word;
      halves[2 * address + 1] = word / 2 ** 32;
    },
  };
}

export interface Snapshot {
  readonly cycle: number;
  readonly pages: readonly Page[];
}

/** V8 reserves gigabytes of address space around each of these, which a limit such as `ulimit -v` may forbid. */
function storageForWasm(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    return undefined;
  }
}

export class State<Counter extends string = string> {
  readonly layout: StateLayout;
  readonly extents: readonly Extent[];
  /** @internal Missing where WebAssembly cannot run. The reference engine needs only the buffer. */
  readonly storage?: WebAssembly.Memory;
  readonly buffer: ArrayBuffer;
  /** The storage, by 8 and by 32 bits. */
  readonly bytes: Uint8Array;
  readonly halves: Uint32Array;
  /** The counters, in the layout's order and by name. */
  readonly tallies: Float64Array;
  readonly counts: Readonly<Record<Counter | "cycles", number>>;
  readonly #words: ReadonlyMap<Memory, Words>;
  readonly #registerFile: Words;
  #paged?: readonly Int32Array[];

  constructor(layout: StateLayout, used: number, forWasm = false) {
    this.layout = layout;
    this.extents = layout.extentsFor(used);
    this.storage = forWasm ? storageForWasm(layout.bytes) : undefined;
    this.buffer = this.storage?.buffer ?? new ArrayBuffer(layout.bytes);
    this.bytes = new Uint8Array(this.buffer);
    this.halves = new Uint32Array(this.buffer);
    this.tallies = new Float64Array(this.buffer, 0, layout.counters.length);
    const getters = layout.counters.map((name, slot) => [
      name,
      { enumerable: true, get: () => this.tallies[slot] },
    ]);
    this.counts = Object.create(null, Object.fromEntries(getters));
    this.#words = new Map(
      layout.memories.map((memory) => [memory, wordsIn(this.buffer, layout.offsetOf(memory), memory)]),
    );
    for (const [memory, words] of this.#words)
      for (const [address, word] of memory.contents?.entries() ?? []) words.set(address, word);
    this.#registerFile = this.words(layout.registerFile);
  }

  get cycle(): number {
    return this.tallies[0] ?? 0;
  }

  /** For a counter that not every circuit has. */
  count(name: string): number {
    return this.tallies[this.layout.counters.indexOf(name)] ?? 0;
  }

  /** The start of a memory in 32-bit pieces, in place. A hot loop reads these faster than it does `words`. */
  halvesOf(memory: Memory, length: number): Int32Array {
    return new Int32Array(this.buffer, this.layout.offsetOf(memory), length);
  }

  snapshot(): Snapshot {
    return { cycle: this.cycle, pages: this.#pages.map(copyOf) };
  }

  restore({ pages }: Snapshot): void {
    for (const [at, page] of this.#pages.entries()) fill(page, pages[at] as Page);
  }

  copyFrom(other: State): void {
    this.restore({ cycle: other.cycle, pages: other.#pages.map(shortened) });
  }

  /** It needs no room for a third copy. */
  swapWith(other: State): void {
    for (const [at, page] of this.#pages.entries()) swap(page, other.#pages[at] as Int32Array);
  }

  get #pages(): readonly Int32Array[] {
    this.#paged ??= [...pagesIn(this.buffer, this.extents)];
    return this.#paged;
  }

  words(memory: Memory): Words {
    return found(this.#words.get(memory), memory.name);
  }

  get(register: Register): number {
    return this.#registerFile.get(this.layout.slotOf(register));
  }

  set(register: Register, value: number): void {
    this.#registerFile.set(this.layout.slotOf(register), value);
  }
}
