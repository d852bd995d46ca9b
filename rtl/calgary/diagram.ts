/** What moves in the schematic in a clock. */
import type { Activity, Diagram, Flow, Part, Point, Signals } from "../chip.js";
import { bitsOf, signed } from "../hdl/operators.js";
import { decodeCell, NUMBER_BITS, wordFormat } from "../word.js";
import { BUS_OPS, type Microinstruction } from "./microinstruction.js";
import { BUS_Y, drawSchematic, LINKS, partsFor, tapOf } from "./schematic.js";

/** The part that drives each source which is not a part itself. */
// biome-ignore format: a table
const DRIVERS: Readonly<Record<string, string>> = {
  capsule: "cons", nil: "fixed", true: "fixed", false: "fixed", num: "fixed", literal: "fixed",
};
const WORDS = ["arg", "buf1", "buf2", "mem", "alu", "cons", "capsule"];
const NUMBERS = ["count", "room", "literal"];
const BUFFERS = ["buf1", "buf2"] as const;
const UNTESTED = ["none", "jump", "dispatch", "call", "return"];

/** A value as the part that it comes from means it. A star stands for either of the collector's bits. */
function meaning(source: string, value: number, { describe, addressBits }: Signals): string {
  if (NUMBERS.includes(source)) return String(signed(value, NUMBER_BITS));
  if (!WORDS.includes(source)) return describe(value);
  const format = wordFormat(addressBits);
  return `${describe(decodeCell(format, value))}${bitsOf(value, format.fieldBit, 2) ? " *" : ""}`;
}

function link(ends: keyof typeof LINKS, label?: Flow["label"]): Flow {
  const [from = "", to = ""] = ends.split(" ");
  return { from, to, path: LINKS[ends], label };
}

/** From the bus's source to each part that takes its value. */
function busFlows(
  { read, write, alu, test }: Microinstruction,
  text: string,
  parts: readonly Part[],
): Flow[] {
  const tap = (id: string): readonly Point[] => parts.filter((part) => part.id === id).flatMap(tapOf);
  const from = DRIVERS[read] ?? read;
  const takers: [to: string, path: readonly Point[], isTaken: boolean][] = [
    [write, tap(write).toReversed(), write !== "none" && !BUFFERS.some((buffer) => buffer === write)],
    ["alu", LINKS["bus alu"], BUS_OPS.some((operation) => operation === alu)],
    ["flags", LINKS["bus flags"], !UNTESTED.includes(test)],
    ["choice", LINKS["bus choice"], test === "dispatch"],
  ];
  const flows = takers.filter(([, , isTaken]) => isTaken && read !== "none");
  return flows.map(([to, path], at) => {
    const middle = ((tap(from).at(-1)?.[0] ?? 0) + (path[0]?.[0] ?? 0)) / 2;
    const label = at === 0 ? { text, at: [middle, BUS_Y] as const } : undefined;
    return { from, to, path: [...tap(from), ...path], label };
  });
}

function unitFlows({ read, write, alu }: Microinstruction): Flow[] {
  return [
    ...((DRIVERS[read] ?? read) === "cons" ? [link("x1 cons"), link("x2 cons")] : []),
    ...(read === "mem" || write === "mem" ? [link("mar mem")] : []),
    ...(alu === "none" ? [] : [link("arg alu")]),
    ...BUFFERS.filter((buffer) => buffer === write).map((buffer) => link(`alu ${buffer}`)),
  ];
}

function controlFlows({ test }: Microinstruction, isTaken: boolean): Flow[] {
  const chosen = test === "return" ? "stack" : isTaken ? "target" : "following";
  const answer = { text: isTaken ? "yes" : "no", at: [671, 330] as const };
  return [
    ...(UNTESTED.includes(test) ? [] : [link("flags choice", answer)]),
    ...(test === "dispatch" ? [] : [link(`${chosen} choice`)]),
    link("choice mpc"),
  ];
}

function activity(row: Microinstruction, signals: Signals, registers: readonly string[]): Activity {
  const { now, next, placeOf } = signals;
  const { read, write, alu, test } = row;
  const onBus = meaning(read, now("bus"), signals);
  const shown = (name: string, value: number): string => meaning(name, value, signals);
  const values = {
    ...Object.fromEntries(registers.map((name) => [name, shown(name, now(name))])),
    mem: shown("mem", now("memory_data")),
    cons: shown("cons", now(read === "capsule" ? "capsule" : "cons")),
    alu: alu === "none" ? "" : alu,
    fixed: DRIVERS[read] === "fixed" ? onBus : "",
    flags: UNTESTED.includes(test) ? "" : test,
    mpc: placeOf(now("mpc")),
    store: `read ${read} · write ${write} · ALU ${alu} · test ${test}`.replaceAll("none", "–"),
  };
  const results = unitFlows(row).map((flow) =>
    flow.from === "alu"
      ? { ...flow, label: { text: shown("alu", next(write)), at: [495, 322] as const } }
      : flow,
  );
  const flows = [
    ...busFlows(row, onBus, partsFor(registers)),
    ...results,
    ...controlFlows(row, now("taken") !== 0),
  ];
  return { flows, values };
}

export const DIAGRAM: Diagram = { draw: drawSchematic, activity };
