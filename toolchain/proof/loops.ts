/** Notices a row that runs again with the same return stack. Its loop is then summed up by induction, or followed for a few laps. */
import type { Datapath, RegisterTerms } from "./datapath.js";
import { Induction, lapBetween, type Summary } from "./induction.js";
import { Beyond } from "./path.js";

/** How loops are treated, for all the paths of one attempt. */
export interface Strategy {
  /** Asked before each lap beyond the first few, where no induction serves. */
  mayGoOn(): boolean;
  /** The guesses that have failed. With none, there is no induction. */
  readonly dropped?: Set<string>;
}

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

export class Loops {
  readonly summaries: Summary[] = [];
  hasTriedInduction = false;
  readonly #state: Datapath;
  readonly #strategy: Strategy;
  readonly #visits = new Map<string, Visit>();
  #open?: { readonly place: string; readonly changes: number; readonly induction: Induction };

  constructor(state: Datapath, strategy: Strategy) {
    this.#state = state;
    this.#strategy = strategy;
  }

  /** Ends the path if this lap of a loop is one too many. */
  allowLap(lap: number): void {
    const isAllowed = lap <= FREE_LAPS || (lap <= MOST_LAPS && this.#state.path.once(this.#strategy.mayGoOn));
    if (!isAllowed) throw new Beyond(lap - 1);
  }

  /** Is told of each row before it runs, and of the one before. True if an induction has come round, so that the path is covered. */
  visit(previous: number, hasTurnedAside: boolean): boolean {
    const state = this.#state;
    const { memory, path, row } = state;
    const { context, exits } = state.setting.bench;
    const returns = context
      .map((register) => state.get(register))
      .map((term) => (term.kind === "constant" ? term.value : "x"));
    const place = [row, ...returns].join("_");
    if (this.#open?.place === place && this.#open.changes === memory.changes) {
      this.#open.induction.close(state.registers);
      return true;
    }
    const last = this.#visits.get(place);
    if (last && this.#generalise(place, last)) return false;

    // Only a lap with a choice in it makes more paths, and a row that was put off has not run yet.
    const hasReturned = exits[previous]?.some(({ kind }) => kind === "return");
    const wasPutOff = hasReturned && exits[row]?.some((exit) => exit.kind === "call" && exit.back === row);
    const laps = last ? last.laps + Number(path.forks > last.forks && !wasPutOff) : 1;
    // A fetch that turns aside comes back, and a list that has come to a written cell goes on as that cell says. Both end within two laps.
    if (laps !== last?.laps) this.allowLap(laps - (hasTurnedAside || memory.twins > 0 ? FREE_LAPS : 0));
    const count = (last?.count ?? 0) + 1;
    this.#visits.set(place, {
      registers: state.registers,
      changes: memory.changes,
      forks: path.forks,
      laps,
      count,
    });
    return false;
  }

  /** Puts the general state in the place of this one, if the last lap was of the kind. */
  #generalise(place: string, last: Visit): boolean {
    const state = this.#state;
    const { memory, path } = state;
    const { dropped } = this.#strategy;
    if (!dropped || this.summaries.length === MOST_SUMMARIES || last.changes !== memory.changes) return false;
    const lap = lapBetween(memory, last.registers, state.registers);
    if (!lap) return false;
    // If the list is not yet known to go on, the register that walks may be one that reads ahead. Another lap will tell.
    if (last.count === 1 && !path.implies(memory.isCompound(lap.start.value, "before"), false)) return false;
    this.hasTriedInduction = true;
    const induction = new Induction(path, memory, lap, `${place}_${this.summaries.length}`, dropped);
    this.#open = { place, changes: memory.changes, induction };
    state.registers = induction.registers;
    this.summaries.push(induction.summary);
    this.#visits.clear();
    return true;
  }
}
