/** Proves one instruction after another. It keeps the solver's answers and each fetch's proof, which they have in common. */
import { type InstructionSet, spec } from "../../assembler/instructions/classic.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import type { Work } from "../../sim/work.js";
import type { Subject } from "../check/subjects.js";
import { type InstructionProof, proveInstruction, type WitnessFinder } from "./instruction.js";
import { type Setting, settingOf } from "./setting.js";
import { type Session, Solver } from "./solver.js";
import type { Start } from "./start.js";
import { survey } from "./survey.js";
import { Terms } from "./terms.js";

const FETCH_RULE = "s e c d -> s e c d";

interface Prepared {
  readonly setting: Setting;
  readonly shortcuts: Start["shortcuts"];
}

export class Prover {
  readonly solver: Solver;
  readonly #terms = new Terms();
  readonly #cells: number;
  readonly #findWitness: WitnessFinder;
  readonly #prepared = new WeakMap<Microprogram, Map<InstructionSet, Prepared>>();

  constructor(session: Session, cells: number, findWitness: WitnessFinder) {
    this.solver = new Solver(session, this.#terms);
    this.#cells = cells;
    this.#findWitness = findWitness;
  }

  *prove(subject: Subject): Work<InstructionProof> {
    const { microprogram, set } = subject;
    const known = this.#prepared.get(microprogram) ?? new Map<InstructionSet, Prepared>();
    const prepared = known.get(set) ?? (yield* this.#prepare(subject));
    this.#prepared.set(microprogram, known.set(set, prepared));
    const { setting, shortcuts } = prepared;
    const start = { row: subject.spec.opcode, isBetween: false, shortcuts };
    const problem = { terms: this.#terms, solver: this.solver, setting, start, rules: rulesOf(subject.spec) };
    return yield* proveInstruction(subject, problem, this.#findWitness);
  }

  /**
   * Proves that each row between two instructions leads on to the next, and changes nothing.
   * One that does not is followed after each instruction instead, where a witness can be found.
   */
  *#prepare(subject: Subject): Work<Prepared> {
    const setting = settingOf(subject, this.#cells);
    const shared = {
      terms: this.#terms,
      solver: this.solver,
      setting,
      rules: rulesOf(spec(0, "fetch", "", FETCH_RULE)),
    };
    const shortcuts = new Map<number, number | undefined>();
    for (const row of setting.encoding.between.rows.keys()) {
      const found = yield* survey(
        { ...shared, start: { row, isBetween: true, shortcuts: new Map() } },
        false,
      );
      if (!found || found.counterexamples.length > 0 || found.gap) continue;
      // A detour may only ever lead to a fault, but any other row must have a state that goes through.
      const isReal = found.rulesTaken.size > 0 || setting.detours.has(row);
      if (isReal && found.laps === undefined && found.assumptions.size === 0)
        shortcuts.set(row, found.cycles.size > 0 ? Math.min(...found.cycles) : undefined);
    }
    return { setting, shortcuts };
  }
}
