/** The memory port: MAR addresses one word, which is read at once and written at the end of the clock. */

import { type Expr, type Memory, read, type WritePort, wire } from "../hdl/expr.js";
import type { WordFormat } from "../word.js";
import type { ControlStore } from "./control-store.js";

export interface MemoryPort {
  readonly memory: Memory;
  readonly data: Expr;
  write(bus: Expr): WritePort;
}

export function memoryPort(format: WordFormat, control: ControlStore, mar: Expr): MemoryPort {
  const memory: Memory = {
    name: "memory",
    width: format.wordBits,
    size: 2 ** format.addressBits,
    isPartlyUsed: true,
  };
  return {
    memory,
    data: wire("memory_data", read(memory, mar)),
    write: (bus) => ({ memory, enable: control.write.is("mem"), address: mar, data: bus }),
  };
}
