/** Proves one instruction of a microprogram, against rules that the microprogram has no say in. */
import { CLASSIC, spec } from "../../assembler/instructions/classic.js";
import { TYPED } from "../../assembler/instructions/typed.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import { counted } from "../../base/wording.js";
import { diagnose } from "../../grammar/diagnostic.js";
import { type Span, textOf } from "../../grammar/source.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import type { InstructionProof } from "../proof/instruction.js";
import { proveMicrocode } from "../proof/prove.js";
import { openSession } from "../proof/solver.js";
import type { Finding } from "./finding.js";

export interface ProofDemands {
  readonly instruction: string;
  /** Empty for a built-in instruction, which has its own. */
  readonly rules: readonly string[];
  /** For every path that does not fault, with the fetch. */
  readonly maxCycles?: number;
  /** Whether a proof that holds only on a condition will do. */
  readonly bounded?: boolean;
}

export function isBuiltInInstruction(name: string): boolean {
  return [...CLASSIC, ...TYPED].some(({ mnemonic }) => mnemonic === name || mnemonic === name.toUpperCase());
}

/** The rules of an instruction that the microprogram adds. */
export function rulesIn({ instructions }: Microprogram, name: string): string[] {
  return instructions.find(({ mnemonic }) => mnemonic === name.toUpperCase())?.rules?.map(textOf) ?? [];
}

/** Throws a `SecdError` if they cannot be read. */
export function checkRuleTexts(name: string, rules: readonly string[]): void {
  rulesOf({ ...spec(0, "", ""), mnemonic: name, rules });
}

/** Throws a `SecdError` if there is no solver, which is no submission's fault. */
export async function needSolver(): Promise<void> {
  (await openSession(1)).close();
}

function withRules(microprogram: Microprogram, { instruction, rules }: ProofDemands): Microprogram {
  const name = `the task's rule for ${instruction}`;
  const spans = rules.map((text): Span => ({ source: { name, text }, start: 0, end: text.length }));
  const instructions = microprogram.instructions.map((declared) =>
    declared.mnemonic === instruction.toUpperCase() ? { ...declared, rules: spans } : declared,
  );
  return { ...microprogram, instructions };
}

function verdictText({ verdict, reason, cycles, loops }: InstructionProof): string {
  if (verdict === "bounded") return `bounded: it holds ${reason}`;
  if (verdict !== "proved") return `${verdict}: ${reason}`;
  return `proved, in ${counted(cycles.at(-1) ?? 0, "cycle")}${loops ? ", and more as its loop goes on" : ""}`;
}

function notesOn({ witness, flags = [], gives, shouldGive, at }: InstructionProof): string[] {
  const how = flags.length > 0 ? `, run with ${flags.join(" ")},` : "";
  return [
    ...(witness ? [`the program ${witness}${how} should give ${shouldGive}, but gives ${gives}`] : []),
    ...(at ? [`look at ${at}`] : []),
  ];
}

/** Throws a `SecdError` if the microprogram lacks the instruction. */
export async function tryProof(microprogram: Microprogram, demands: ProofDemands): Promise<Finding> {
  const { instruction, rules, maxCycles, bounded } = demands;
  const expected = maxCycles === undefined ? "proved" : `proved, in at most ${counted(maxCycles, "cycle")}`;
  const { errors, instructions } = await proveMicrocode(withRules(microprogram, demands), {
    only: [instruction],
  });
  // The name may also be that of a typed instruction, or of a dialect's.
  const own = instructions.filter(({ dialect }) => !dialect);
  const exact = own.filter(({ mnemonic }) => mnemonic === instruction);
  const proofs = exact.length > 0 ? exact : own;
  const holds = ({ verdict, cycles, loops }: InstructionProof): boolean =>
    (verdict === "proved" || (verdict === "bounded" && bounded === true)) &&
    (maxCycles === undefined || (!loops && cycles.every((count) => count <= maxCycles)));
  const proof = proofs.find((one) => !holds(one)) ?? proofs[0];
  if (!proof)
    return {
      passed: false,
      error: errors[0] ?? diagnose(`the microprogram has no instruction ${instruction}`),
    };

  const passed = holds(proof);
  const got = verdictText(proof);
  const hasOtherRules = rulesIn(microprogram, instruction).join("\n") !== rules.join("\n");
  const ruleNotes = hasOtherRules ? rules.map((rule) => `the proof uses the task's .rule ${rule}`) : [];
  const error = passed ? undefined : diagnose(got, undefined, ...notesOn(proof), ...ruleNotes);
  return { passed, expected, got, cycles: proof.cycles.at(-1), error, isOnlyInMarking: hasOtherRules };
}
