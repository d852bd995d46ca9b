/** Runs a program on the abstract machine and on a chip, and tells whether they differ. */
import { assemble } from "../../assembler/assemble.js";
import type { Image } from "../../assembler/image/image.js";
import { NO_RULE } from "../../assembler/rules/steps.js";
import { grouped, shortened } from "../../base/wording.js";
import { unlessRefused } from "../../grammar/refusals.js";
import { catalogueOf, chooseMicrocode } from "../../microcode/choose.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { ClassicMachine } from "../../sim/abstract/classic.js";
import { Machine, type RunOptions, type Status } from "../../sim/machine.js";
import type { Simulation } from "../../sim/simulation.js";
import { printValue } from "../../values/print.js";
import { evaluate } from "../evaluate.js";
import { allows, expectationOf, hasAssertions } from "./expectation.js";
import { faultsOf } from "./rig.js";
import type { Situation } from "./situation.js";
import type { Subject } from "./subjects.js";

const FUEL = 20_000;
const LONGEST_TEXT = 2000;

/** A program whose end the abstract machine knows. */
export interface Specimen {
  readonly text: string;
  readonly image: Image;
  readonly shouldGive: string;
  readonly shouldFault: boolean;
  readonly steps: number;
}

export interface Difference {
  readonly gives: string;
  readonly status: Status;
}

/** The microprogram with each built-in collector that it can have, if that collects. */
export function* withOtherCollectors(microcode: Microprogram): Generator<Microprogram> {
  for (const collector of catalogueOf(microcode.chip).collectors) {
    const other = unlessRefused(() => chooseMicrocode({ microcode, collector }));
    if (other && other.collector.phases.length > 0) yield other;
  }
}

interface Ending {
  readonly result: string | null;
  readonly output?: string;
  readonly error?: { readonly message: string };
}

function worded({ result, output, error }: Ending): string {
  if (error) return `the fault "${error.message}"`;
  return output === undefined ? (result ?? "") : `the output "${output.trimEnd()}"`;
}

/** Undefined if the program does not end, or asks a microprogram with no assertions for a fault. */
export function specimenFrom(image: Image, microcode: Microprogram): Specimen | undefined {
  const report = evaluate(image, { microcode, fuel: FUEL });
  const shouldFault = report.status === "fault";
  if (!(report.status === "done" || (shouldFault && hasAssertions(microcode)))) return undefined;
  return { text: image.source.text, image, shouldGive: worded(report), shouldFault, steps: report.steps };
}

/** Undefined too if the assembler refuses the text. */
export function specimenOf(
  text: string,
  microcode: Microprogram,
  args?: readonly string[],
): Specimen | undefined {
  return unlessRefused(() => specimenFrom(assemble(text, { microcode, args }), microcode));
}

/** Each instruction that the abstract machine runs, with the state that it finds. */
export function* stepsOf({ image }: Specimen, microprogram: Microprogram): Generator<[Subject, Situation]> {
  for (const machine = new ClassicMachine(image); machine.running; machine.step()) {
    const { next: spec, set, s, e, c, d } = machine;
    if (spec)
      yield [
        { spec, set, dialect: image.dialect, microprogram },
        { s, e, c, d },
      ];
  }
}

/** Where several faults apply, a chip may stop with any. */
function mayStopWith(failed: readonly string[], specimen: Specimen, microprogram: Microprogram): boolean {
  let faults: readonly string[] = [];
  for (const [subject, situation] of stepsOf(specimen, microprogram)) {
    const expected =
      subject.spec.rules.length > 0 ? expectationOf(subject, situation) : { faults: [NO_RULE] };
    faults = expected && "faults" in expected ? expected.faults : [];
  }
  return allows(faults, failed);
}

/** A stray pointer can lead to something that takes seconds to print. A typed value is printed with no eye for cycles. */
function hasHugeResult(simulation: Simulation): boolean {
  const heap = simulation.heap();
  const { text, truncated } = printValue(heap.valueAt(heap.follow(heap.size - 1, "cdr")), LONGEST_TEXT);
  return truncated || (simulation.image.resultType !== undefined && text.includes("#0="));
}

/** Undefined if the chip agrees with the abstract machine, or cannot be given the program. */
export function differenceIn(specimen: Specimen, options: RunOptions): Difference | undefined {
  const machine = unlessRefused(() => new Machine(specimen.image, options));
  if (!machine) return undefined;
  const status = machine.run();
  const { simulation } = machine;
  if (status === "cycle-limit") return { gives: `no end in ${grouped(simulation.cycle)} cycles`, status };
  const isShort = specimen.shouldGive.length < LONGEST_TEXT / 2;
  if (status === "done" && isShort && hasHugeResult(simulation))
    return { gives: "a value that is too long to show", status };
  const gives = worded(machine.report());
  if (gives === specimen.shouldGive) return undefined;
  const bothFault = specimen.shouldFault && status === "fault";
  if (bothFault && mayStopWith(faultsOf(simulation), specimen, simulation.microprogram)) return undefined;
  return { gives: shortened(gives, LONGEST_TEXT), status };
}
