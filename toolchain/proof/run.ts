/**
 * Runs the circuit from a dispatch to the next, a clock at a time. The microaddress is known, and all else is terms.
 *
 * The collector is not run: its contract stands in for it. Where it could collect, every root must hold a value,
 * and every other register comes back unknown.
 */
import { NOTES, type Note } from "../../rtl/chip.js";
import { BARRIER, isPause } from "../../rtl/collector.js";
import type { Between } from "../../rtl/encoding.js";
import type { Expr, Memory, Register, Update } from "../../rtl/hdl/expr.js";
import { TAG } from "../../rtl/word.js";
import { Induction, lapBetween, type RegisterTerms, type Summary } from "./loops.js";
import { type Pointer, SymbolicMemory } from "./memory.js";
import { Astray, Beyond, type Path } from "./path.js";
import type { Setting } from "./setting.js";
import type { Reading, Terms } from "./terms.js";

/** How loops are treated, for all the paths of one attempt. */
export interface Strategy {
  /** Asked before each lap beyond the first few, where no induction serves. */
  mayGoOn(): boolean;
  /** The guesses that have failed. With none, there is no induction. */
  readonly dropped?: Set<string>;
}

/** An instruction's row of the jump table, or a row between two instructions. */
export interface Start {
  readonly row: number;
  readonly isBetween: boolean;
  /** Rows between instructions that are known to lead on to the next, so that the run can end there. Each has its cycles, unless it is a detour. */
  readonly shortcuts: ReadonlyMap<number, number | undefined>;
}

export type Ending =
  | { readonly kind: "dispatch" | "between" | "idle" | "halt" }
  | { readonly kind: "fault"; readonly fault: string }
  /** It is back at the head of a loop, or it is the collector's business from here. */
  | { readonly kind: "covered" };

/** A routine that runs this long without a choice is taken never to end. */
const MOST_CLOCKS = 3000;

/** A slow unit is busy for two laps, so that a row which does not wait for it, or cannot run twice, is found out. */
const BUSY_LAPS = 2;

const MOST_SUMMARIES = 4;
const FREE_LAPS = 2;
const MOST_LAPS = 12;

interface Visit {
  readonly registers: RegisterTerms;
  readonly changes: number;
  readonly forks: number;
  readonly count: number;
  /** The visits that count against the strategy's limit. */
  readonly laps: number;
}

export class Run {
  readonly memory: SymbolicMemory;
  readonly start: Start;
  readonly first: RegisterTerms;
  /** Each row that has run, with the registers that it left. */
  readonly clocks: { readonly row: number; readonly registers: RegisterTerms }[] = [];
  readonly summaries: Summary[] = [];
  readonly assumptions = new Set<string>();
  /** False once some clocks have been passed over: a loop's, a slow unit's or a collection's. */
  isTimed = true;
  /** Whether a dispatch has turned aside, which is no part of the instruction's time. */
  hasTurnedAside = false;
  hasTriedInduction = false;
  #registers: Map<Register, Expr>;
  readonly #path: Path;
  readonly #terms: Terms;
  readonly #setting: Setting;
  readonly #strategy: Strategy;
  readonly #visits = new Map<string, Visit>();
  #open?: { readonly place: string; readonly changes: number; readonly induction: Induction };
  #unit?: { laps: number; readonly busy: RegisterTerms; readonly done: RegisterTerms };
  #forgettings = 0;
  /** The memory's count of changes when the collector was last called. */
  #collectedAt?: number;

  constructor(path: Path, setting: Setting, start: Start, strategy: Strategy) {
    const { terms } = path;
    const { bench, core } = setting;
    this.#path = path;
    this.#terms = terms;
    this.#setting = setting;
    this.#strategy = strategy;
    this.start = start;

    this.memory = new SymbolicMemory(path, setting);
    const all = [...bench.updates.map(({ register }) => register), ...bench.inputs];
    this.#registers = new Map(
      all.map((register) => [register, terms.unknown(`the_${register.name}`, register.width)]),
    );
    for (const register of [...bench.context, ...bench.modes])
      this.#registers.set(register, terms.constant(0, register.width));
    this.#registers.set(core.mpc, terms.constant(start.row, core.mpc.width));
    this.#assumeRoots();
    if (start.isBetween) this.#assumeBetween(setting.encoding.between);
    else this.#assumeDispatch(start.row);
    this.first = new Map(this.#registers);
  }

  get row(): number {
    const mpc = this.get(this.#setting.core.mpc);
    return mpc.kind === "constant" ? mpc.value : -1;
  }

  get(register: Register): Expr {
    return this.#registers.get(register) as Expr;
  }

  named(name: string, registers: RegisterTerms = this.#registers): Expr {
    return registers.get(this.#setting.core.registers[name] as Register) as Expr;
  }

  /** A signal of the circuit, in this clock. */
  probe(signal: Expr): Expr {
    return this.#terms.evaluate(signal, this.#reading());
  }

  finish(): Ending {
    for (;;) {
      const ending = this.#stop() ?? this.#loop() ?? this.#clock();
      if (ending) return ending;
    }
  }

  /** Ends the path if this lap of a loop is one too many. */
  allowLap(lap: number): void {
    const isAllowed = lap <= FREE_LAPS || (lap <= MOST_LAPS && this.#path.once(this.#strategy.mayGoOn));
    if (!isAllowed) throw new Beyond(lap - 1);
  }

  /** What a collector needs, whenever it may run. */
  requireCollectable(when: string): void {
    const { memory } = this;
    const path = this.#path;
    for (const name of this.#setting.bench.chip.roots)
      path.require(
        memory.isHeld(this.named(name)),
        `${name.toUpperCase()} holds no value ${when}`,
        this.named(name),
      );
    for (const { value, written } of [...memory.pointers.values()]) {
      if (!written || !path.decide(memory.ask("isScanned", value))) continue;
      for (const field of ["car", "cdr"] as const) {
        const held = memory.ask(field, value);
        path.require(memory.isHeld(held), `the ${field} of a cell that it wrote is no value ${when}`, held);
      }
    }
  }

  /** Whether the state is one that this row is known to lead on from. */
  #isBetween(): boolean {
    const { bench, encoding } = this.#setting;
    const terms = this.#terms;
    const condition = encoding.between.rows.get(this.row);
    const isInHand = (copy: readonly Update[]): boolean =>
      bench.context.every(
        (part) =>
          copy.some(({ register }) => register === part) || this.get(part) === terms.constant(0, part.width),
      ) && copy.every(({ register, next }) => this.get(register) === this.probe(next));
    return (
      !!condition &&
      encoding.between.copies.some(isInHand) &&
      this.#path.implies(this.probe(condition), false)
    );
  }

  #assumeBetween({ rows, copies }: Between): void {
    const copy = copies.slice(1).find(() => this.#path.fork()) ?? copies[0] ?? [];
    for (const { register, next } of copy) this.#registers.set(register, this.probe(next));
    this.#path.narrow(this.probe(rows.get(this.row) as Expr));
  }

  #assumeRoots(): void {
    const { memory } = this;
    const terms = this.#terms;
    const path = this.#path;
    const { bench, encoding } = this.#setting;
    const { roots, top } = bench.chip;
    const roles: Readonly<Record<string, Pointer["role"]>> = {
      s: "stack",
      e: "value",
      c: "value",
      d: "dump",
    };
    for (const name of roots) if (name !== top) memory.admit(this.named(name), roles[name] ?? "stale");
    if (top && encoding.emptyTop) {
      const isEmpty = terms.eq(this.named(top), this.probe(encoding.emptyTop));
      memory.admit(this.named(top), "value", terms.not(isEmpty));
      path.assume(terms.implies(isEmpty, terms.eq(this.named("s"), memory.nil)));
    }
  }

  #assumeDispatch(opcode: number): void {
    const { memory } = this;
    const terms = this.#terms;
    const path = this.#path;
    const { encoding } = this.#setting;
    const here = this.get(encoding.here);
    if (!memory.pointerIn(here)) memory.admit(here, "value");
    path.assume(terms.is(memory.ask("tag", here), TAG.pair));
    const first = memory.ask("car", here);
    path.assume(
      terms.all(
        terms.is(memory.ask("tag", first), TAG.number),
        terms.is(memory.ask("payload", first), opcode),
      ),
    );
    for (const { register, next } of encoding.fetched) this.#registers.set(register, this.probe(next));
    if (encoding.room) path.assume(this.probe(encoding.room.atDispatch));
  }

  #reading(): Reading {
    const { notes } = this.#setting.bench;
    const terms = this.#terms;
    const read = (memory: Memory, address: Expr): Expr => {
      if (memory === notes) return this.memory.noteAt(address, notes.width);
      if (!memory.contents) return this.memory.read(memory, address);
      return terms.some(...memory.contents.flatMap((word, at) => (word ? [terms.is(address, at)] : [])));
    };
    const registers = this.#registers;
    return {
      values: new Map(),
      replace: (part) => registers.get(part as Register),
      read,
      decide: this.#path.decide,
    };
  }

  /** Whether the run ends before this row. */
  #stop(): Ending | undefined {
    const { row } = this;
    const { bench, allocators } = this.#setting;
    const { idle, errors, rows } = bench.firmware;
    const wasAllocating = allocators.has(this.clocks.at(-1)?.row ?? -1);
    if (row < 0) throw new Astray("it goes to a row that depends on its data");
    if (this.start.shortcuts.has(row) && !this.hasTurnedAside && this.#isBetween())
      return { kind: "between" };
    this.hasTurnedAside ||= this.#setting.detours.has(row);
    if (row === idle) return { kind: "idle" };
    if (rows[row]?.asks === "halt") return { kind: "halt" };
    if (rows[row]?.asks) throw new Astray("it waits for the terminal");
    if (errors.includes(row)) {
      if (wasAllocating || this.#isOutOfMemory()) return { kind: "covered" };
      throw new Astray("it goes to its error state");
    }
    if (this.#path.decide(this.probe(this.#setting.inRow(row, bench.events.pausing)))) {
      if (wasAllocating) return { kind: "covered" };
      throw new Astray("it runs into the collector without a call");
    }
    if (this.clocks.length > MOST_CLOCKS) throw new Astray("it never comes to the next dispatch");
    if (!allocators.has(row) || wasAllocating) return undefined;
    if (!this.#setting.allocatorEntries.has(row))
      throw new Astray("it takes a cell without the collector's test for room");
    this.#collect();
    return undefined;
  }

  /** Whether a collection has just left too little room. */
  #isOutOfMemory(): boolean {
    const { room } = this.#setting.encoding;
    return (
      !!room && this.#collectedAt === this.memory.changes && !this.#path.decide(this.probe(room.atDispatch))
    );
  }

  /** Sees to a row that has run before, with the same return stack. */
  #loop(): Ending | undefined {
    const { memory } = this;
    const path = this.#path;
    const context = this.#setting.bench.context.map((register) => this.get(register));
    const place = [this.row, ...context.map((term) => (term.kind === "constant" ? term.value : "x"))].join(
      "_",
    );
    const { dropped } = this.#strategy;
    if (this.#open?.place === place && this.#open.changes === memory.changes) {
      this.#open.induction.close(this.#registers);
      return { kind: "covered" };
    }
    const last = this.#visits.get(place);
    const lap =
      dropped &&
      this.summaries.length < MOST_SUMMARIES &&
      last?.changes === memory.changes &&
      lapBetween(memory, last.registers, this.#registers);
    // If the list is not yet known to go on, the register that walks may be one that reads ahead. Another lap will tell.
    if (lap && (last.count > 1 || path.implies(memory.isCompound(lap.start.value, "before"), false))) {
      this.hasTriedInduction = true;
      const induction = new Induction(path, memory, lap, `${place}_${this.summaries.length}`, dropped);
      this.#open = { place, changes: memory.changes, induction };
      this.#registers = new Map(induction.registers);
      this.summaries.push(induction.summary);
      this.#visits.clear();
      this.isTimed = false;
      return undefined;
    }
    // Only a lap with a choice in it makes more paths, and a row that was put off has not run yet.
    const exits = this.#setting.bench.exits;
    const wasPutOff =
      exits[this.clocks.at(-1)?.row ?? 0]?.some(({ kind }) => kind === "return") &&
      exits[this.row]?.some((exit) => exit.kind === "call" && exit.back === this.row);
    const laps = last ? last.laps + Number(path.forks > last.forks && !wasPutOff) : 1;
    // A fetch that turns aside comes back, and a list that has come to a written cell goes on as that cell says. Both end within two laps.
    if (laps !== last?.laps) this.allowLap(laps - (this.hasTurnedAside || memory.twins > 0 ? FREE_LAPS : 0));
    this.#visits.set(place, {
      registers: this.#registers,
      changes: memory.changes,
      forks: path.forks,
      laps,
      count: (last?.count ?? 0) + 1,
    });
    return undefined;
  }

  #clock(): Ending | undefined {
    const { row } = this;
    const path = this.#path;
    const { bench, core, encoding } = this.#setting;
    const reading = this.#reading();
    const now = (signal: Expr): Expr => this.#terms.evaluate(this.#setting.inRow(row, signal), reading);
    // The bench's own guards come first, but a row's assertion has the better name for what is wrong.
    const guards = bench.checksAt(-1).length - 1;
    const checks = bench.checksAt(row);
    const failed = [...checks.slice(guards), ...checks.slice(0, guards)].find(
      ({ holds }) => !path.decide(now(holds)),
    );
    if (failed) return { kind: "fault", fault: failed.fault };

    const dispatches = path.decide(now(core.dispatches));
    const before = this.#registers;
    const held = encoding.slowUnit?.registers ?? [];
    const after = new Map(before);
    for (const { register, next } of bench.updates)
      if (!held.includes(register)) after.set(register, now(next));
    for (const register of bench.context)
      if (register.width === 1)
        after.set(register, path.decide(after.get(register) as Expr) ? this.#terms.high : this.#terms.low);
    this.#drive(after, now);
    this.#write(now, after);
    this.#registers = after;
    this.clocks.push({ row, registers: after });
    if (dispatches) return { kind: "dispatch" };
    this.#skipCollector(row, before);
    return undefined;
  }

  #drive(after: Map<Register, Expr>, now: (signal: Expr) => Expr): void {
    const { slowUnit } = this.#setting.encoding;
    if (!slowUnit) return;
    if (this.#path.decide(now(slowUnit.starts))) {
      const [busy, done] = [slowUnit.busy, slowUnit.done].map(
        (updates) => new Map(updates.map(({ register, next }) => [register, now(next)])),
      ) as [Map<Register, Expr>, Map<Register, Expr>];
      this.#unit = { laps: BUSY_LAPS, busy, done };
      this.assumptions.add(slowUnit.assumption);
      this.isTimed = false;
    } else if (this.#path.decide(now(slowUnit.works))) {
      if (this.#unit) this.#unit.laps--;
    } else return;
    this.#forget(slowUnit.registers, after);
    const unit = this.#unit;
    for (const [register, term] of unit ? (unit.laps > 0 ? unit.busy : unit.done) : [])
      after.set(register, term);
  }

  #write(now: (signal: Expr) => Expr, after: RegisterTerms): void {
    const { memory, row } = this;
    const path = this.#path;
    const terms = this.#terms;
    const { bench, core, encoding, allocators, collectorRegisters } = this.#setting;
    const { allocates, note = "none" as Note } = bench.firmware.rows[row] ?? {};
    const words = core.writes.map(({ enable, data }) => (path.decide(now(enable)) ? now(data) : undefined));
    const takes = core.allocates !== undefined && path.decide(now(core.allocates));
    const isCollector = allocators.has(row);
    if (takes && encoding.room)
      path.require(now(encoding.room.forOne), "it takes more cells than the dispatch made room for");
    if (takes) memory.allocate(now(core.port.address));
    if (allocates && isCollector) memory.allocate(memory.addressOf(this.named(allocates)));
    for (const register of isCollector ? [] : collectorRegisters) {
      const was = this.get(register);
      const expected = takes && was === now(core.port.address) ? terms.plus(was, 1) : was;
      path.require(
        terms.eq(after.get(register) as Expr, expected),
        `it changes ${register.name.toUpperCase()}, which is the collector's`,
      );
    }
    if (words.some(Boolean)) memory.write(now(core.port.address), words, isCollector);
    if (note !== NOTES[0]) memory.setNote(now(core.port.address), note);
  }

  /** A call of the barrier, or of the collector itself, returns at once. */
  #skipCollector(caller: number, before: RegisterTerms): void {
    const { bench, core, encoding, allocators } = this.#setting;
    const call = bench.exits[caller]?.find((exit) => exit.kind === "call" && exit.to === this.row);
    const phase = bench.firmware.rows[this.row]?.phase;
    if (call?.kind !== "call" || !phase || allocators.has(caller)) return;
    if (phase !== BARRIER && !isPause(phase)) return;
    this.#registers = new Map(this.#registers);
    if (phase === BARRIER) this.#forget(encoding.lostInBarrier, this.#registers);
    else this.#collect();
    for (const register of bench.context) this.#registers.set(register, before.get(register) as Expr);
    this.#registers.set(core.mpc, this.#terms.constant(call.back, core.mpc.width));
    if (phase !== BARRIER) this.#collectedAt = this.memory.changes;
    this.isTimed &&= phase === BARRIER;
  }

  #collect(): void {
    const { bench, core, encoding } = this.#setting;
    this.requireCollectable("at an allocation");
    this.#requireNoHiddenAddress();
    const kept = [
      core.mpc,
      ...bench.context,
      ...bench.modes,
      ...bench.chip.roots.map((name) => core.registers[name]),
      ...encoding.outlastAllocation.flatMap(({ register, when }) =>
        this.#path.implies(this.probe(when), false) && !this.memory.mayHoldAddress(this.get(register))
          ? [register]
          : [],
      ),
    ];
    this.#registers = new Map(this.#registers);
    this.#forget(
      [...this.#registers.keys()].filter((register) => !kept.includes(register)),
      this.#registers,
    );
    this.memory.collect();
  }

  /** An address that is kept as a number would not follow its cell. */
  #requireNoHiddenAddress(): void {
    const { memory } = this;
    const written = [...memory.pointers.values()].filter((cell) => cell.written);
    const held = [
      ...this.#setting.bench.chip.roots.map((name) => this.named(name)),
      ...written.flatMap(({ value }) =>
        this.#path.decide(memory.ask("isScanned", value))
          ? [memory.ask("car", value), memory.ask("cdr", value)]
          : [value],
      ),
    ];
    for (const value of held) {
      const pointer = memory.pointerIn(value);
      if (pointer?.value === value && !pointer.written) continue;
      if (
        !this.#path.decide(memory.isCompound(value, "now")) &&
        memory.mayHoldAddress(memory.ask("payload", value, "now", true))
      )
        throw new Astray("it keeps an address as a number, which a collector would not correct", value);
    }
  }

  #forget(lost: readonly Register[], registers: Map<Register, Expr>): void {
    this.#forgettings++;
    for (const register of lost)
      registers.set(
        register,
        this.#terms.unknown(`lost${this.#forgettings}_${register.name}`, register.width),
      );
  }
}
