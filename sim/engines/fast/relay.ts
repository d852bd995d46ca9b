/**
 * Goes from one region to the next without coming back to JavaScript, which would cost as much as a short region does.
 * It has a slot for each row. A region that is entered in a state that it was not made for returns at once.
 */
import { moduleOf, WasmCode } from "./wasm-bytes.js";

/** From minus its budget to what that has become, doubled, plus 1 if a check failed. */
export type Region = (minusBudget: number) => number;

const [CYCLES, SLACK, ROW, OWN_SLACK, RESULT] = [0, 1, 2, 3, 4];

/** Regions that start after `lastOfTable` may go on for `slack` cycles more. */
function relayCode(mpcOffset: number, lastOfTable: number): Uint8Array {
  const code = new WasmCode();
  const get = (...locals: number[]): void => {
    for (const local of locals) code.op("local.get", local);
  };
  const leaveIfSo = (): void => code.op("br_if", 1);
  code.op("block");
  code.op("loop");

  code.constant("i32", 0);
  code.access("load", 4, mpcOffset);
  code.op("local.set", ROW);
  code.constant("i32", 0);
  get(SLACK, ROW);
  code.typed("i32", "le_s", lastOfTable);
  code.op("select");
  code.op("local.set", OWN_SLACK);
  get(OWN_SLACK, CYCLES);
  code.typed("i32", "le_s");
  leaveIfSo();
  get(ROW);
  code.atSlot("is empty");
  leaveIfSo();

  get(CYCLES, CYCLES, OWN_SLACK);
  code.typed("i32", "sub");
  get(ROW);
  code.atSlot("call");
  code.op("local.set", RESULT);
  get(RESULT);
  code.typed("i32", "shr_s", 1);
  get(OWN_SLACK);
  code.typed("i32", "add");
  code.op("local.set", CYCLES);
  // Go round again unless no clock has run, or a check has failed.
  get(CYCLES);
  code.typed("i32", "eq");
  get(RESULT);
  code.typed("i32", "and", 1);
  code.typed("i32", "or");
  leaveIfSo();
  code.op("br", 0);

  code.op("end");
  code.op("end");
  get(CYCLES);
  code.typed("i32", "shl", 1);
  get(RESULT);
  code.typed("i32", "and", 1);
  code.typed("i32", "or");
  return code.body(["i32", "i32", "i32"]).bytes;
}

/** @internal */
export class Relay {
  /** Like a region. */
  readonly run: (minusBudget: number, slack: number) => number;
  readonly #table: WebAssembly.Table;
  readonly #slots: (Region | undefined)[] = [];

  constructor(state: WebAssembly.Memory, rows: number, mpcOffset: number, lastOfTable: number) {
    const module = moduleOf("relay", relayCode(mpcOffset, lastOfTable));
    this.#table = new WebAssembly.Table({ element: "anyfunc", initial: rows });
    this.run = new WebAssembly.Instance(module, { chip: { state, regions: this.#table } }).exports
      .run as Relay["run"];
  }

  put(row: number, region: Region): void {
    if (this.#slots[row] !== region) this.#table.set(row, region);
    this.#slots[row] = region;
  }
}
