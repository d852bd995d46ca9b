/** Everything that changes as the chip runs. Both engines work on this one copy, so either can take over between clocks. */
import { refuse } from "../grammar/diagnostic.js";
import type { Memory, Register } from "../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../rtl/test-bench.js";

const PAGE_BYTES = 65_536;

/** Where each memory lies in the one buffer that generated code can address. */
export class StateLayout {
  /** A word for each register. */
  readonly registerFile: Memory;
  /** Where generated code leaves what it counted. */
  readonly tally: Memory = { name: "tally", width: 32, size: COUNTERS.length };
  readonly registers: readonly Register[];
  readonly memories: readonly Memory[];
  readonly bytes: number;
  readonly #slots: ReadonlyMap<Register, number>;
  readonly #offsets = new Map<Memory, number>();

  constructor(bench: TestBench) {
    this.registers = [...bench.updates.map((update) => update.register), ...bench.inputs];
    this.#slots = new Map(this.registers.map((register, slot) => [register, slot]));
    this.registerFile = { name: "registers", width: bench.chip.format.wordBits, size: this.registers.length };
    this.memories = [
      this.registerFile,
      this.tally,
      ...bench.roms,
      ...new Set(bench.writes.map((port) => port.memory).reverse()),
    ];
    let end = 0;
    for (const memory of this.memories) {
      this.#offsets.set(memory, end);
      end += Math.ceil((memory.size * bytesPerWord(memory)) / 64) * 64;
    }
    this.bytes = end;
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

export interface Words {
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

export type Counts = Record<Counter, number>;

export interface Snapshot {
  readonly bytes: Uint8Array;
  readonly counts: Readonly<Counts>;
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

function plainStorage(bytes: number): ArrayBuffer {
  try {
    return new ArrayBuffer(bytes);
  } catch {
    return refuse(`there is no room for the ${Math.ceil(bytes / 2 ** 20)} MB that this heap takes`);
  }
}

export class ChipState {
  readonly layout: StateLayout;
  /** @internal Missing where WebAssembly cannot run. The reference engine needs only the buffer. */
  readonly storage?: WebAssembly.Memory;
  readonly buffer: ArrayBuffer;
  /** The storage, by 8 and by 32 bits. */
  readonly bytes: Uint8Array;
  readonly halves: Uint32Array;
  /** Doubles, which count exactly up to 2^53. */
  readonly counts: Counts = {
    cycles: 0,
    gcCycles: 0,
    markCycles: 0,
    instructions: 0,
    collections: 0,
    cellsAllocated: 0,
  };
  readonly #words: ReadonlyMap<Memory, Words>;
  readonly #registerFile: Words;

  constructor(layout: StateLayout, forWasm = false) {
    this.layout = layout;
    this.storage = forWasm ? storageForWasm(layout.bytes) : undefined;
    this.buffer = this.storage?.buffer ?? plainStorage(layout.bytes);
    this.bytes = new Uint8Array(this.buffer);
    this.halves = new Uint32Array(this.buffer);
    this.#words = new Map(
      layout.memories.map((memory) => [memory, wordsIn(this.buffer, layout.offsetOf(memory), memory)]),
    );
    for (const [memory, words] of this.#words)
      for (const [address, word] of memory.contents?.entries() ?? []) words.set(address, word);
    this.#registerFile = this.words(layout.registerFile);
  }

  snapshot(): Snapshot {
    return { bytes: this.bytes.slice(0, this.layout.bytes), counts: { ...this.counts } };
  }

  restore({ bytes, counts }: Snapshot): void {
    this.bytes.set(bytes);
    Object.assign(this.counts, counts);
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
