/**
 * Holds the state that the microcode has left against the one that the rule gives, and shows that it is well formed again.
 *
 * A cell that the rule makes may be a new one, or one that the instruction has taken off S or D, but each such cell can serve
 * only once. That is what keeps the spines of S and D unshared. Any other cell must stand for what it did, or for what the rule made of it.
 */
import type { Change, Registers } from "../../assembler/rules/steps.js";
import type { Expr } from "../../rtl/hdl/expr.js";
import { TAG } from "../../rtl/word.js";
import { NIL } from "../../values/value.js";
import { requireCollectable } from "./collection.js";
import { type Made, type Meant, old, type SymbolicWorld } from "./meaning.js";
import { SummaryFails, type SymbolicMemory } from "./memory.js";
import { Astray, type Path } from "./path.js";
import { descendsFrom, fieldRoles, isOwned, type Pointer, type Role } from "./pointers.js";
import type { Run } from "./run.js";
import type { Setting } from "./setting.js";
import type { Terms } from "./terms.js";

/** `whole` is a list that is left as it was, from this cell on. Any number of pointers may share an `atom`. */
type Use = "cell" | "whole" | "atom";

export class Comparison {
  readonly #path: Path;
  readonly #terms: Terms;
  readonly #setting: Setting;
  readonly #run: Run;
  readonly #memory: SymbolicMemory;
  readonly #world: SymbolicWorld;
  readonly #uses: { readonly cell: Pointer; readonly use: Use }[] = [];
  /** Where each value that the rule made has been found. */
  readonly #found = new Map<Meant, Expr>();
  /** What is being compared, for a complaint. */
  #what = "";

  constructor(run: Run, world: SymbolicWorld) {
    this.#path = run.path;
    this.#terms = run.terms;
    this.#setting = run.setting;
    this.#run = run;
    this.#memory = run.memory;
    this.#world = world;
  }

  registers(expected: Registers<Meant>, isBetween: boolean): void {
    const run = this.#run;
    this.#what = "S";
    this.#stack(expected.s);
    this.#what = "E";
    this.#match(expected.e, run.named("e"), "value");
    this.#what = "C";
    this.#match(expected.c, isBetween ? run.named("c") : run.get(this.#setting.encoding.here), "value");
    this.#what = "D";
    this.#match(expected.d, run.named("d"), "dump");
  }

  atStop(result: Meant): void {
    const memory = this.#memory;
    const { questions } = this.#setting;
    const mailbox = memory.pairAt(this.#terms.constant(this.#setting.mailbox, questions.address.width));
    this.#what = "the result";
    this.#match(result, memory.ask("cdr", mailbox), "value");
  }

  /** Each value that was written, or that should have been. */
  sharedCells(changes: readonly Change<Meant>[]): void {
    const memory = this.#memory;
    const world = this.#world;
    const written = [...memory.pointers.values()].filter((cell) => cell.written && !isOwned(cell.role));
    const targets = changes.flatMap(({ target }) => (target.kind === "old" ? [target.value] : []));
    this.#what = "a cell that others may point to";
    for (const value of new Set([...written.map((cell) => cell.value), ...targets])) {
      const found = old(value);
      const content = world.changed(found, changes);
      // It is one of the targets, under another name.
      if (content !== found && !targets.includes(value)) continue;
      this.#require(memory.ask("fitsCell", value), value);
      this.#require(this.#terms.eq(memory.ask("tag", value), world.tagOf(content)), value);
      if (world.is("atom", content)) {
        this.#require(this.#terms.eq(memory.ask("payload", value), world.payloadOf(content)), value);
        continue;
      }
      this.#match(world.car(content), memory.ask("car", value), "value");
      this.#match(world.cdr(content), memory.ask("cdr", value), "value");
    }
  }

  /** The rest of what the next instruction may assume. */
  nextInstruction(): void {
    const path = this.#path;
    const terms = this.#terms;
    const run = this.#run;
    const memory = this.#memory;
    const { bench, core, encoding } = this.#setting;
    const here = run.get(encoding.here);
    const opcode = memory.ask("payload", memory.ask("car", here), "now", true);
    const complaint = "it goes on to the wrong instruction";
    path.require(terms.eq(terms.slice(opcode, 0, core.mpc.width), run.get(core.mpc)), complaint);
    if (bench.chip.overlapsFetch)
      path.require(memory.isSame(run.named("c"), memory.ask("cdr", here), "now"), complaint);
    for (const { register, next } of encoding.fetched)
      path.require(terms.eq(run.get(register), run.probe(next)), complaint);
    for (const register of bench.context)
      path.require(terms.is(run.get(register), 0), "it ends in the middle of a call");
    if (encoding.room)
      path.require(run.probe(encoding.room.atDispatch), "it leaves the next instruction no room");
    requireCollectable(run, "at the next dispatch");
  }

  #require(flag: Expr, term: Expr): void {
    this.#path.require(flag, `${this.#what} is not as the rule says`, term);
  }

  #fail(term: Expr): never {
    throw new Astray(`${this.#what} is not as the rule says`, term);
  }

  #stack(expected: Meant): void {
    const run = this.#run;
    const world = this.#world;
    const { bench, encoding } = this.#setting;
    if (!bench.chip.top || !encoding.emptyTop) return this.#match(expected, run.named("s"), "stack");
    const top = run.named(bench.chip.top);
    const isEmpty = this.#terms.eq(top, run.probe(encoding.emptyTop));
    if (!world.is("pair", expected)) {
      this.#require(isEmpty, top);
      return this.#match(expected, run.named("s"), "stack");
    }
    this.#require(this.#terms.not(isEmpty), top);
    this.#match(world.car(expected), top, "value");
    this.#match(world.cdr(expected), run.named("s"), "stack");
  }

  #match(expected: Meant, actual: Expr, role: Role): void {
    const link = expected.kind === "old" ? this.#memory.pointerIn(expected.value) : undefined;
    if (link && isOwned(link.role)) return this.#oldList(link, actual, role);
    if (expected.kind === "made" || expected.kind === "passed") {
      const place = this.#found.get(expected);
      if (place && role === "value") return this.#require(this.#terms.eq(actual, place), actual);
      if (role === "value") this.#found.set(expected, actual);
      if (expected.kind === "made") return this.#made(expected, actual, role);
      const { from, to } = expected.summary;
      // The cells that a loop has passed cannot be copied, so they must be the very ones.
      if (!isOwned(from.role)) throw new SummaryFails();
      this.#require(this.#terms.eq(actual, from.value), actual);
      this.#claim(from, "cell", actual);
      return this.#match(expected.rest, to.value, role);
    }
    if (role === "value") return this.#value(expected, actual);
    if (role === "waiting" || !this.#world.isSameAtom(expected, this.#world.atom(NIL))) this.#fail(actual);
    this.#require(this.#terms.eq(actual, this.#memory.nil), actual);
  }

  /** Part of S or D as it was. If the microcode has been at it, it is compared a cell at a time. */
  #oldList(link: Pointer, actual: Expr, role: Role): void {
    const world = this.#world;
    const isIntact = ![...this.#memory.pointers.values()].some(
      (cell) =>
        isOwned(cell.role) && (cell.written || cell.note !== cell.firstNote) && descendsFrom(cell, link),
    );
    const list = old(link.value);
    // What the microcode has not met, it cannot have copied.
    if (isIntact && (actual === link.value || world.isUnmet(list))) {
      this.#require(this.#terms.eq(actual, link.value), actual);
      if (role === "waiting")
        this.#require(this.#terms.not(this.#terms.eq(actual, this.#memory.nil)), actual);
      return this.#claim(link, "whole", actual);
    }
    const summary = world.summaryFrom(list);
    if (summary) return this.#match({ kind: "passed", summary, rest: old(summary.to.value) }, actual, role);
    if (!world.is("pair", list)) return this.#match(world.atom(NIL), actual, role);
    const note = link.firstNote === "none" ? undefined : link.firstNote;
    this.#made(
      { kind: "made", tag: TAG.pair, car: world.car(list), cdr: world.cdr(list), note },
      actual,
      role,
    );
  }

  #made({ tag, car, cdr, note }: Made, actual: Expr, role: Role): void {
    const memory = this.#memory;
    const terms = this.#terms;
    const cell = memory.pointerIn(actual);
    if (!cell || !isOwned(cell.role) || (cell.role === "new" && !cell.written)) this.#fail(actual);
    this.#require(terms.all(memory.isWellFormed(actual), terms.is(memory.ask("tag", actual), tag)), actual);
    if (role !== "value") this.#require(terms.eq(actual, memory.pairAt(cell.address)), actual);
    // Notes are only for assertions to read.
    if (role === "dump" && cell.note !== note && this.#setting.hasAssertions)
      throw new Astray("the frame on D lacks its note", actual);
    this.#claim(cell, "cell", actual);
    const [carRole, cdrRole] = fieldRoles(role, note);
    this.#match(car, memory.ask("car", actual), carRole);
    this.#match(cdr, memory.ask("cdr", actual), cdrRole);
  }

  #value(expected: Meant & { kind: "old" | "atom" }, actual: Expr): void {
    const memory = this.#memory;
    const terms = this.#terms;
    if (expected.kind === "old" && expected.value === actual) return;
    const cell = memory.pointerIn(actual);
    const tag = memory.ask("tag", actual, "now", true);
    if (cell && cell.role !== "value" && this.#path.decide(memory.ask("hasCell", actual))) {
      // The end of S or D is the cell of NIL. Any other such cell may hold only a number, since typed code tells symbols by their addresses.
      if (!this.#path.decide(terms.eq(actual, memory.nil))) {
        if (!cell.written) this.#fail(actual);
        this.#require(terms.is(tag, TAG.number), actual);
        this.#claim(cell, "atom", actual);
      }
    }
    if (expected.kind === "old") return this.#require(memory.isSame(actual, expected.value, "now"), actual);
    this.#require(terms.all(terms.is(tag, expected.tag), memory.isWellFormed(actual)), actual);
    this.#require(terms.eq(memory.ask("payload", actual, "now", true), expected.payload), actual);
  }

  #claim(cell: Pointer, use: Use, actual: Expr): void {
    const clashes = this.#uses.some(
      (other) =>
        (other.cell === cell && (use !== "atom" || other.use !== "atom")) ||
        (other.use === "whole" && descendsFrom(cell, other.cell)) ||
        (use === "whole" && descendsFrom(other.cell, cell)),
    );
    // Two lists that are both empty share no cell.
    if (clashes && this.#path.decide(this.#terms.not(this.#terms.eq(cell.value, this.#memory.nil))))
      throw new Astray(`${this.#what} shares a cell of the stack or the dump`, actual);
    this.#uses.push({ cell, use });
  }
}
