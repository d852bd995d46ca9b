import { diagnose, refuse } from "../../grammar/diagnostic.js";
import {
  checkMicrocode,
  formatMicrocode,
  type MicrocodeCheck,
  type MicrocodeProof,
  type Microprogram,
} from "../../index.js";
import { startProof } from "../../toolchain/proof/prove.js";
import { writeFolder, writeOutput } from "../io/output.js";
import { wordsOf } from "../io/shell.js";
import { showDiagnostic, warn } from "../io/terminal.js";
import { checkText } from "../microcode/check-text.js";
import { loadMicrocode } from "../microcode/load.js";
import { restrainOptimiser } from "../microcode/optimiser.js";
import { proofText } from "../microcode/proof-text.js";
import { errorJson } from "../reports/report.js";
import { drive, INTERRUPTED } from "../run/drive.js";
import { type Command, command, EXIT, type Flags, takesOneOf, takesValue } from "../usage/command.js";
import { HEAP, JSON_OUTPUT, MICROCODE, OUTPUT, wholeNumber } from "../usage/options.js";

const PROOF_OPTIONS = {
  only: { ...takesValue("Prove only this instruction; may be repeated"), array: true },
  smt2: takesValue("Write the proof's queries to this folder, for another solver"),
  timeout: takesValue("Seconds that the solver may take over one query", "10"),
  heap: { ...HEAP.heap, describe: "Cells of memory in the chip that is proved" },
} as const;

const OPTIONS = {
  ...MICROCODE,
  format: { ...takesOneOf(["table", "readmemh"], "What export writes"), default: "table" },
  ...PROOF_OPTIONS,
  ...OUTPUT,
  ...JSON_OUTPUT,
} as const;

interface Answer {
  readonly text: string;
  readonly passed: boolean;
}

type Verb = (
  microprogram: Microprogram,
  flags: Flags<typeof OPTIONS>,
) => Answer | Promise<Answer | typeof INTERRUPTED>;

/** The findings go to standard error, unless they are part of the JSON. */
function answerWith<Outcome extends MicrocodeCheck | MicrocodeProof>(
  outcome: Outcome,
  { json, chip, microcode, collector }: Flags<typeof OPTIONS>,
  text: (outcome: Outcome) => string,
): Answer {
  const { errors, warnings, passed } = outcome;
  const object = { ...outcome, errors: errors.map(errorJson), warnings: warnings.map(errorJson) };
  if (json) return { text: `${JSON.stringify(object, null, 2)}\n`, passed };
  for (const warning of warnings) showDiagnostic(warning, "warning");
  for (const error of errors) showDiagnostic(error);
  // A witness goes wrong only on this machine, so the reader is told to name that too.
  const instructions = outcome.instructions.map(({ flags = [], ...rest }) => {
    const machine = { chip, microcode, collector: flags.includes("--collector") ? undefined : collector };
    return { ...rest, flags: [...wordsOf(machine), ...flags] };
  });
  return { text: text({ ...outcome, instructions }), passed };
}

const list: Verb = (microprogram) => ({ text: formatMicrocode(microprogram, "listing"), passed: true });

const check: Verb = (microprogram, flags) => {
  restrainOptimiser();
  return answerWith(checkMicrocode(microprogram), flags, (outcome) => checkText(microprogram, outcome));
};

const prove: Verb = async (microprogram, flags) => {
  const { only, smt2, timeout, heap, format } = flags;
  if (format !== OPTIONS.format.default) refuse("--format is for secd microcode export");
  const scripts = new Map<string, string>();
  let progress = "proving";
  const work = await startProof(microprogram, {
    only,
    heap: wholeNumber("heap", heap),
    querySeconds: wholeNumber("timeout", timeout),
    onQueries: smt2 === undefined ? undefined : (name, script) => scripts.set(`${name}.smt2`, script),
    onProgress(mnemonic, done, all) {
      progress = `proving ${mnemonic}, ${done + 1} of ${all}`;
    },
  });
  const proof = await drive(work, { describe: () => progress, diesAtOnce: true });
  if (proof === INTERRUPTED) return proof;
  if (smt2 !== undefined) await writeFolder(smt2, scripts);
  return answerWith(proof, flags, (outcome) => proofText(microprogram, outcome, only === undefined));
};

const exportIt: Verb = (microprogram, { format }) => {
  const { name, isDeclared, hasBarrier, free } = microprogram.collector;
  if (format === "table" && isDeclared && (hasBarrier || free.some(({ kind }) => kind === "range")))
    warn(diagnose(`a ROM table has no room for declarations, so the simulator will not find ${name} in it`));
  return { text: formatMicrocode(microprogram, format), passed: true };
};

const VERBS: ReadonlyMap<string | undefined, Verb> = new Map(
  Object.entries({ list, check, prove, export: exportIt }),
);

export const microcode: Command = command({
  name: "microcode",
  operands: "list|check|prove|export [NAME|FILE]",
  summary: "List, test, prove or export a microprogram",
  example: "secd microcode prove tuned --only ADD",
  options: OPTIONS,
  async action([word, name, extra], flags) {
    const verb = VERBS.get(word) ?? refuse("secd microcode needs list, check, prove or export");
    if (extra !== undefined || (name !== undefined && flags.microcode !== undefined))
      refuse("name one microprogram", undefined, ...(verb === prove ? ["--only names an instruction"] : []));
    if (flags.json && verb !== check && verb !== prove)
      refuse("--json is for secd microcode check and prove");
    const misplaced = (Object.keys(PROOF_OPTIONS) as (keyof typeof PROOF_OPTIONS)[]).find(
      (flag) => flags[flag] !== undefined,
    );
    if (misplaced && verb !== prove) refuse(`--${misplaced} is for secd microcode prove`);
    const chosen = { ...flags, microcode: name ?? flags.microcode };
    const answer = await verb(await loadMicrocode(chosen), chosen);
    if (answer === INTERRUPTED) return EXIT.interrupted;
    await writeOutput(flags.output, answer.text);
    return answer.passed ? EXIT.success : EXIT.failed;
  },
});
