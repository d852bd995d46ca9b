/** The registers that are roots, and S, E, C and D as short texts. Code inside a value is shown by name, since it would crowd out the rest. */
import { codeText, operationAt, operationText } from "../../assembler/image/code.js";
import { nameOfCode } from "../../assembler/image/code-map.js";
import { MACHINE_REGISTERS } from "../../sim/collector/liveness.js";
import type { Heap } from "../../sim/heap.js";
import { brief } from "../../values/print.js";
import { opaque, type Value } from "../../values/value.js";

export interface RegisterTexts {
  readonly s: string;
  readonly e: string;
  readonly c: string;
  readonly d: string;
}

/** S, E, C and D, after the register for the top of the stack if the chip has one. A pointer is shown in the one that holds it. */
export function mainRoots(heap: Heap): string[] {
  const { top } = heap.loaded.bench.chip;
  return [...(top ? [top] : []), ...MACHINE_REGISTERS];
}

/** Those, and then the chip's scratch roots. */
export function allRoots(heap: Heap): string[] {
  return [...new Set([...mainRoots(heap), ...heap.loaded.bench.chip.roots])];
}

/** What to call a cell that is code or that holds code with its environment: `code 4:9`, `closure FIB`. */
export function codeName(heap: Heap, address: number): string | undefined {
  const site = heap.siteAt(address);
  if (site) return nameOfCode(site);
  const cell = heap.cellAt(address);
  const body = "car" in cell && !heap.isImagePair(address) ? heap.siteAt(cell.car) : undefined;
  if (!body?.startsBody) return undefined;
  return nameOfCode(body, cell.tag === "pair" ? "closure" : (heap.capsuleKind ?? "recipe"));
}

export function abbreviatingReader(heap: Heap): (address: number) => Value {
  return heap.reader((address) => {
    const name = codeName(heap, address);
    return name === undefined ? undefined : opaque(name);
  });
}

export function describeRegisters(heap: Heap, width: number): RegisterTexts {
  const read = abbreviatingReader(heap);
  const text = (name: "s" | "e" | "d"): string => brief(heap.machineRegister(name, read), width);
  return {
    s: text("s"),
    e: text("e"),
    c: codeText(heap.machineRegister("c"), heap.loaded.set, width),
    d: text("d"),
  };
}

/** The instruction that is running, such as `LD (0 . 1)`. */
export function currentInstruction(heap: Heap): string | undefined {
  const code = heap.valueAt(heap.state.get(heap.loaded.bench.instruction));
  const operation = operationAt(code, heap.loaded.set);
  return operation && operationText(operation);
}
