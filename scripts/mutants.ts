/**
 * Mutants judge the prover. Each is a built-in microprogram with one slip in one row, outside the collector:
 * a transfer, a control or an assertion dropped, or a register changed.
 */
import type { MicroStatement, RowSyntax } from "../grammar/micro-tree.js";
import { unlessRefused } from "../grammar/refusals.js";
import { placeName, placeOf } from "../grammar/source.js";
import { analyseControl } from "../microcode/analysis.js";
import { assembleMicrocode } from "../microcode/assemble.js";
import { builtInMicrocode } from "../microcode/built-in.js";
import { chooseMicrocode } from "../microcode/choose.js";
import { gatherBuiltIn } from "../microcode/exchange.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { chipNamed } from "../rtl/chips.js";
import { exitsOf } from "../rtl/test-bench/firmware.js";
import { finish } from "../sim/work.js";
import { ownSubjectsOf, type Subject } from "../toolchain/check/subjects.js";
import { startUpProblem } from "../toolchain/check/surroundings.js";
import { tryStates } from "../toolchain/check/trials.js";
import type { InstructionProof } from "../toolchain/proof/instruction.js";
import type { Prover } from "../toolchain/proof/prover.js";

/** A row that all instructions share is judged by this many of them. */
const MOST_SUBJECTS = 6;

export interface Mutant {
  readonly name: string;
  /** Undefined if the microassembler refuses it. */
  assemble(): Microprogram | undefined;
  readonly row: RowSyntax;
}

export interface Judgement {
  /** `refused` by the assembler or for its control; wrong in `start-up`; or else whether the check `caught` or `missed` it. */
  readonly check: "refused" | "start-up" | "caught" | "missed";
  /** Whether the prover found a state that goes wrong. */
  readonly isRefuted: boolean;
  /** Of the instructions that the check caught or, if it caught none, of those that run the row. */
  readonly proofs: readonly InstructionProof[];
}

function slipsIn(row: RowSyntax, registers: readonly string[]): [what: string, row: RowSyntax][] {
  const { transfers, controls, remarks } = row;
  const changed = transfers.flatMap((transfer, at) =>
    (["driver", "destination"] as const).flatMap((side): [string, RowSyntax][] => {
      const word = transfer[side];
      if (!word || !registers.includes(word.value)) return [];
      const value = registers[(registers.indexOf(word.value) + 1) % registers.length] as string;
      return [
        [
          `${word.value} as ${value}`,
          { ...row, transfers: transfers.with(at, { ...transfer, [side]: { ...word, value } }) },
        ],
      ];
    }),
  );
  return [
    ...transfers.map(({ driver }, at): [string, RowSyntax] => [
      `no ${driver.value}`,
      { ...row, transfers: transfers.toSpliced(at, 1) },
    ]),
    ...controls.map(({ test }, at): [string, RowSyntax] => [
      `no ${test.value}`,
      { ...row, controls: controls.toSpliced(at, 1) },
    ]),
    ...remarks.flatMap((remark, at): [string, RowSyntax][] =>
      "predicate" in remark
        ? [[`no assert ${remark.predicate.value}`, { ...row, remarks: remarks.toSpliced(at, 1) }]]
        : [],
    ),
    ...changed,
  ];
}

export function mutantsOf(name: string): Mutant[] {
  const { chip } = chooseMicrocode({ microcode: builtInMicrocode(name) });
  const gathered = gatherBuiltIn(name, chip);
  const assembled = new Set(assembleMicrocode(gathered).spans);
  const isRow = (statement: MicroStatement): statement is RowSyntax =>
    statement.kind === "row" && assembled.has(statement.first);
  return gathered.statements.flatMap((statement, at) => {
    if (!isRow(statement) || statement.collectorDepth > 0) return [];
    return slipsIn(statement, chipNamed(chip).format.registers).map(([what, row]) => ({
      name: `${placeName(placeOf(row.first))}: ${what}`,
      row,
      assemble(): Microprogram | undefined {
        return unlessRefused(() =>
          assembleMicrocode({
            ...gathered,
            statements: gathered.statements.with(at, { ...statement, ...row }),
          }),
        );
      },
    }));
  });
}

/** The instructions from which control can come to the row before the next dispatch. */
function subjectsReaching(microprogram: Microprogram, row: number): Subject[] {
  const exits = exitsOf(microprogram);
  const copy = JSON.stringify(microprogram.rows[row]);
  const { isRelocatable } = chipNamed(microprogram.chip).format;
  return ownSubjectsOf(microprogram).filter(({ spec: { opcode } }) => {
    const reached = new Set([opcode]);
    for (const address of reached)
      for (const exit of exits[address] ?? []) {
        if (exit.to !== undefined && exit.to !== microprogram.idle) reached.add(exit.to);
        if (exit.kind === "call") reached.add(exit.back);
      }
    return reached.has(row) || (isRelocatable && JSON.stringify(microprogram.rows[opcode]) === copy);
  });
}

export function judge(mutant: Mutant, prover: Prover): Judgement {
  const microprogram = mutant.assemble();
  if (!microprogram || analyseControl(microprogram).errors.length > 0)
    return { check: "refused", isRefuted: false, proofs: [] };
  const reaching = subjectsReaching(microprogram, microprogram.spans?.indexOf(mutant.row.first) ?? -1);
  if (startUpProblem(microprogram)) return { check: "start-up", isRefuted: false, proofs: [] };
  const subjects = reaching.slice(0, MOST_SUBJECTS);
  const caught = subjects.find((subject) => tryStates(subject).failures.length > 0);
  const proofs: InstructionProof[] = [];
  for (const subject of caught ? [caught] : subjects) {
    proofs.push(finish(prover.prove(subject)));
    if (proofs.at(-1)?.row !== undefined) break;
  }
  return {
    check: caught ? "caught" : "missed",
    isRefuted: proofs.some(({ row }) => row !== undefined),
    proofs,
  };
}
