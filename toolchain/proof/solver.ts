/** Z3, which is an optional package, and the questions that a proof puts to it. */
import { refuse } from "../../grammar/diagnostic.js";
import type { Expr } from "../../rtl/hdl/expr.js";
import { Diagrams } from "./diagrams.js";
import { LOGIC, Query } from "./smt.js";
import type { Terms } from "./terms.js";

export type Answer = "sat" | "unsat" | "unknown";

/** What is used of the package's Emscripten module. */
interface Module {
  readonly HEAPU8: Uint8Array;
  readonly PThread: { readonly runningWorkers: readonly { unref?(): void }[] };
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _Z3_eval_smtlib2_string(context: unknown, text: number): number;
  UTF8ToString(pointer: number): string;
}

interface Package {
  init(): Promise<{
    readonly em: Module;
    readonly Z3: {
      mk_config(): unknown;
      mk_context(config: unknown): unknown;
      del_context(context: unknown): void;
    };
  }>;
}

/** Runs SMT-LIB commands, and gives what they print. */
export interface Session {
  run(commands: string): string;
  close(): void;
}

/** In a variable, so that no bundler takes the package in, and the build does not need it. */
const PACKAGE: string = "z3-solver";

let loading: ReturnType<Package["init"]> | undefined;

async function load(): ReturnType<Package["init"]> {
  const found: Package | undefined = await import(/* @vite-ignore */ PACKAGE).catch(() => undefined);
  if (!found)
    refuse(
      `a proof needs the package ${PACKAGE}, which is not installed`,
      undefined,
      `npm install ${PACKAGE} brings it; secd microcode check tests microcode without it`,
    );
  return found.init();
}

/**
 * The package's own way to run commands hands them to another thread, and frees the text too early.
 * So they run on this thread, from text on the WebAssembly heap, and the time limit bounds how long that blocks.
 */
export async function openSession(milliseconds: number): Promise<Session> {
  loading ??= load();
  const { em, Z3 } = await loading;
  const context = Z3.mk_context(Z3.mk_config());
  const run = (commands: string): string => {
    const bytes = new TextEncoder().encode(`${commands}\0`);
    const text = em._malloc(bytes.length);
    em.HEAPU8.set(bytes, text);
    const printed = em.UTF8ToString(em._Z3_eval_smtlib2_string(context, text));
    em._free(text);
    return printed;
  };
  run(`(set-option :timeout ${milliseconds})${LOGIC}`);
  const close = (): void => {
    Z3.del_context(context);
    // The solver keeps its timer's thread for the next proof, and that must not keep the process alive.
    for (const worker of em.PThread.runningWorkers) worker.unref?.();
  };
  return { run, close };
}

export class Solver {
  /** Is told of each query that a proof rests on, even if its answer was known already. */
  onQuery?: (text: string, answer: Answer) => void;
  readonly #session: Session;
  readonly #terms: Terms;
  readonly #diagrams = new Diagrams();
  /** These two are by the facts' ids. */
  readonly #glances = new Map<string, boolean>();
  readonly #texts = new Map<string, { readonly text: string; readonly answer: Answer }>();
  readonly #answers = new Map<string, Answer>();

  constructor(session: Session, terms: Terms) {
    this.#session = session;
    this.#terms = terms;
  }

  /** A quick look, which does not ask Z3. It may say no in error, but never yes. */
  isRuledOut(facts: readonly Expr[]): boolean {
    const key = this.#keyOf(facts);
    const isRuledOut = this.#glances.get(key) ?? !this.#diagrams.isPossible(facts);
    this.#glances.set(key, isRuledOut);
    if (isRuledOut) this.onQuery?.(new Query(facts, true).text, "unsat");
    return isRuledOut;
  }

  /** Whether that look sees all of it. */
  isPlain(flag: Expr): boolean {
    return this.#diagrams.isExact(flag);
  }

  /** Whether the facts that are not plain can hold. */
  isArithmeticPossible(facts: readonly Expr[]): boolean {
    return (
      this.check(
        facts.filter((fact) => !this.isPlain(fact)),
        true,
      ) === "sat"
    );
  }

  /** Whether the facts can all hold. Paths and instructions have much in common, so most answers are remembered ones. */
  check(facts: readonly Expr[], isLoose = false): Answer {
    const key = `${isLoose} ${this.#keyOf(facts)}`;
    let known = this.#texts.get(key);
    if (!known) {
      const { text } = new Query(facts, isLoose);
      known = { text, answer: this.#answers.get(text) ?? this.#ask(text) };
      this.#answers.set(text, known.answer);
      this.#texts.set(key, known);
    }
    this.onQuery?.(known.text, known.answer);
    return known.answer;
  }

  /** The value of each term in one state where the facts hold. From each list of wishes in turn, the first that can be is made true. */
  valuesOf(
    facts: readonly Expr[],
    wishes: readonly (readonly Expr[])[],
    terms: readonly Expr[],
  ): Map<Expr, number> | undefined {
    const session = this.#session;
    const query = new Query(facts);
    const names = terms.map((term) => query.bits(term));
    const flags = wishes.map((choices) => choices.map((wish) => `(assert (= ${query.bits(wish)} #b1))`));
    session.run(`(push)${query.text}`);
    for (const choices of flags)
      session.run(
        choices.find((wish) => session.run(`(push)${wish}(check-sat)(pop)`).trim() === "sat") ?? "",
      );
    const isSatisfied = session.run("(check-sat)").trim() === "sat";
    const numberIn = (name: string | undefined): number => {
      const [, base, digits] = /#([xb])(\w+)\)\)\s*$/.exec(session.run(`(get-value (${name}))`)) ?? [];
      return Number(`0${base}${digits}`);
    };
    const values = isSatisfied ? new Map(terms.map((term, at) => [term, numberIn(names[at])])) : undefined;
    session.run("(pop)");
    return values;
  }

  #keyOf(facts: readonly Expr[]): string {
    return facts.map((fact) => this.#terms.id(fact)).join();
  }

  #ask(text: string): Answer {
    const printed = this.#session.run(`(push)${text}(pop)`).trim();
    if (printed === "sat" || printed === "unsat") return printed;
    // Running out of time in the middle of a command is reported as an error.
    if (printed === "unknown" || /canceled|timeout/.test(printed)) return "unknown";
    throw new Error(`the solver said ${printed}`);
  }
}
