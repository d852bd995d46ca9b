/** What a routine that breaks into an instruction must keep. The assembler follows each of these through its rows. */
import type { Format, Kept } from "../chip.js";
import {
  isOneOf,
  type Microinstruction,
  READING_OPS,
  REGISTERS,
  SPARE_REGISTERS,
  VALUE_REGISTERS,
} from "./microinstruction.js";

/** CAR and CDR, which hold the cell that AT names until a write. */
const IN_HAND = "in hand";

const KEPT: readonly Kept[] = [
  {
    name: "the cell that was fetched",
    places: ["first"],
    advice: "use `read`, not `fetch`",
  },
  ...VALUE_REGISTERS.filter((name) => !isOneOf(SPARE_REGISTERS, name)).map(
    (name): Kept => ({ name: name.toUpperCase(), places: [name], advice: "use U, V or W" }),
  ),
  {
    name: "the cell in hand",
    places: [IN_HAND, "at"],
    advice:
      "end with `read(at)`; if it reads another cell, keep AT in a register first, and read through that",
  },
  { name: "the divider's result", places: ["quotient"], advice: "do without `divide`" },
];

function loads(row: Microinstruction): Map<string, string | undefined> {
  const { port = "none", address, alu } = row;
  const changed = new Map<string, string | undefined>();
  for (const name of REGISTERS) if (row[name]) changed.set(name, row[name]);
  if (isOneOf(READING_OPS, port)) changed.set("at", address).set(IN_HAND, address);
  else if (port !== "none") changed.set(IN_HAND, undefined);
  if (port === "fetch") changed.set("first", undefined);
  if (alu === "divide") changed.set("quotient", undefined);
  return changed;
}

export const KEEPING: Format<Microinstruction>["keeping"] = { kept: KEPT, loads };
