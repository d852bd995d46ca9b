/** Which stops need no code of their own. */
import type { Expr } from "../../../rtl/hdl/expr.js";
import type { Sequenced } from "../../../rtl/hdl/sequenced.js";
import { Folder } from "./fold.js";

/** The zones in which a flag is high, if the zone is all that it depends on. */
export function zonesWhere(flag: Expr, { mpc, zones }: Sequenced): Set<number> | undefined {
  const folder = new Folder();
  const levels = new Map<number, number>();
  for (const [row, zone] of zones.entries()) {
    const level = folder.rewriter(new Map([[mpc, folder.constant(row, mpc.width)]]))(flag);
    if (level.kind !== "constant" || level.value !== (levels.get(zone) ?? level.value)) return undefined;
    levels.set(zone, level.value);
  }
  return new Set([...levels].flatMap(([zone, level]) => (level ? [zone] : [])));
}
