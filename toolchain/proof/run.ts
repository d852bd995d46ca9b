/** Runs the circuit from a dispatch to the next, a clock at a time. The microaddress is known, and all else is terms. */
import { BARRIER, isPause } from "../../rtl/collector.js";
import type { SlowUnit } from "../../rtl/encoding.js";
import type { Expr, Register, Update } from "../../rtl/hdl/expr.js";
import { collect } from "./collection.js";
import { Datapath, type RegisterTerms } from "./datapath.js";
import { Loops, type Strategy } from "./loops.js";
import { Astray, Beyond, type Path } from "./path.js";
import type { Setting } from "./setting.js";
import { assumeStart, isBetween, type Start } from "./start.js";

export type Ending =
  | { readonly kind: "dispatch" | "between" | "idle" | "halt" }
  | { readonly kind: "fault"; readonly fault: string }
  /** It is back at the head of a loop, or it is the collector's business from here. */
  | { readonly kind: "covered" };

/** A signal's value in the clock that is running. */
type Now = (signal: Expr) => Expr;
type Loads = (readonly [Register, Expr])[];

/** A routine that runs this long without a choice is taken never to end. */
const MOST_CLOCKS = 3000;

/** Each pointer is compared with all before it, so a loop that walks a list without a choice must be cut short. */
const MOST_POINTERS = 100;

/** A slow unit is busy for two laps, so that a row which does not wait for it, or cannot run twice, is found out. */
const BUSY_LAPS = 2;

function loadsOf(updates: readonly Update[], now: Now): Loads {
  return updates.map(({ register, next }) => [register, now(next)]);
}

export class Run extends Datapath {
  readonly start: Start;
  readonly first: RegisterTerms;
  readonly loops: Loops;
  /** Each row that has run, with the registers that it left. */
  readonly clocks: { readonly row: number; readonly registers: RegisterTerms }[] = [];
  readonly assumptions = new Set<string>();
  /** Whether a dispatch has turned aside. */
  #hasTurnedAside = false;
  #unit?: { laps: number; readonly busy: Loads; readonly done: Loads };
  /** The memory's count of changes when the collector was last called. */
  #collectedAt?: number;

  constructor(path: Path, setting: Setting, start: Start, strategy: Strategy) {
    super(path, setting, start.row);
    this.start = start;
    this.loops = new Loops(this, strategy);
    assumeStart(this, start);
    this.first = this.registers;
  }

  /** Whether its clocks are all of the instruction's and no more: none were passed over, and none were a detour's. */
  get isTimed(): boolean {
    return (
      this.loops.summaries.length === 0 &&
      !this.#unit &&
      this.#collectedAt === undefined &&
      !this.#hasTurnedAside
    );
  }

  finish(): Ending {
    for (;;) {
      const previous = this.clocks.at(-1)?.row ?? -1;
      const stopped = this.#stop(previous);
      if (stopped) return stopped;
      if (this.loops.visit(previous, this.#hasTurnedAside)) return { kind: "covered" };
      const ending = this.#clock();
      if (ending) return ending;
    }
  }

  /** Whether the run ends before this row. */
  #stop(previous: number): Ending | undefined {
    const { row, setting } = this;
    const { bench, allocators } = setting;
    const { idle, errors, rows } = bench.firmware;
    const wasAllocating = allocators.has(previous);
    if (row < 0) throw new Astray("it goes to a row that depends on its data");
    if (this.start.shortcuts.has(row) && !this.#hasTurnedAside && isBetween(this)) return { kind: "between" };
    this.#hasTurnedAside ||= setting.detours.has(row);
    if (row === idle) return { kind: "idle" };
    if (rows[row]?.asks === "halt") return { kind: "halt" };
    if (rows[row]?.asks) throw new Astray("it waits for the terminal");
    if (errors.includes(row)) {
      if (wasAllocating || this.#isOutOfMemory()) return { kind: "covered" };
      throw new Astray("it goes to its error state");
    }
    if (this.path.decide(this.probe(setting.inRow(row, bench.events.pausing)))) {
      if (wasAllocating) return { kind: "covered" };
      throw new Astray("it runs into the collector without a call");
    }
    if (this.clocks.length > MOST_CLOCKS) throw new Astray("it never comes to the next dispatch");
    if (this.memory.pointers.size > MOST_POINTERS)
      throw new Beyond(`it meets no more than ${MOST_POINTERS} pointers`);
    if (!allocators.has(row) || wasAllocating) return undefined;
    if (!setting.allocatorEntries.has(row))
      throw new Astray("it takes a cell without the collector's test for room");
    collect(this);
    return undefined;
  }

  /** Whether a collection has just left too little room. */
  #isOutOfMemory(): boolean {
    const { room } = this.setting.encoding;
    return (
      !!room && this.#collectedAt === this.memory.changes && !this.path.decide(this.probe(room.atDispatch))
    );
  }

  #clock(): Ending | undefined {
    const { row, path, terms, setting, registers: before } = this;
    const { bench, core } = setting;
    const { slowUnit } = setting.encoding;
    const reading = this.reading();
    const way = setting.allocatorWays.get(row);
    const now: Now = (signal) =>
      way !== undefined && signal === core.nextMpc
        ? terms.constant(way, core.mpc.width)
        : terms.evaluate(setting.inRow(row, signal), reading);
    const fault = this.#faultIn(now);
    if (fault) return { kind: "fault", fault };

    if (setting.hasReadBarrier) this.#requireProperRead(now);
    const dispatches = path.decide(now(core.dispatches));
    const updates = bench.updates.filter(({ register }) => !slowUnit?.registers.includes(register));
    // The context must be known, and a flag of it may have been computed from data.
    const settled = (flag: Expr): Expr => (path.decide(flag) ? terms.high : terms.low);
    this.set(
      loadsOf(updates, now).map(([register, term]) => [
        register,
        register.width === 1 && bench.context.includes(register) ? settled(term) : term,
      ]),
    );
    if (slowUnit) this.#drive(slowUnit, now);
    this.#write(row, now);
    this.clocks.push({ row, registers: this.registers });
    if (dispatches) return { kind: "dispatch" };
    this.#skipCollector(row, before);
    return undefined;
  }

  #faultIn(now: Now): string | undefined {
    const { bench } = this.setting;
    // The bench's guards, which a row that does not exist has too, come first. But an assertion has the better name for what is wrong.
    const guards = bench.checksAt(-1).length - 1;
    const checks = bench.checksAt(this.row);
    return [...checks.slice(guards), ...checks.slice(0, guards)].find(
      ({ holds }) => !this.path.decide(now(holds)),
    )?.fault;
  }

  /** A read barrier would take whatever lies there for a cell that the program holds, and change it. */
  #requireProperRead(now: Now): void {
    const { memory, path, terms } = this;
    const { core, mailbox } = this.setting;
    if (!path.decide(now(core.port.reads))) return;
    const pointer = now(core.bus);
    const isProper = terms.some(memory.isHeld(pointer), terms.is(memory.addressOf(pointer), mailbox));
    path.require(isProper, "it reads through a pointer that no root leads to", pointer);
  }

  #drive({ starts, works, busy, done, registers, assumption }: SlowUnit, now: Now): void {
    if (this.path.decide(now(starts))) {
      this.#unit = { laps: BUSY_LAPS, busy: loadsOf(busy, now), done: loadsOf(done, now) };
      this.assumptions.add(assumption);
    } else if (!this.path.decide(now(works))) return;
    else if (this.#unit) this.#unit.laps--;
    this.forget(registers);
    if (this.#unit) this.set(this.#unit.laps > 0 ? this.#unit.busy : this.#unit.done);
  }

  /** What the row does to memory. The registers have taken their new values by now. */
  #write(row: number, now: Now): void {
    const { memory, path, terms } = this;
    const { bench, core, encoding, allocators, collectorRegisters } = this.setting;
    const { allocates, note } = bench.firmware.rows[row] ?? {};
    const words = core.writes.map(({ enable, data }) => (path.decide(now(enable)) ? now(data) : undefined));
    const takes = core.allocates !== undefined && path.decide(now(core.allocates));
    const isCollector = allocators.has(row);
    if (takes && encoding.room)
      path.require(now(encoding.room.forOne), "it takes more cells than the dispatch made room for");
    if (takes) memory.allocate(now(core.port.address));
    if (allocates && isCollector)
      memory.allocate(memory.addressOf(now(core.registers[allocates] as Register)));
    for (const register of isCollector ? [] : collectorRegisters) {
      const was = now(register);
      // Hardware that takes a cell moves its own pointer on.
      const expected = takes && was === now(core.port.address) ? terms.plus(was, 1) : was;
      path.require(
        terms.eq(this.get(register), expected),
        `it changes ${register.name.toUpperCase()}, which is the collector's`,
      );
    }
    // By the contract, what an allocator writes outside the cells is in its tables, which no value leads to.
    const isInTable =
      isCollector && bench.firmware.collector.tables && !memory.pointers.has(now(core.port.address));
    if (words.some(Boolean) && !isInTable) memory.write(now(core.port.address), words, isCollector);
    if (note && note !== "none") memory.setNote(now(core.port.address), note);
  }

  /** A call of the barrier, or of the collector itself, returns at once. */
  #skipCollector(caller: number, before: RegisterTerms): void {
    const { bench, core, encoding, allocators } = this.setting;
    const call = bench.exits[caller]?.find((exit) => exit.kind === "call" && exit.to === this.row);
    const phase = bench.firmware.rows[this.row]?.phase;
    if (call?.kind !== "call" || !phase || allocators.has(caller)) return;
    if (phase === BARRIER) this.forget(encoding.lostInBarrier);
    else if (isPause(phase)) {
      collect(this);
      this.#collectedAt = this.memory.changes;
    } else return;
    this.set([
      ...bench.context.map((register) => [register, before.get(register) as Expr] as const),
      [core.mpc, this.terms.constant(call.back, core.mpc.width)],
    ]);
  }
}
