/** The block diagram. */
import type { Activity, Diagram } from "../chip.js";
import type { Microinstruction } from "./microinstruction.js";

/** The unit that drives each source which is not a unit itself. */
const UNITS: Readonly<Record<string, string>> = {
  capsule: "cons",
  nil: "fixed",
  true: "fixed",
  false: "fixed",
  num: "fixed",
  literal: "fixed",
};

function activity({ read, write, alu }: Microinstruction, bus: string): Activity {
  const [source, toBuffer] = [UNITS[read] ?? read, write === "buf1" || write === "buf2"];
  return {
    from: read === "none" ? [] : [source],
    to: toBuffer ? [] : [write],
    works: [...(alu === "none" ? [] : ["alu"]), ...(toBuffer ? [write] : [])],
    values: {
      alu: alu === "none" ? "" : alu,
      mem: read === "mem" || write === "mem" ? bus : "",
      fixed: source === "fixed" ? String(Number.parseInt(bus, 16)) : "",
    },
  };
}

export const DIAGRAM: Diagram = {
  columns: [
    ["s", "e", "c", "d", "car", "free", "parent", "root", "y1", "y2", "scan", "grey", "count"],
    ["x1", "cons", "x2", "mar", "mem", "arg", "alu", "buf1", "buf2", "fixed", "base", "limit", "room"],
  ],
  labels: { cons: "cons", mem: "memory", fixed: "NIL T F NUM" },
  // biome-ignore format: a table
  links: [["x1", "cons"], ["x2", "cons"], ["mar", "mem"], ["arg", "alu"], ["alu", "buf1"], ["alu", "buf2"]],
  addressName: "MAR",
  activity,
};
