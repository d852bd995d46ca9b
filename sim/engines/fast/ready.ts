/** Regions that are made before any run, and kept as text. */
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import type { StateLayout } from "../state.js";
import { type Generated, generateRegion } from "./compile.js";
import { MAIN } from "./flow.js";
import { Rows } from "./rows.js";
import type { Wasm } from "./wasm.js";

type Packed = Record<number, [base64: string, overrun: number, jumps: Wasm["jumps"]]>;

/** The main region with the whole table, and every region that a run can come to from the row `start`. The circuit has no modes. */
export function packRegions(circuit: Sequenced, layout: StateLayout, start: number): string {
  const { mpc, context, table } = circuit;
  const rows = new Rows(circuit);
  const packed = {} as Packed;
  const keys = new Set([MAIN, start]);
  for (const key of keys) {
    const entry =
      key === MAIN
        ? { known: new Map(context.map((register) => [register, 0])), table }
        : { known: new Map([[mpc, key]]), table: [] };
    const { bytes, jumps, overrun, resumes } = generateRegion(rows, layout, entry);
    if (bytes && jumps)
      packed[key] = [btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")), overrun, jumps];
    for (const row of resumes) if (!rows.at(row, []).halted) keys.add(row);
  }
  return JSON.stringify(packed);
}

/** Node's decoder saves a short run more than a millisecond. A browser has only `atob`. */
function decoded(base64: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return new Uint8Array(Buffer.from(base64, "base64"));
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export class ReadyRegions {
  readonly #packed: Packed;

  constructor(text: string) {
    this.#packed = JSON.parse(text);
  }

  has(key: number): boolean {
    return key in this.#packed;
  }

  /** With only these rows of the table. V8 does not compile code that no jump leads to, which saves most of its time. */
  get(key: number, table: readonly number[]): Pick<Generated, "bytes" | "overrun"> {
    const [base64 = "", overrun = 0, [start, end] = [0, 0]] = this.#packed[key] ?? [];
    const bytes = decoded(base64);
    for (let at = start; at < end; at++) if (!table.includes(at - start)) bytes[at] = bytes[end - 1] ?? 0;
    return { bytes, overrun };
  }
}
