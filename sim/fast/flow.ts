/**
 * The graph of clocks in a region, found by following each row to the next with the control registers known.
 * The return stack is among the control registers, so a subroutine appears once for each call: it is inlined.
 */
import type { Expr, Register, Update, WritePort } from "../../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../../rtl/test-bench.js";
import { partsOf } from "./fold.js";
import type { Outcome, Rows } from "./rows.js";

/** The control registers whose values are known. */
export type Known = ReadonlyMap<Register, number>;

export interface Edge {
  /** The value of the node's selector that takes this edge. */
  readonly when: number;
  /** Only the registers that change. */
  readonly updates: readonly Update[];
  readonly writes: readonly WritePort[];
  readonly counted: readonly Counter[];
  /** Missing when control leaves the region. */
  readonly to?: FlowNode;
}

/** One clock; or, where the microaddress is not known, the jump table's choice of a row, which takes no time. */
export interface FlowNode {
  readonly known: Known;
  holds?: Expr;
  selector?: Expr;
  readonly edges: Edge[];
}

export function controlRegisters({ chip, resume, sweeping }: TestBench): Register[] {
  return [chip.control.mpc, resume, sweeping, ...chip.sequencer.returnStack];
}

export interface Entry {
  readonly known: Known;
  /** The rows of the jump table that the region holds. For any other it ends. */
  readonly opcodes: readonly number[];
}

/**
 * The clocks that can follow from `entry`. The region stops where the chip comes to rest, where a collection
 * starts or ends, and where the microaddress is computed, unless that leads back to the jump table at its root.
 * In a collection it stops at calls too: a copy of the marker for each root would cost more to make than it saved.
 * It takes the `mostNodes` clocks that are nearest to the entry, and leaves the rest to other regions.
 */
export function exploreRegion(rows: Rows, entry: Entry, mostNodes: number): FlowNode {
  const { bench, folder } = rows;
  const { mpc } = bench.chip.control;
  const control = controlRegisters(bench);
  const resume = entry.known.get(bench.resume);
  const keyOf = (known: Known): string => control.map((register) => known.get(register)).join();
  const nodes = new Map<string, FlowNode>();

  const meet = (known: Known): FlowNode => {
    const node = { known, edges: [] };
    nodes.set(keyOf(known), node);
    return node;
  };

  const successor = (known: Known): FlowNode | undefined => {
    const [seen, address] = [nodes.get(keyOf(known)), known.get(mpc)];
    if (seen || address === undefined || known.get(bench.resume) !== resume) return seen;
    return nodes.size >= mostNodes || rows.at(address).halted ? undefined : meet(known);
  };

  const edge = (known: Known, outcome: Outcome, rewrite: (expr: Expr) => Expr, when: number): Edge => {
    const updates = outcome.updates
      .map(({ register, next }) => ({ register, next: rewrite(next) }))
      .filter(({ register, next }) => next !== rewrite(register));
    const writes = outcome.writes
      .filter(({ enable }) => isHigh(rewrite(enable)))
      .map((port) => ({ ...port, address: rewrite(port.address), data: rewrite(port.data) }));
    const counted = COUNTERS.filter((name) => isHigh(rewrite(outcome.counters[name])));
    const after = new Map(known);
    for (const { register, next } of updates) {
      if (next.kind === "constant" && control.includes(register)) after.set(register, next.value);
      else after.delete(register);
    }
    const endsHere = resume !== 0 && bench.firmware.rows[known.get(mpc) ?? 0]?.test === "call";
    return { when, updates, writes, counted, to: endsHere ? undefined : successor(after) };
  };

  const visit = (node: FlowNode): void => {
    const { known } = node;
    const address = known.get(mpc);
    if (address === undefined) {
      node.selector = mpc;
      for (const when of entry.opcodes) {
        const updates = [{ register: mpc, next: folder.constant(when, mpc.width) }];
        node.edges.push({
          when,
          updates,
          writes: [],
          counted: [],
          to: successor(new Map(known).set(mpc, when)),
        });
      }
      return;
    }
    const { holds, selector, outcomes } = rows.at(address);
    const facts = new Map<Expr, Expr>();
    for (const [register, value] of known) facts.set(register, folder.constant(value, register.width));
    const rewrite = folder.substituter(facts);
    node.holds = rewrite(holds);
    node.selector = selector;
    for (const [when, outcome] of outcomes.entries()) node.edges.push(edge(known, outcome, rewrite, when));
  };

  const root = meet(entry.known);
  for (const node of nodes.values()) visit(node);
  return root;
}

function isHigh(flag: Expr): boolean {
  if (flag.kind !== "constant")
    throw new Error("a write enable or a counter depends on more than the path taken");
  return flag.value === 1;
}

function registersIn(exprs: readonly (Expr | undefined)[]): Register[] {
  return exprs.flatMap((expr) => (expr ? partsOf(expr) : [])).filter((part) => part.kind === "register");
}

/** For each node, the registers that the region may read from there on before it writes them. */
export function liveRegisters(order: readonly FlowNode[]): Map<FlowNode, Set<Register>> {
  const live = new Map(
    order.map((node) => {
      const effects = node.edges.flatMap(({ updates, writes }) => [
        ...updates.map(({ next }) => next),
        ...writes.flatMap(({ address, data }) => [address, data]),
      ]);
      return [node, new Set(registersIn([node.holds, node.selector, ...effects]))];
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
