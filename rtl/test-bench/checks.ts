/** The checks of each row: its assertions and, in a user's microprogram, what no microprogram may do. */
import { type Core, type Knowledge, NOTES, OPCODE_BITS } from "../chip.js";
import { chipNamed } from "../chips.js";
import {
  all,
  constant,
  type Expr,
  HIGH,
  is,
  isBelow,
  LOW,
  type Memory,
  not,
  read,
  select,
  some,
} from "../hdl/expr.js";
import type { Exits, Firmware } from "./firmware.js";

export interface Check {
  readonly fault: string;
  readonly holds: Expr;
}

export interface Checks {
  readonly roms: readonly Memory[];
  /** The checks of the row at an address, in the order in which they are blamed. */
  checksAt(address: number): readonly Check[];
  readonly holds: Expr;
}

const NONE: readonly Check[] = [];

export function buildChecks(
  core: Core,
  firmware: Firmware,
  exits: Exits,
  notes: Memory,
  wrap: boolean,
  last: Expr = constant(core.cells - 1, core.port.address.width),
): Checks {
  const { rows, opcodes, trusted } = firmware;
  const { atDispatch } = chipNamed(firmware.chip).format;
  const contents = Array.from({ length: 2 ** OPCODE_BITS }, (_, code) => Number(opcodes.includes(code)));
  const isOpcode: Memory = { name: "is_opcode", width: 1, size: contents.length, contents };
  const knowledge: Knowledge = {
    isNoted: (address, note) => is(read(notes, address), NOTES.indexOf(note)),
    isOpcode: (code) => read(isOpcode, code),
  };
  const claims = core.predicates(knowledge);
  const check = (predicate: string, fault: string): Check => ({ fault, holds: claims[predicate] ?? LOW });

  const { address, needsCell } = core.port;
  const inMemory = (): Expr => some(not(needsCell), not(isBelow(last, address)));
  const guards: Check[] =
    trusted || core.cells === notes.size ? [] : [{ fault: "no-such-cell", holds: inMemory() }];

  const ofRows = rows.map(({ assertions }, row): readonly Check[] => {
    // The return stack fills with zeros, and nothing else leads to row 0 in a run.
    if (row === 0 && !trusted) return [{ fault: "no-return-address", holds: LOW }];
    const dispatches = exits[row]?.some(({ kind }) => kind === "dispatch");
    if (assertions.length === 0 && !dispatches) return NONE;
    const asserted = [...assertions, ...(dispatches ? atDispatch : [])]
      .filter(({ predicate }) => !(wrap && predicate === "fits"))
      .map(({ predicate, fault }) => check(predicate, fault));
    return dispatches && !trusted ? [...asserted, check("opcode", "not-an-opcode")] : asserted;
  });
  const conjunction = (checks: readonly Check[]): Expr =>
    checks === NONE ? HIGH : all(...checks.map(({ holds }) => holds));
  return {
    roms: [isOpcode],
    checksAt: (row) => [...guards, ...(ofRows[row] ?? [{ fault: "no-such-row", holds: LOW }])],
    holds: all(...guards.map(({ holds }) => holds), select(core.mpc, ofRows.map(conjunction), LOW)),
  };
}
