/**
 * The first half of the specialisation. With the control registers known, the microinstruction is a constant
 * and the multiplexers fold away. Following what is left of the next microaddress gives a graph of clocks.
 * The return stack is among the control registers, so a subroutine appears once for each call: it is inlined.
 */
import type { Expr, Register, Update, WritePort } from "../../rtl/expr.js";
import { COUNTERS, type Counter, type TestBench } from "../../rtl/test-bench.js";
import { type Folder, isConstant, partsOf } from "./fold.js";

/** Beyond these a region ends, and another takes over. They bound the work for any microprogram. */
const MAX_NODES = 8000;
const MAX_DEPTH = 400;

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

/**
 * The clocks that can follow from `entry`. The region stops where the chip comes to rest, where a collection
 * starts or ends, and where the microaddress is computed, unless that leads back to the jump table at its root.
 */
export function exploreRegion(bench: TestBench, folder: Folder, entry: Known): FlowNode {
  const { mpc } = bench.chip.control;
  const control = controlRegisters(bench);
  const keyOf = (known: Known): string => control.map((register) => known.get(register)).join();
  const nodes = new Map<string, FlowNode>();

  const rewriterFor = (known: Known, ...assumed: [Expr, number][]): ((expr: Expr) => Expr) => {
    const pins = bench.inputs.map((input): [Expr, number] => [input, 0]);
    const facts = [...known, ...pins, ...assumed];
    return folder.rewriter(new Map(facts.map(([expr, value]) => [expr, folder.constant(value, expr.width)])));
  };

  const successor = (known: Known, depth: number): FlowNode | undefined => {
    const seen = nodes.get(keyOf(known));
    if (seen || !known.has(mpc) || known.get(bench.resume) !== entry.get(bench.resume)) return seen;
    if (depth > MAX_DEPTH || nodes.size > MAX_NODES || !isConstant(rewriterFor(known)(bench.halted), 0))
      return undefined;
    return visit(known, depth + 1);
  };

  const edge = (known: Known, rewrite: (expr: Expr) => Expr, when: number, depth: number): Edge => {
    const updates = bench.updates
      .map(({ register, next }) => ({ register, next: rewrite(next) }))
      .filter(({ register, next }) => next !== rewrite(register));
    const writes = bench.writes
      .filter(({ enable }) => isHigh(rewrite(enable)))
      .map((port) => ({ ...port, address: rewrite(port.address), data: rewrite(port.data) }));
    const counted = COUNTERS.filter((name) => isHigh(rewrite(bench.counters[name])));
    const after = new Map(known);
    for (const { register, next } of updates) {
      if (next.kind === "constant" && control.includes(register)) after.set(register, next.value);
      else after.delete(register);
    }
    return { when, updates, writes, counted, to: successor(after, depth) };
  };

  const visit = (known: Known, depth: number): FlowNode => {
    const node: FlowNode = { known, edges: [] };
    nodes.set(keyOf(known), node);
    if (!known.has(mpc)) {
      node.selector = mpc;
      for (const when of bench.firmware.opcodes) {
        const updates = [{ register: mpc, next: folder.constant(when, mpc.width) }];
        node.edges.push({
          when,
          updates,
          writes: [],
          counted: [],
          to: successor(new Map(known).set(mpc, when), depth),
        });
      }
      return node;
    }
    const rewrite = rewriterFor(known);
    const { taken } = bench.chip;
    node.holds = rewrite(bench.holds);
    if (rewrite(taken).kind === "constant") {
      node.edges.push(edge(known, rewrite, 0, depth));
    } else {
      node.selector = rewrite(taken);
      for (const when of [0, 1]) node.edges.push(edge(known, rewriterFor(known, [taken, when]), when, depth));
    }
    return node;
  };

  return visit(entry, 0);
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
