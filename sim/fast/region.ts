/**
 * A region's graph of clocks becomes straight-line code between joins.
 *
 * The procedure counts cycles up from minus its budget, and leaves at the first loop head past 0. When a check
 * fails it leaves as it stood after its last write to memory, and the reference engine goes on to find the fault.
 */
import {
  binary,
  constant,
  type Expr,
  HIGH,
  not,
  type Register,
  read,
  register,
  slice,
  update,
} from "../../rtl/expr.js";
import { COUNTERS } from "../../rtl/test-bench.js";
import type { StateLayout } from "../state.js";
import { type Edge, type FlowNode, liveRegisters } from "./flow.js";
import type { Rows } from "./rows.js";
import type { Label, Procedure, Statement } from "./statements.js";
import type { Structure } from "./structure.js";
import { TALLIES, Trace, type TraceContext } from "./trace.js";

const CHECK_FAILED: Register = register("check_failed", 1);
const END: Label = {};

/** A run of clocks with no write to memory, and the block to leave if one of its checks fails. */
interface Stretch {
  used: boolean;
}

class RegionWriter {
  readonly #context: TraceContext;
  readonly #mpc: Register;
  readonly #structure: Structure;
  readonly #live: ReadonlyMap<FlowNode, ReadonlySet<Register>>;

  constructor(rows: Rows, layout: StateLayout, structure: Structure) {
    this.#context = { folder: rows.folder, layout, temporaries: new Map() };
    this.#mpc = rows.bench.chip.control.mpc;
    this.#structure = structure;
    this.#live = liveRegisters(this.#structure.order);
  }

  write(): Procedure {
    const [{ layout }, { root }] = [this.#context, this.#structure];
    const loads = Array.from(this.#live.get(root) ?? [], (target) =>
      update(target, slice(read(layout.registerFile, constant(layout.slotOf(target), 8)), 0, target.width)),
    );
    const body: Statement[] = [
      { kind: "assign", updates: loads },
      { kind: "block", label: END, body: this.#fromJoin(root) },
      ...COUNTERS.map(
        (name, slot): Statement => ({
          kind: "store",
          memory: layout.tally,
          address: constant(slot, 8),
          data: TALLIES[name],
        }),
      ),
    ];
    return { parameter: TALLIES.cycles, body, result: CHECK_FAILED };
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
      condition: binary("leq", constant(0, 32), TALLIES.cycles),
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
    const out: Statement[] = [];
    const evaluate = trace.evaluator(out);
    for (const condition of node.holds ? trace.unproven(evaluate(node.holds)) : []) {
      out.push({ kind: "jump", label: stretch, unless: condition });
      stretch.used = true;
    }
    const selector = node.selector && evaluate(node.selector);
    const branch = (edge: Edge): Statement[] =>
      this.#alongEdge(node, edge, selector ? trace.fork() : trace, stretch);
    const [first, second] = node.edges;
    if (selector && !node.holds) {
      const cases = new Map(node.edges.map((edge) => [edge.when, branch(edge)]));
      return [...out, { kind: "switch", index: selector, cases }, ...leave(trace)];
    }
    if (!first) throw new Error("a clock has no outcome");
    if (!selector || !second) return [...out, ...branch(first)];
    // The way out of a loop goes in the `if`, so that the way round it is straight.
    const flip =
      second.to !== undefined && (!first.to || this.#structure.directionOf(node, second.to) === "repeat");
    return [
      ...out,
      { kind: "if", condition: flip ? not(selector) : selector, body: branch(flip ? first : second) },
      ...branch(flip ? second : first),
    ];
  }

  #alongEdge(from: FlowNode, edge: Edge, trace: Trace, stretch: Stretch): Statement[] {
    const out: Statement[] = [];
    trace.advance(edge, out);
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

/** The procedure returns 1 if a check failed. */
export function writeRegion(rows: Rows, layout: StateLayout, structure: Structure): Procedure {
  return new RegionWriter(rows, layout, structure).write();
}
