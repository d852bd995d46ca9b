/** A process that marks for `secd test`. It does one job at a time, and is killed if that takes too long. */
import { shortened } from "../../base/wording.js";
import { type Diagnostic, diagnose } from "../../grammar/diagnostic.js";
import type { Image, Microprogram } from "../../index.js";
import { MOST_SHOWN, needSolver, type RunFinding, tryProof, tryRun } from "../../toolchain/marking/index.js";
import { inputsSince } from "../io/files.js";
import { loadMicrocode } from "../microcode/load.js";
import { restrainOptimiser } from "../microcode/optimiser.js";
import { diagnosticOf } from "../reports/report.js";
import { drive } from "../run/drive.js";
import { imageOf, programOf, readProgram } from "../run/program.js";
import { runOptions } from "../usage/options.js";
import type { Answer, Job } from "./protocol.js";
import { machineChoice, parsed } from "./run-flags.js";
import { Forbidden, machineWith } from "./submission.js";
import { type RunCase, USUAL_MAX_CYCLES } from "./task.js";

let inputsTold = 0;

function newInputs(): ReturnType<typeof inputsSince> {
  const inputs = inputsSince(inputsTold);
  inputsTold += inputs.length;
  return inputs;
}

/** Waits until it has gone, since the work that follows may never let it. */
function tell(answer: Answer): Promise<unknown> {
  return new Promise((sent) => process.send?.(answer, undefined, undefined, sent));
}

/** Code is generated for each microprogram, so the cases share one where they can. */
const machines = new Map<string, Promise<Microprogram>>();
/** The path of the submission that is a part of them all, if one is. */
let machinesOwner: string | undefined;

function machineFor({ terms, submission, case: { flags } }: Job): Promise<Microprogram> {
  const part = terms.kind === "program" ? undefined : submission;
  if (part?.path !== machinesOwner) machines.clear();
  machinesOwner = part?.path;
  const choice = machineChoice(flags);
  const machine =
    machines.get(choice) ?? (part ? machineWith(part, terms, flags) : loadMicrocode(parsed(flags)));
  machines.set(choice, machine);
  return machine;
}

async function imageFor(
  { submission }: Job,
  { program, args, flags }: RunCase,
  machine: Microprogram,
): Promise<Image> {
  const chosen = { ...parsed(flags), stdin: "skip" } as const;
  if (program !== undefined || !submission)
    return imageOf(await readProgram([program ?? "", ...args], chosen), machine);
  const read = await programOf(submission.path, submission.text, args, chosen);
  // An image says for itself what language it came from.
  if (chosen.lang && typeof read.program !== "string")
    throw new Forbidden(diagnose(`${submission.path} is an image, but the task asks for source`));
  return imageOf(read, machine);
}

async function attempt(job: Job): Promise<RunFinding> {
  const built = (): Promise<unknown> => tell({ stage: "built", inputs: newInputs() });
  const microcode = await machineFor(job);
  if ("proof" in job.case) {
    await built();
    return tryProof(microcode, job.case.proof);
  }
  const image = await imageFor(job, job.case, microcode);
  await built();
  const options = runOptions(parsed(job.case.flags));
  const work = tryRun(
    image,
    { ...options, maxCycles: options.maxCycles ?? USUAL_MAX_CYCLES, microcode },
    job.case.run,
  );
  return (await drive(work, { diesAtOnce: true })) as RunFinding;
}

/** A message may quote a submission, and a report has one for each of its cases. */
function brief({ message, place, notes }: Diagnostic): Diagnostic {
  const cut = (text: string): string => shortened(text, MOST_SHOWN);
  return { message: cut(message), place, notes: notes.map(cut) };
}

async function answerTo(job: Job): Promise<Answer> {
  try {
    if ("proof" in job.case) await needSolver();
  } catch (error) {
    return { stage: "refused", diagnostic: diagnosticOf(error) };
  }
  const finding = await attempt(job).catch(
    (error): RunFinding => ({
      passed: false,
      error: diagnosticOf(error),
      isOnlyInMarking: error instanceof Forbidden,
    }),
  );
  return {
    stage: "done",
    inputs: newInputs(),
    finding: { ...finding, error: finding.error && brief(finding.error) },
  };
}

restrainOptimiser();
process.on("message", async (job: Job) => tell(await answerTo(job)));
process.on("disconnect", () => process.exit());
void tell({ stage: "started" });
