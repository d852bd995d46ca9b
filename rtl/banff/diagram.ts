/** What moves in the schematic in a clock. */
import type { Activity, Diagram, Flow, Signals } from "../chip.js";
import { atomRef, NUMBER_BITS, TAG } from "../word.js";
import { ALU_OPERANDS, type Microinstruction, PORT_OPERANDS, TEST_OPERANDS } from "./microinstruction.js";
import { Crossbar, LINKS } from "./schematic.js";
import { EMPTY, VALUE_BITS } from "./word.js";

/** The signal behind each output of a unit. */
// biome-ignore format: a table
const SIGNALS: Readonly<Record<string, string>> = {
  car: "car_word", cdr: "cdr_word", at: "at", value: "seen", first: "code_car", rest: "code_cdr", here: "here",
};
/** The signal that each input's multiplexer drives. */
const CHOSEN: Readonly<Record<string, string>> = {
  address: "bus",
  left: "left",
  right: "right",
  probe: "probe",
  bound: "bound",
};
const CONSTANTS: Readonly<Record<string, string>> = {
  nil: "NIL",
  true: "T",
  false: "F",
  empty: "empty",
  num: "NUM",
};

function meaning(word: number, { describe }: Signals): string {
  const value = word % 2 ** VALUE_BITS;
  const tag = Math.floor(value / 2 ** NUMBER_BITS);
  const payload = value % 2 ** NUMBER_BITS;
  return value === EMPTY ? "empty" : describe(tag < TAG.symbol ? payload : atomRef(tag, payload));
}

function link(ends: keyof typeof LINKS, label?: Flow["label"]): Flow {
  const [from = "", to = ""] = ends.split(" ");
  return { from, to, path: LINKS[ends], label };
}

/** Each multiplexer that the row uses, with its source. */
function transfersIn(
  row: Microinstruction,
  registers: readonly string[],
  dispatches: boolean,
): [source: string, sink: string][] {
  const { port = "none", alu = "none", test = "none" } = row;
  const inputs = [...PORT_OPERANDS[port], ...ALU_OPERANDS[alu], ...TEST_OPERANDS[test]];
  const usesAddress = port !== "none" || dispatches;
  const sinks = new Set([...registers, ...inputs, ...(usesAddress ? ["address"] : [])]);
  // A fetch leaves its address in C.
  const fetches = dispatches || port === "fetch";
  const sources: Readonly<Record<string, unknown>> = { ...row, ...(fetches && { c: row.address }) };
  return [...sinks].flatMap((sink) => {
    const source = sources[sink];
    return typeof source === "string" && source !== "none" ? [[source, sink]] : [];
  });
}

function controlFlows({ test, onward }: Microinstruction, { now }: Signals): Flow[] {
  const isTaken = now("taken") !== 0;
  const onwards = now("dispatches") ? "first" : onward === "return" ? "stack" : "next";
  const chosen = isTaken || onward === "call" ? "target" : onwards;
  return [
    ...(test && test !== "none"
      ? [link("test choice", { text: isTaken ? "yes" : "no", at: [750, 410] })]
      : []),
    ...(now("deferred") ? [] : [link(`${chosen} choice`)]),
    link("choice mpc"),
  ];
}

function activity(row: Microinstruction, signals: Signals, registers: readonly string[]): Activity {
  const { now, next, placeOf } = signals;
  const [port = "", alu = "", test = ""] = [row.port, row.alu, row.test].map((name) =>
    name === "none" ? "" : name,
  );
  const [isDeferred, dispatches] = [now("deferred") !== 0, now("dispatches") !== 0];
  const crossbar = new Crossbar(registers);
  const shown = (signal: string): string => meaning(now(signal), signals);
  const constantIn = (source: string): string | undefined =>
    source === "literal" ? `'${row.literal}` : CONSTANTS[source];
  const values: Record<string, string> = {
    ...Object.fromEntries(registers.map((name) => [name, shown(name)])),
    ...Object.fromEntries(Object.entries(SIGNALS).map(([id, signal]) => [id, shown(signal)])),
    mem: isDeferred ? "" : port || (dispatches ? "fetch" : ""),
    arithmetic: alu,
    alu: alu && alu !== "divide" ? shown("alu") : "",
    test,
    mpc: placeOf(now("mpc")),
    store: isDeferred ? "row put off" : `row ${now("mpc")}`,
  };
  const transfers = (isDeferred ? [] : transfersIn(row, registers, dispatches)).map(
    ([source, sink]): Flow => {
      const constant = constantIn(source);
      const chosen = CHOSEN[sink];
      const taken = registers.includes(sink) ? meaning(next(sink), signals) : undefined;
      const text = taken ?? (chosen ? shown(chosen) : (constant ?? values[source] ?? ""));
      const from = constant ? "fixed" : source;
      // A unit shows what it takes at its own port.
      if (taken === undefined) values[sink] = text;
      values[from] ||= text;
      return {
        from,
        to: sink,
        path: crossbar.route(from, sink),
        label: { text: taken ?? "", at: crossbar.labelPlace(sink) },
      };
    },
  );
  // The hardware moves some registers on by itself, such as FREE at an allocation.
  const counted = registers
    .filter((name) => next(name) !== now(name) && !transfers.some(({ to }) => to === name))
    .map((name): Flow => {
      const label = { text: meaning(next(name), signals), at: crossbar.labelPlace(name) };
      return { from: name, to: name, path: crossbar.inlet(name), label };
    });
  const inner = [
    ...(now("held") ? [] : [link("mem fetch")]),
    ...(alu === "divide" && !isDeferred ? [link("left divider"), link("right divider")] : []),
  ];
  return { flows: [...transfers, ...counted, ...inner, ...controlFlows(row, signals)], values };
}

export const DIAGRAM: Diagram = { draw: (registers) => new Crossbar(registers).draw(), activity };
