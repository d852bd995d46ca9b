/** From a state in which an instruction goes wrong to a short program that shows it. */
import { cellsToLoad } from "../../assembler/image/load.js";
import { withDialect } from "../../microcode/dialects.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import type { RunOptions, Status } from "../../sim/machine.js";
import { classicPrograms } from "./classic-witnesses.js";
import { differenceIn, type Specimen, specimenOf, stepsOf, withOtherCollectors } from "./outcomes.js";
import { type Code, programText, shrink } from "./program.js";
import type { Situation } from "./situation.js";
import { type Subject, underOf, withMicroprogram } from "./subjects.js";
import { trySituation, tryStates } from "./trials.js";
import { typedPrograms } from "./typed-witnesses.js";

export interface Witness {
  /** The text of a `.secd` file. */
  readonly program: string;
  /** What `secd run` needs, beside the microprogram, to show it. */
  readonly flags: string[];
  readonly gives: string;
  readonly shouldGive: string;
}

/** A witness as a report has it. */
export interface Shown {
  /** The text of a `.secd` program that goes wrong, and what `secd run` needs to show that. */
  readonly witness?: string;
  readonly flags?: readonly string[];
  readonly gives?: string;
  readonly shouldGive?: string;
}

export function shown({ program, ...rest }: Witness): Shown {
  return { witness: program, ...rest };
}

const MOST_SITUATIONS = 16;
/** The search runs in a heap that is quick to fill and to collect: this, or a multiple of it. */
const QUICK_HEAP = 1024;
const HEAP_PER_CELL = 4;
/** How long a run may take in the search, and how much longer before it is said to have no end. */
const CYCLES_PER_STEP = 200;
const LEAST_CYCLES = 10_000;
const COLLECTION_CYCLES_PER_CELL = 100;
const MARGIN = 100;
/** Shrinking stops when it has read this many characters. */
const SHRINKING_BUDGET = 100_000;
const MOST_STEPS_TRIED = 300;
/** A few programs are also tried in heaps that have only up to this many cells to spare. */
const MOST_SPARE_CELLS = 24;
const TRIED_IN_TIGHT_HEAPS = 2;

/** A way to run the program. */
interface Setting {
  readonly gcStress?: true;
  readonly verifyGc?: true;
  /** The microprogram with another collector. */
  readonly exchanged?: Microprogram;
  readonly heap?: number;
}

interface Candidate {
  readonly code: Code;
  readonly specimen: Specimen;
}

function flagsOf({ gcStress, verifyGc, exchanged, heap }: Setting): string[] {
  return [
    ...(gcStress ? ["--gc-stress"] : []),
    ...(verifyGc ? ["--verify-gc"] : []),
    ...(exchanged ? ["--collector", exchanged.collector.name] : []),
    ...(heap ? ["--heap", String(heap)] : []),
  ];
}

/** Can be gone through again, and makes each item only when it is first wanted. */
function remembered<Item>(source: Iterator<Item>): Iterable<Item> {
  const items: Item[] = [];
  return {
    *[Symbol.iterator]() {
      for (let at = 0; ; at++) {
        if (at === items.length) {
          const next = source.next();
          if (next.done) return;
          items.push(next.value);
        }
        yield items[at] as Item;
      }
    },
  };
}

class Search {
  readonly #subject: Subject;
  readonly #microcode: Microprogram;
  /** It goes wrong, but so does another instruction in it. */
  #secondBest?: Witness;

  constructor(subject: Subject) {
    this.#subject = subject;
    this.#microcode = underOf(subject);
  }

  among(situations: Iterable<Situation>): Witness | undefined {
    const candidates = remembered(this.#candidatesFor(situations));
    for (const setting of this.#settings()) {
      for (const candidate of candidates) {
        const witness = this.#witnessFrom(candidate, setting);
        if (witness) return witness;
      }
      if (this.#secondBest) return this.#secondBest;
    }
    return this.#inTightHeap([...candidates].slice(0, TRIED_IN_TIGHT_HEAPS));
  }

  *#settings(): Generator<Setting> {
    yield {};
    const stressed: Setting[] = [{ gcStress: true }, { gcStress: true, verifyGc: true }];
    if (this.#microcode.collector.phases.length > 0) yield* [{ verifyGc: true } as const, ...stressed];
    for (const exchanged of withOtherCollectors(this.#microcode))
      if (exchanged.collector.name !== this.#microcode.collector.name)
        yield { gcStress: true, verifyGc: true, exchanged };
  }

  *#candidatesFor(situations: Iterable<Situation>): Generator<Candidate> {
    const programs = this.#subject.spec.isTyped ? typedPrograms : classicPrograms;
    const seen = new Set<string>();
    let left = MOST_SITUATIONS;
    for (const situation of situations) {
      for (const code of programs(this.#subject, situation)) {
        const text = programText(this.#subject, code);
        const specimen = seen.has(text) ? undefined : this.#specimenOf(text);
        seen.add(text);
        if (specimen) yield { code, specimen };
      }
      if (--left === 0) return;
    }
  }

  /** Undefined unless the program runs the instruction. */
  #specimenOf(text: string): Specimen | undefined {
    const specimen = specimenOf(text, this.#microcode);
    for (const [{ spec }] of specimen ? stepsOf(specimen, this.#subject.microprogram) : [])
      if (spec.opcode === this.#subject.spec.opcode) return specimen;
    return undefined;
  }

  #inTightHeap(candidates: readonly Candidate[]): Witness | undefined {
    for (const { specimen } of candidates)
      for (const times of [1, 2])
        for (let spare = 1; spare <= MOST_SPARE_CELLS; spare++) {
          const setting = { heap: times * (cellsToLoad(specimen.image) + spare) };
          const difference = differenceIn(specimen, this.#quick(specimen, setting));
          if (!difference || difference.status === "out-of-memory") continue;
          const witness = this.#isOnlyCulprit(specimen, setting) && this.#confirmed(specimen, setting);
          if (witness) return witness;
        }
    return undefined;
  }

  #quickHeap({ image }: Specimen): number {
    return (
      QUICK_HEAP * 2 ** Math.max(0, Math.ceil(Math.log2((HEAP_PER_CELL * cellsToLoad(image)) / QUICK_HEAP)))
    );
  }

  #quick(specimen: Specimen, setting: Setting): RunOptions & { readonly maxCycles: number } {
    const { gcStress, verifyGc, exchanged = this.#microcode, heap = this.#quickHeap(specimen) } = setting;
    const perStep = CYCLES_PER_STEP + (gcStress ? COLLECTION_CYCLES_PER_CELL * heap : 0);
    const maxCycles = LEAST_CYCLES + perStep * specimen.steps + CYCLES_PER_STEP * specimen.image.words.length;
    return {
      microcode: exchanged,
      gcStress,
      verifyGc,
      heap,
      maxCycles,
      engine: gcStress ? "fast" : "reference",
    };
  }

  /** Whether each other instruction is right in the state that the program gives it. */
  #isOnlyCulprit(specimen: Specimen, { exchanged = this.#microcode, gcStress }: Setting): boolean {
    let left = MOST_STEPS_TRIED;
    for (const [step, situation] of stepsOf(specimen, withDialect(exchanged, this.#subject.dialect))) {
      const isOther = step.spec.opcode !== this.#subject.spec.opcode && step.spec.rules.length > 0;
      if (isOther && trySituation(step, situation, gcStress === true)?.problem) return false;
      left -= Math.ceil(specimen.image.words.length / QUICK_HEAP) ** 2;
      if (left <= 0) break;
    }
    return true;
  }

  #witnessFrom({ code, specimen }: Candidate, setting: Setting): Witness | undefined {
    const statusOf = (tried: Specimen): Status | undefined =>
      differenceIn(tried, this.#quick(tried, setting))?.status;
    const status = statusOf(specimen);
    if (!status) return undefined;
    if (!this.#isOnlyCulprit(specimen, setting)) {
      this.#secondBest ??= this.#confirmed(specimen, setting);
      return undefined;
    }
    let shortest = specimen;
    const refused = new Set<string>();
    const serves = (cut: Code): boolean => {
      const text = programText(this.#subject, cut);
      const tried = refused.has(text) ? undefined : this.#specimenOf(text);
      refused.add(text);
      // It must go wrong in the same way, or a wrong result would be traded for some missing fault.
      if (!tried || tried.shouldFault !== specimen.shouldFault) return false;
      if (statusOf(tried) !== status || !this.#isOnlyCulprit(tried, setting)) return false;
      shortest = tried;
      return true;
    };
    shrink(code, serves, SHRINKING_BUDGET / specimen.text.length);
    return this.#confirmed(shortest, setting) ?? this.#confirmed(specimen, setting);
  }

  /** Runs it as a user would, with as few flags as will do. */
  #confirmed(specimen: Specimen, found: Setting): Witness | undefined {
    const { exchanged, verifyGc, ...plain } = found;
    const fewer: Setting[] = exchanged ? [{ exchanged }, { ...plain, exchanged }] : [];
    const settings = [
      ...fewer,
      found,
      ...(found.heap ? [] : [{ ...found, heap: this.#quickHeap(specimen) }]),
    ];
    for (const setting of settings) {
      const quick = this.#quick(specimen, setting);
      const maxCycles = 10 ** Math.ceil(Math.log10(MARGIN * quick.maxCycles));
      const options: RunOptions = { ...quick, heap: setting.heap, maxCycles, engine: "fast" };
      const difference = differenceIn(specimen, options);
      if (!difference || this.#isWrongOnStock(specimen, options, setting)) continue;
      const flags = [
        ...flagsOf(setting),
        ...(difference.status === "cycle-limit" ? ["--max-cycles", String(maxCycles)] : []),
      ];
      return { program: specimen.text, flags, gives: difference.gives, shouldGive: specimen.shouldGive };
    }
    return undefined;
  }

  /** What goes wrong on the chip's own microprogram too shows nothing. That one refuses a program with a user's instruction. */
  #isWrongOnStock(specimen: Specimen, options: RunOptions, { exchanged }: Setting): boolean {
    const stock = { microcode: undefined, chip: this.#microcode.chip, collector: exchanged?.collector.name };
    return differenceIn(specimen, { ...options, ...stock }) !== undefined;
  }
}

/** The states that go wrong under the microprogram's own collector, or else under another. */
function* failingStates(subject: Subject): Generator<Situation> {
  for (const { situation } of tryStates(subject).failures) yield situation;
  for (const other of withOtherCollectors(underOf(subject))) {
    const { failures } = tryStates(withMicroprogram(subject, other));
    for (const { situation } of failures) yield situation;
  }
}

/**
 * A program that has been run, and that does go wrong. It is made from one of the situations
 * or, failing that, from one of the states that `secd microcode check` finds fault with.
 */
export function findWitness(subject: Subject, situations: Iterable<Situation>): Witness | undefined {
  const search = new Search(subject);
  return search.among(situations) ?? search.among(failingStates(subject));
}
