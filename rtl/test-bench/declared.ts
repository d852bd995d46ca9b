/** The signals of a collector that declares itself. Each is a property of the row, so they need no registers. */
import type { Chip, Core, Exit, Row } from "../chip.js";
import { type CollectorSignals, isPause } from "../collector.js";
import { type Expr, either, is, LOW, lookUp, select, wire } from "../hdl/expr.js";
import { type Exits, type Firmware, leadersOf } from "./firmware.js";

/** A signal that is high in the rows of which something holds. */
export type RowIs = (holds: (row: Row, address: number) => unknown) => Expr;

/** The test for room may be this many plain rows before the collector. */
const MOST_HOPS = 4;

/** Where each test for room begins. Unless the hardware makes it, that is the straight run of rows which ends in it. */
function askingRows(chip: Chip, pauses: readonly boolean[], exits: Exits): Set<number> {
  const comesToPause = ({ to = 0 }: Exit): boolean => {
    let row = to;
    for (let hops = 0; hops < MOST_HOPS && !pauses[row] && exits[row]?.length === 1; hops++)
      row = exits[row]?.[0]?.to ?? row;
    return pauses[row] === true;
  };
  const tests = [...exits.keys()].filter(
    (row) => !pauses[row] && (exits[row]?.length ?? 0) > 1 && exits[row]?.some(comesToPause),
  );
  const leaders = leadersOf(exits);
  return new Set(chip.takesCells ? tests : tests.map((row) => leaders[row] ?? row));
}

export function declaredSignals(
  chip: Chip,
  { mpc, nextMpc }: Core,
  { rows, collector }: Firmware,
  exits: Exits,
  rowIs: RowIs,
): CollectorSignals {
  const pauses = rows.map(({ phase }) => isPause(phase));
  const entries = [...new Set(rows.flatMap(({ traps = {} }) => Object.values(traps)))];
  const leadsToCollection = exits.map((ways, address) => {
    let leads: Expr | undefined;
    for (const { to } of ways) {
      if (to === undefined) continue;
      if (pauses[to] && !pauses[address]) entries.push(to);
      if (rows[to]?.collects) leads = either(is(nextMpc, to), leads);
    }
    return leads ?? LOW;
  });
  return {
    phases: new Map(collector.phases.map((name) => [name, rowIs(({ phase }) => phase === name)])),
    pausing: wire("collecting", lookUp(mpc, pauses)),
    asking: () => {
      const asks = askingRows(chip, pauses, exits);
      return rowIs((_, address) => asks.has(address));
    },
    aboutToCollect: select(mpc, leadsToCollection, LOW),
    collectionStarts: rowIs(({ collects }) => collects),
    entries,
    modes: [],
    updates: [],
  };
}
