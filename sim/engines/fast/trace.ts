/** What is known part of the way along a straight run of clocks, in terms of the variables at its start. */
import {
  constant,
  type Expr,
  type Memory,
  plus,
  type Register,
  register,
  type Update,
  update,
  type WritePort,
  widen,
} from "../../../rtl/hdl/expr.js";
import type { StateLayout } from "../state.js";
import type { Edge } from "./flow.js";
import { type Folder, isConstant, partsOf } from "./fold.js";
import type { Statement } from "./statements.js";

/** A larger value gets a variable. A smaller one stays an expression, which later clocks may simplify. */
const MAX_INLINE_PARTS = 6;

export interface TraceContext {
  readonly folder: Folder;
  readonly layout: StateLayout;
  /** Traces share their temporary variables, by position and width. */
  readonly temporaries: Map<string, Register>;
  /** The variables in which the region counts, by counter. */
  readonly tallies: Map<string, Register>;
  /** Counters that gain 1 at every clock of the region, and so need no variable. */
  readonly steady: readonly string[];
}

function conjuncts(flag: Expr): Expr[] {
  return flag.kind === "binary" && flag.operator === "and"
    ? [...conjuncts(flag.left), ...conjuncts(flag.right)]
    : [flag];
}

export class Trace {
  readonly #context: TraceContext;
  /** A register that is missing here is unchanged in the register file, and will not be read. */
  readonly #values: Map<Register, Expr>;
  /** What the register file is known to hold. */
  readonly #saved: ReadonlyMap<Register, Expr>;
  #loaded = new Map<Expr, Expr>();
  #proven = new Set<Expr>();
  #counts = new Map<string, number>();
  #temporariesUsed = 0;
  /** The enable of the last seldom writes. They leave it low, so there is no need to test the same one again. */
  #answered?: Expr;

  constructor(
    context: TraceContext,
    values: ReadonlyMap<Register, Expr>,
    saved: ReadonlyMap<Register, Expr>,
  ) {
    this.#context = context;
    this.#values = new Map(values);
    this.#saved = saved;
  }

  fork(): Trace {
    const copy = new Trace(this.#context, this.#values, this.#saved);
    copy.#loaded = new Map(this.#loaded);
    copy.#proven = new Set(this.#proven);
    copy.#counts = new Map(this.#counts);
    copy.#temporariesUsed = this.#temporariesUsed;
    copy.#answered = this.#answered;
    return copy;
  }

  /** A fork, for one way of a branch. */
  assuming(flag: Expr, isHigh: boolean): Trace {
    const copy = this.fork();
    if (isHigh) copy.unproven(flag);
    return copy;
  }

  /** Evaluates expressions at this clock. A read from memory happens now, into a variable, unless its word is known. */
  evaluator(out: Statement[]): (expr: Expr) => Expr {
    return this.#context.folder.substituter(this.#values, (word) => {
      const value = this.#loaded.get(word) ?? this.#bind(word, out);
      this.#loaded.set(word, value);
      return value;
    });
  }

  /** The parts of a condition that earlier checks have not shown. From here on they count as shown. */
  unproven(condition: Expr): Expr[] {
    const parts = conjuncts(condition).filter((part) => !isConstant(part, 1) && !this.#proven.has(part));
    for (const part of parts) this.#proven.add(part);
    return parts;
  }

  /** The clock edge. */
  advance({ updates, writes, counted }: Edge, takesTime: boolean, out: Statement[]): void {
    const evaluate = this.evaluator(out);
    const small = (expr: Expr): Expr => {
      const value = evaluate(expr);
      return partsOf(value).length > MAX_INLINE_PARTS ? this.#bind(value, out) : value;
    };
    const latched = updates.map(({ register: target, next }) => update(target, small(next)));
    const stores = writes
      .filter(({ isSeldom }) => !isSeldom)
      .map(({ memory, address, data }) => ({
        memory,
        address: evaluate(address),
        data: small(data),
      }));
    this.#writeIfEnabled(
      writes.filter(({ isSeldom }) => isSeldom),
      out,
    );
    for (const store of stores) {
      out.push({ kind: "store", ...store });
      this.#forget(store.memory);
      this.#loaded.set(this.#context.folder.read(store, store.address), store.data);
    }
    for (const { register: target, next } of latched) this.#values.set(target, next);
    for (const name of takesTime ? ["cycles", ...counted] : [])
      if (!this.#context.steady.includes(name)) this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
  }

  /** Ends the trace. `inVariables` go to their variables, `implied` nowhere, and the rest to the register file. */
  settle(inVariables: ReadonlySet<Register> = new Set(), implied?: Register): Statement[] {
    const { layout, tallies } = this.#context;
    const stores: Statement[] = [];
    const updates: Update[] = Array.from(this.#counts, ([name, count]) => {
      const tally = tallies.get(name) ?? register(name, 32);
      tallies.set(name, tally);
      return update(tally, plus(tally, count));
    });
    for (const [target, value] of this.#values) {
      if (inVariables.has(target)) {
        if (value !== target) updates.push(update(target, value));
      } else if (target !== implied && value !== this.#saved.get(target)) {
        const memory = layout.registerFile;
        stores.push({
          kind: "store",
          memory,
          address: constant(layout.slotOf(target), 8),
          data: widen(value, memory.width),
        });
      }
    }
    return [...stores, { kind: "assign", updates }];
  }

  /** What only these writes need is read only if they happen. */
  #writeIfEnabled(writes: readonly WritePort[], out: Statement[]): void {
    if (!writes[0]) return;
    const question = this.#context.folder.substituter(this.#values)(writes[0].enable);
    if (question === this.#answered) return;
    this.#answered = question;
    const condition = this.evaluator(out)(writes[0].enable);
    const body: Statement[] = [];
    const evaluate = this.fork().evaluator(body);
    const stores = writes.map(
      ({ memory, address, data }): Statement => ({
        kind: "store",
        memory,
        address: evaluate(address),
        data: evaluate(data),
      }),
    );
    out.push({ kind: "if", condition, body: [...body, ...stores] });
    for (const { memory } of writes) this.#forget(memory);
  }

  /** After a write, since any other address may be the one written. */
  #forget(memory: Memory): void {
    for (const word of this.#loaded.keys())
      if (word.kind === "read" && word.memory === memory) this.#loaded.delete(word);
  }

  #bind(value: Expr, out: Statement[]): Register {
    const { temporaries } = this.#context;
    const name = `t${this.#temporariesUsed++}_${value.width}`;
    const variable = temporaries.get(name) ?? register(name, value.width);
    temporaries.set(name, variable);
    out.push({ kind: "assign", updates: [update(variable, value)] });
    return variable;
  }
}
