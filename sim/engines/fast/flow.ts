/**
 * The graph of clocks in a region, found by following each row to the next with the control registers known.
 * The return stack is among the control registers, so a subroutine appears once for each call: it is inlined.
 */
import type { Expr, Register } from "../../../rtl/hdl/expr.js";
import { partsOf, type Rewrite } from "./fold.js";
import type { Outcome, Plan, Row, Rows } from "./rows.js";

/** The control registers whose values are known. */
export type Known = ReadonlyMap<Register, number>;

/** Its updates are only those that change a register. */
export interface Edge extends Outcome {
  /** Missing when control leaves the region. */
  readonly to?: FlowNode;
  readonly after: Known;
}

/** One clock; or, where the microaddress is not known, the table's choice of a row, which takes no time. */
export interface FlowNode {
  readonly known: Known;
  /** Whether control has jumped back since the table. Many loops end at their first test, which so gets a copy of its own. */
  readonly hasLooped: boolean;
  /** Only a clock has one. */
  plan?: Plan<Edge>;
  /** The leaves of the plan, or an edge for each row of the table. */
  readonly edges: Edge[];
  readonly flags: Expr[];
}

/** The key of the region that holds the table. Any other has that of its first row and its modes. */
export const MAIN = -1;

export interface Entry {
  readonly known: Known;
  /** The rows of the table that the region holds. For any other it ends. */
  readonly table: readonly number[];
}

/**
 * The clocks that can follow from `entry`. The region stops where the circuit comes to rest, at a landmark, at the edge of its zone, and where
 * the microaddress is computed, unless that leads back to the table at its root.
 * It takes the `mostNodes` clocks that are nearest to the entry, and leaves the rest to other regions.
 */
export function exploreRegion(rows: Rows, entry: Entry, mostNodes: number): FlowNode {
  const { circuit, folder } = rows;
  const { mpc, modes, landmarks, zones } = circuit;
  const control = [mpc, ...modes, ...circuit.context];
  const keyOf = (known: Known, hasLooped: boolean): string =>
    `${control.map((register) => known.get(register))} ${hasLooped}`;
  const loopsBy = ({ known, hasLooped }: FlowNode, after: Known): boolean => {
    const [from = 0, to] = [known.get(mpc), after.get(mpc)];
    if (to === undefined || entry.table.length === 0) return false;
    return hasLooped || (to <= from && circuit.context.every((kept) => known.get(kept) === after.get(kept)));
  };
  const zone = zones[entry.known.get(mpc) ?? entry.table[0] ?? -1];
  const nodes = new Map<string, FlowNode>();

  const rowAt = (known: Known): Row | undefined => {
    const address = known.get(mpc);
    const values = modes.flatMap((mode) => known.get(mode) ?? []);
    return address === undefined || values.length < modes.length ? undefined : rows.at(address, values);
  };

  const meet = (known: Known, hasLooped = false): FlowNode => {
    const node = { known, hasLooped, edges: [], flags: [] };
    nodes.set(keyOf(known, hasLooped), node);
    return node;
  };

  const successor = (known: Known, hasLooped = false): FlowNode | undefined => {
    const seen = nodes.get(keyOf(known, hasLooped));
    const address = known.get(mpc) ?? -1;
    if (seen || nodes.size >= mostNodes || landmarks.has(address) || zones[address] !== zone) return seen;
    return rowAt(known)?.halted === false ? meet(known, hasLooped) : undefined;
  };

  const edgeFor = (node: FlowNode, outcome: Outcome, rewrite: Rewrite): Edge => {
    const updates = outcome.updates
      .map(({ register, next }) => ({ register, next: rewrite(next) }))
      .filter(({ register, next }) => next !== rewrite(register));
    const writes = outcome.writes.map((port) => ({
      ...port,
      enable: rewrite(port.enable),
      address: rewrite(port.address),
      data: rewrite(port.data),
    }));
    const after = new Map(node.known);
    for (const { register, next } of updates) {
      if (next.kind === "constant" && control.includes(register)) after.set(register, next.value);
      else after.delete(register);
    }
    return {
      holds: rewrite(outcome.holds),
      updates,
      writes,
      counted: outcome.counted,
      to: successor(after, loopsBy(node, after)),
      after,
    };
  };

  const planFor = (node: FlowNode, plan: Plan<Outcome>, rewrite: Rewrite): Plan<Edge> => {
    if ("leaf" in plan) {
      const leaf = edgeFor(node, plan.leaf, rewrite);
      node.edges.push(leaf);
      return { leaf };
    }
    const flag = rewrite(plan.flag);
    if (flag.kind === "constant") return planFor(node, plan.ways[flag.value ? 1 : 0], rewrite);
    node.flags.push(flag);
    return { flag, ways: [planFor(node, plan.ways[0], rewrite), planFor(node, plan.ways[1], rewrite)] };
  };

  const visitTable = (node: FlowNode): void => {
    node.flags.push(mpc);
    for (const address of entry.table) {
      const to = successor(new Map(node.known).set(mpc, address));
      const updates = [{ register: mpc, next: folder.constant(address, mpc.width) }];
      if (to)
        node.edges.push({
          holds: folder.constant(1, 1),
          updates,
          writes: [],
          counted: [],
          to,
          after: to.known,
        });
    }
  };

  const visitClock = (node: FlowNode, { plan }: Row): void => {
    const facts = new Map<Expr, Expr>();
    for (const [register, value] of node.known) facts.set(register, folder.constant(value, register.width));
    node.plan = planFor(node, plan, folder.substituter(facts));
  };

  const root = meet(entry.known);
  for (const node of nodes.values()) {
    const row = rowAt(node.known);
    if (row) visitClock(node, row);
    else visitTable(node);
  }
  return root;
}

function registersIn(exprs: readonly Expr[]): Register[] {
  return exprs.flatMap((expr) => partsOf(expr)).filter((part) => part.kind === "register");
}

/** For each node, the registers that the region may read from there on before it writes them. */
export function liveRegisters(order: readonly FlowNode[]): Map<FlowNode, Set<Register>> {
  const live = new Map(
    order.map((node) => {
      const effects = node.edges.flatMap(({ holds, updates, writes }) => [
        holds,
        ...updates.map(({ next }) => next),
        ...writes.flatMap(({ enable, address, data }) => [enable, address, data]),
      ]);
      return [node, new Set(registersIn([...node.flags, ...effects]))];
    }),
  );
  const backwards = [...live].reverse();
  for (let grew = true; grew; ) {
    grew = false;
    for (const [node, here] of backwards) {
      for (const { to, updates } of node.edges) {
        for (const register of (to && live.get(to)) ?? []) {
          if (here.has(register) || updates.some((update) => update.register === register)) continue;
          here.add(register);
          grew = true;
        }
      }
    }
  }
  return live;
}
