/**
 * A region's graph of clocks becomes straight-line code between joins.
 *
 * The procedure counts cycles up from minus its budget, and leaves at the first loop head past 0. When a check
 * fails it leaves as it stood after its last write to memory, and the reference engine goes on to find the fault.
 */
import {
  all,
  binary,
  concat,
  constant,
  type Expr,
  HIGH,
  is,
  not,
  type Register,
  read,
  register,
  slice,
  update,
} from "../../../rtl/hdl/expr.js";
import type { StateLayout } from "../state.js";
import { type Edge, type FlowNode, liveRegisters } from "./flow.js";
import type { Plan, Rows } from "./rows.js";
import type { Label, Procedure, Statement } from "./statements.js";
import type { Structure } from "./structure.js";
import { Trace, type TraceContext } from "./trace.js";

const CHECK_FAILED: Register = register("check_failed", 1);
const CYCLES: Register = register("cycles", 32);
const FIRST_CYCLE: Register = register("first_cycle", 32);
const END: Label = {};

/** A run of clocks with no write to memory, and the block to leave if one of its checks fails. */
interface Stretch {
  used: boolean;
}

function countedAlways({ order }: Structure): string[] {
  const [first, ...edges] = order.flatMap((node) => (node.plan ? node.edges : []));
  return (first?.counted ?? []).filter((name) => edges.every(({ counted }) => counted.includes(name)));
}

class RegionWriter {
  readonly #context: TraceContext;
  readonly #mpc: Register;
  readonly #structure: Structure;
  readonly #live: ReadonlyMap<FlowNode, ReadonlySet<Register>>;

  constructor(rows: Rows, layout: StateLayout, structure: Structure) {
    this.#context = {
      folder: rows.folder,
      layout,
      temporaries: new Map(),
      tallies: new Map([["cycles", CYCLES]]),
      steady: countedAlways(structure),
    };
    this.#mpc = rows.circuit.mpc;
    this.#structure = structure;
    this.#live = liveRegisters(this.#structure.order);
  }

  write(): Procedure {
    const { layout, tallies, steady } = this.#context;
    const { root } = this.#structure;
    const stored = (target: Register): Expr =>
      slice(read(layout.registerFile, constant(layout.slotOf(target), 8)), 0, target.width);
    const isExpected = all(...Array.from(root.known, ([target, value]) => is(stored(target), value)));
    const start: Statement[] = [
      { kind: "jump", label: END, unless: isExpected },
      {
        kind: "assign",
        updates: Array.from(this.#live.get(root) ?? [], (target) => update(target, stored(target))),
      },
    ];
    const body: Statement[] = [
      { kind: "assign", updates: [update(FIRST_CYCLE, CYCLES)] },
      { kind: "block", label: END, body: [...start, ...this.#fromJoin(root)] },
    ];
    const elapsed = binary("sub", CYCLES, FIRST_CYCLE);
    for (const [name, amount] of [...tallies, ...steady.map((name) => [name, elapsed] as const)])
      if (amount !== CYCLES) body.push({ kind: "count", slot: layout.counters.indexOf(name), amount });
    return { parameter: CYCLES, body, result: concat(slice(CYCLES, 0, 31), CHECK_FAILED) };
  }

  /** Starts a new trace. Live registers are in their variables, and all others but MPC in the register file. */
  #fromJoin(node: FlowNode): Statement[] {
    const values = new Map<Register, Expr>();
    for (const [target, value] of node.known)
      values.set(target, this.#context.folder.constant(value, target.width));
    const saved = new Map(values);
    saved.delete(this.#mpc);
    for (const target of this.#live.get(node) ?? []) values.set(target, target);
    const trace = new Trace(this.#context, values, saved);

    const proceed = (): Statement[] =>
      this.#stretch(trace, (stretch) => this.#fromNode(node, trace, stretch));
    if (!this.#structure.isLoopHead(node)) return proceed();
    const outOfBudget: Statement = {
      kind: "if",
      condition: binary("leq", constant(0, 32), CYCLES),
      body: leave(trace),
    };
    return [{ kind: "loop", label: node.known, body: [outOfBudget, ...proceed()] }];
  }

  #stretch(trace: Trace, proceed: (stretch: Stretch) => Statement[]): Statement[] {
    const start = trace.fork();
    const stretch: Stretch = { used: false };
    const body = proceed(stretch);
    if (!stretch.used) return body;
    return [
      { kind: "block", label: stretch, body },
      { kind: "assign", updates: [update(CHECK_FAILED, HIGH)] },
      ...leave(start),
    ];
  }

  #fromNode(node: FlowNode, trace: Trace, stretch: Stretch): Statement[] {
    return this.#structure
      .joinsUnder(node)
      .reduceRight<Statement[]>(
        (body, join) => [{ kind: "block", label: join, body }, ...this.#fromJoin(join)],
        this.#clock(node, trace, stretch),
      );
  }

  #clock(node: FlowNode, trace: Trace, stretch: Stretch): Statement[] {
    if (node.plan) return this.#decide(node, node.plan, trace, stretch);
    const cases = new Map(
      node.edges.map((edge) => [
        edge.to?.known.get(this.#mpc) ?? 0,
        this.#alongEdge(node, edge, trace.fork(), stretch),
      ]),
    );
    return [{ kind: "switch", index: trace.evaluator([])(this.#mpc), cases }, ...leave(trace)];
  }

  #decide(node: FlowNode, plan: Plan<Edge>, trace: Trace, stretch: Stretch): Statement[] {
    if ("leaf" in plan) return this.#alongEdge(node, plan.leaf, trace, stretch);
    const out: Statement[] = [];
    const flag = trace.evaluator(out)(plan.flag);
    const way = (isHigh: boolean): Statement[] =>
      this.#decide(node, plan.ways[isHigh ? 1 : 0], trace.assuming(flag, isHigh), stretch);
    if (flag.kind === "constant") return [...out, ...way(flag.value === 1)];
    // The way out of a loop goes in the `if`, so that the way round it is straight.
    const [low, high] = plan.ways.map((next) =>
      "leaf" in next ? (next.leaf.to ? this.#structure.directionOf(node, next.leaf.to) : "leave") : "forward",
    );
    const flip = high !== "leave" && (low === "leave" || high === "repeat");
    return [...out, { kind: "if", condition: flip ? not(flag) : flag, body: way(!flip) }, ...way(flip)];
  }

  #alongEdge(from: FlowNode, edge: Edge, trace: Trace, stretch: Stretch): Statement[] {
    const out: Statement[] = [];
    for (const condition of trace.unproven(trace.evaluator(out)(edge.holds))) {
      out.push({ kind: "jump", label: stretch, unless: condition });
      stretch.used = true;
    }
    trace.advance(edge, from.plan !== undefined, out);
    const { to } = edge;
    const direction = to && this.#structure.directionOf(from, to);
    if (!to || direction === "leave") return [...out, ...leave(trace)];

    const arrive = (): Statement[] => [...out, ...trace.settle(this.#live.get(to), this.#mpc)];
    if (direction === "repeat") return [...arrive(), { kind: "jump", label: to.known }];
    if (this.#structure.isJoin(to)) return [...arrive(), { kind: "jump", label: to }];
    if (this.#structure.isLoopHead(to)) return [...arrive(), ...this.#fromJoin(to)];
    const proceed = (next: Stretch): Statement[] => this.#fromNode(to, trace, next);
    return [...out, ...(edge.writes.length > 0 ? this.#stretch(trace, proceed) : proceed(stretch))];
  }
}

function leave(trace: Trace): Statement[] {
  return [...trace.settle(), { kind: "jump", label: END }];
}

/** The procedure is a `Region` of `relay.ts`. */
export function writeRegion(rows: Rows, layout: StateLayout, structure: Structure): Procedure {
  return new RegionWriter(rows, layout, structure).write();
}
