/**
 * Joins a chip to a terminal. At a row that asks for something the chip is at rest, so waiting costs no cycles.
 * This takes a token from the mailbox or puts one there, and presses the button. `oxford.mc` is the other side.
 */
import { markOf } from "../../grammar/oxford.js";
import type { Request } from "../../rtl/chip.js";
import type { Cell } from "../../rtl/word.js";
import { type Atom, NIL } from "../../values/value.js";
import type { Heap } from "../heap.js";
import type { Simulation } from "../simulation.js";
import { storeCell } from "../store.js";
import { exploded, imploded, LONGEST_NAME, NAME_FAULTS } from "./names.js";
import { RECIPE_TEXT, type Terminal } from "./terminal.js";

/** In the mailbox each of these is a pair, whose cdr is the reserved symbol with its number. */
const MARKS = ["(", ")", "."] as const;
type Token = Atom | { readonly mark: string };
const [OPEN, CLOSE] = [{ mark: "(" }, { mark: ")" }];

export class Port {
  readonly terminal: Terminal;
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  readonly #numbers: Map<string, number>;
  /** Tokens that come before the input's. The next is last. */
  #answer: Token[] = [];
  #lastMark = "";
  /** What the chip has printed so far of the operand of IMPLODE or EXPLODE. */
  #converting?: { readonly request: keyof typeof NAME_FAULTS; readonly tokens: Token[] };
  /** What went in the mailbox, by cycle, for a run that may go back. Until `#servedAt` it only replays that. */
  #history?: Map<number, Cell>;
  #servedAt = -1;

  constructor(simulation: Simulation, terminal: Terminal) {
    this.terminal = terminal;
    this.#simulation = simulation;
    this.#heap = simulation.heap();
    this.#numbers = new Map(simulation.symbols.map((name, number) => [name, number]));
  }

  get request(): Request | undefined {
    return this.#simulation.microprogram.rows[this.#simulation.mpc]?.asks;
  }

  keepHistory(): void {
    this.#history = new Map();
  }

  /** Returns false if the chip cannot go on, or not yet. */
  serve(): boolean {
    const { request, terminal } = this;
    const { cycle, mpc, state, bench } = this.#simulation;
    const isReplay = cycle <= this.#servedAt;
    if (!request || (!isReplay && (terminal.fault || terminal.isExhausted))) return false;
    const answer = isReplay ? (this.#history?.get(cycle) ?? true) : this.#obey(request);
    if (answer === false || (terminal.fault && !isReplay)) return false;
    if (answer !== true) {
      this.#history?.set(cycle, answer);
      const mailbox = this.#heap.size - 1;
      storeCell(this.#heap, mailbox, answer, (value) => ({ tag: "symbol", value }));
    }
    this.#servedAt = Math.max(this.#servedAt, cycle);
    state.set(bench.mpc, bench.exits[mpc]?.[0]?.to ?? mpc);
    return true;
  }

  /** The word for the mailbox, or else whether the request is done. */
  #obey(request: Request): Cell | boolean {
    const { terminal } = this;
    if (request === "get") return this.#get();
    if (request === "name") return this.#cellOf(this.#lastMark);
    if (request === "put") this.#put(this.#tokenInMailbox());
    else if (request === "halt") terminal.write("\n");
    else if (request !== "more") this.#converting = { request, tokens: [] };
    else if (terminal.input.peek() || terminal.input.hasEnded)
      this.#answer = [terminal.input.peek() ? "T" : "F"];
    else return false;
    return true;
  }

  #get(): Cell | false {
    const own = this.#answer.pop();
    if (own !== undefined) return this.#cellOf(own);
    const token = this.terminal.read();
    if (!token) return false;
    const mark = markOf(token);
    return this.#cellOf(mark ? { mark } : token.kind === "number" ? token.value : token.name);
  }

  #put(token: Token): void {
    if (!this.#converting && token === "(") {
      // The heap's own reader remembers cells, which have changed since.
      const read = this.#heap.reader(() => undefined);
      this.terminal.checkOpening(this.#heap.machineRegister("e", read));
    }
    if (!this.#converting) return this.terminal.print(typeof token === "object" ? token.mark : token);
    const { request, tokens } = this.#converting;
    const isInList = tokens.push(token) > 1;
    const isMark = (mark: string): boolean => typeof token === "object" && token.mark === mark;
    if (isInList ? typeof token === "number" && tokens.length <= LONGEST_NAME + 1 : isMark("(")) return;
    const operand =
      typeof token !== "object" && !isInList ? token : isMark(")") ? tokens.slice(1, -1) : [token];
    const answer = request === "implode" ? imploded(operand) : exploded(operand);
    this.#converting = undefined;
    if (answer === undefined) this.terminal.fault = [NAME_FAULTS[request]];
    else this.#answer = typeof answer === "string" ? [answer] : [CLOSE, ...answer.reverse(), OPEN];
  }

  #tokenInMailbox(): Token {
    const heap = this.#heap;
    const cell = heap.cellAt(heap.size - 1);
    if (!("car" in cell)) return heap.valueOfCell(cell) as Atom;
    if (cell.tag === "capsule") return { mark: RECIPE_TEXT };
    return { mark: MARKS[this.#numbers.get(String(heap.valueAt(cell.cdr))) ?? 0] ?? NIL };
  }

  #cellOf(token: Token): Cell {
    if (typeof token === "number") return { tag: "number", value: token };
    if (typeof token === "object") {
      this.#lastMark = token.mark;
      return { tag: "pair", car: 0, cdr: (MARKS as readonly string[]).indexOf(token.mark) };
    }
    if (!this.#numbers.has(token)) this.#numbers.set(token, this.#simulation.symbols.push(token) - 1);
    return { tag: "symbol", value: this.#numbers.get(token) ?? 0 };
  }
}
