/**
 * `secd microcode prove`. The claim, for each instruction with rules: from any well-formed state at its dispatch, the circuit comes
 * to the next dispatch in the state that the rule gives, or stops with a fault that the rule gives. docs/proof.md spells that out.
 *
 *   run.ts       runs the circuit on unknowns, a clock at a time, from what start.ts assumes
 *                (collection.ts stands in for the collector, and loops.ts and induction.ts see to loops)
 *   meaning.ts   runs the rule on the same unknowns
 *   compare.ts   holds the one against the other
 *   explore.ts   does that for each path, and survey.ts and instruction.ts make a verdict of the paths
 *
 * Under those are memory.ts, which knows what is well formed, and path.ts, which asks diagrams.ts and then Z3 what is possible.
 */

import { checkedHeap } from "../../assembler/image/load.js";
import { shortened, suggestion } from "../../base/wording.js";
import { type Diagnostic, refuse } from "../../grammar/diagnostic.js";
import { analyseControl } from "../../microcode/analysis.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { finish, type Work } from "../../sim/work.js";
import { type Subject, subjectsOf } from "../check/subjects.js";
import { checkSurroundings } from "../check/surroundings.js";
import { findWitness } from "../check/witness.js";
import type { InstructionProof } from "./instruction.js";
import { Prover } from "./prover.js";
import { LOGIC } from "./smt.js";
import { type Answer, openSession } from "./solver.js";

const DEFAULT_SECONDS = 10;
/** A proof needs room for cells of every role, and nothing depends on how much more there is. */
const LEAST_CELLS = 256;

export interface ProofOptions {
  /** Mnemonics. Every instruction that has a rule, unless given. */
  readonly only?: readonly string[];
  /** The memory that the chip is built for, which sets the width of an address. 16,384 cells unless given. */
  readonly heap?: number;
  /** How long the solver may take over one query. 10 unless given. */
  readonly querySeconds?: number;
  /** Is given each instruction's queries as one SMT-LIB script. Each query has the answer that it got as its `:status`. */
  readonly onQueries?: (name: string, script: string) => void;
  /** Is told of each instruction as its proof starts. */
  readonly onProgress?: (mnemonic: string, done: number, all: number) => void;
}

export interface MicrocodeProof {
  /** False if anything is wrong or unknown. */
  readonly passed: boolean;
  /** In the microprogram's control. The instructions are proved only if there are none. */
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly instructions: readonly InstructionProof[];
  /** The mnemonics of those that have no rule, of which nothing is proved. */
  readonly withoutRules: readonly string[];
  /** Start-up and the collector are tested, not proved, and only when all instructions are asked for. */
  readonly collectorProblem?: string;
}

/** A mnemonic with a capital is the classic one alone. */
function chosenOf(subjects: readonly Subject[], only: readonly string[]): Subject[] {
  const isNamed = ({ spec }: Subject, name: string): boolean =>
    spec.mnemonic === name || spec.mnemonic === name.toUpperCase();
  for (const name of only) {
    const named = subjects.filter((subject) => isNamed(subject, name));
    const known = subjects.map(({ spec }) => spec.mnemonic);
    if (named.length === 0)
      refuse(`the microprogram has no instruction ${shortened(name)}`, undefined, ...suggestion(name, known));
    if (named.every(({ spec }) => spec.rules.length === 0))
      refuse(
        `${name} has no rule, so there is nothing to prove of it`,
        undefined,
        "a .rule goes right after its .instruction",
      );
  }
  return subjects.filter(
    (subject) =>
      subject.spec.rules.length > 0 && (only.length === 0 || only.some((name) => isNamed(subject, name))),
  );
}

/** Each query stands alone, so that a solver needs no incremental mode. */
function scriptOf(queries: ReadonlyMap<string, Answer>): string {
  return Array.from(queries, ([text, answer]) => `${LOGIC}\n(set-info :status ${answer})\n${text}\n`).join(
    "(reset)\n\n",
  );
}

function* proveEach(
  prover: Prover,
  chosen: readonly Subject[],
  { onQueries, onProgress }: ProofOptions,
): Work<InstructionProof[]> {
  const queries = new Map<string, Answer>();
  if (onQueries) prover.solver.onQuery = (text, answer) => queries.set(text, answer);
  const proofs: InstructionProof[] = [];
  for (const subject of chosen) {
    const { opcode, mnemonic } = subject.spec;
    onProgress?.(mnemonic, proofs.length, chosen.length);
    queries.clear();
    proofs.push(yield* prover.prove(subject));
    const name = [subject.dialect, opcode, mnemonic.replace(/[^\p{L}\d-]/gu, "")].filter(Boolean).join("-");
    onQueries?.(name, scriptOf(queries));
  }
  return proofs;
}

/** @internal The proof, to be done a slice at a time. */
export async function startProof(
  microprogram: Microprogram,
  options: ProofOptions = {},
): Promise<Work<MicrocodeProof>> {
  const { only = [], querySeconds = DEFAULT_SECONDS } = options;
  if (!(querySeconds > 0 && querySeconds < 2 ** 20))
    refuse(`the time for a query must be a number of seconds above 0, not ${querySeconds}`);
  if (checkedHeap(options.heap) < LEAST_CELLS)
    refuse(`a proof needs a heap of at least ${LEAST_CELLS} cells`);
  const subjects = subjectsOf(microprogram);
  const chosen = chosenOf(subjects, only);
  const withoutRules =
    only.length > 0
      ? []
      : subjects.filter(({ spec }) => spec.rules.length === 0).map(({ spec }) => spec.mnemonic);
  const session = await openSession(Math.ceil(1000 * querySeconds));

  function* work(): Work<MicrocodeProof> {
    try {
      const { errors, warnings } = analyseControl(microprogram);
      if (errors.length > 0) return { passed: false, errors, warnings, instructions: [], withoutRules };
      const instructions = yield* proveEach(
        new Prover(session, checkedHeap(options.heap), findWitness),
        chosen,
        options,
      );
      const havePassed = instructions.every(({ verdict }) => verdict === "proved" || verdict === "bounded");
      const collectorProblem = only.length > 0 ? undefined : checkSurroundings(microprogram, havePassed);
      return {
        passed: havePassed && !collectorProblem,
        errors,
        warnings,
        instructions,
        withoutRules,
        ...(collectorProblem && { collectorProblem }),
      };
    } finally {
      session.close();
    }
  }
  return work();
}

/** Needs the optional package `z3-solver`, and throws a `SecdError` without it. Once that is loaded, it blocks until it is done. */
export async function proveMicrocode(
  microprogram: Microprogram,
  options: ProofOptions = {},
): Promise<MicrocodeProof> {
  return finish(await startProof(microprogram, options));
}
