/** The classic abstract machine under a meter. Each instruction that calls or branches costs one unit of fuel. */
import { operationAt, operationText } from "../../assembler/code.js";
import { type Image, instructionSetOf } from "../../assembler/image.js";
import { CLASSIC_SET } from "../../assembler/instructions.js";
import type { Span } from "../../grammar/source.js";
import { COLUMN_WIDTH, type Evaluation, Halt, type Meter } from "../../values/evaluation.js";
import { brief, printValue } from "../../values/print.js";
import { list, NIL } from "../../values/value.js";
import { explainFault } from "../fault.js";
import { ClassicMachine } from "./classic.js";

const COSTS_FUEL: ReadonlySet<string> = new Set(["AP", "RAP", "SEL", "AP0", "TSEL", "CALL", "TCALL"]);

/** A row is an instruction and the S, E, C and D that it leaves. */
export function* evaluateClassic(image: Image, meter: Meter, wrap: boolean): Evaluation {
  const machine = new ClassicMachine(image, image.args, wrap);
  const here = (): Span | undefined => image.origins.get(machine.address)?.span;
  let stepsWhenPaid = 0;
  while (machine.running) {
    const operation = operationAt(machine.c, CLASSIC_SET);
    const unknown = operation ? undefined : operationAt(machine.c, instructionSetOf(image));
    if (unknown)
      throw new Halt("not-comparable", `only its microprogram says what ${unknown.spec.mnemonic} does`);
    if (operation && COSTS_FUEL.has(operation.spec.mnemonic)) {
      meter.spend();
      stepsWhenPaid = meter.steps;
    }
    machine.step();
    meter.steps = machine.instructions;
    // Code that was made cyclic at run time can go on without ever calling.
    meter.checkDepth(Math.max(machine.d.length, meter.steps - stepsWhenPaid - image.words.length));
    if (machine.fault) {
      const [message = "", ...notes] = explainFault(machine.fault);
      throw new Halt("fault", message, here(), ...notes);
    }
    if (!meter.tracing || !operation) continue;
    const frames = machine.d.slice(-COLUMN_WIDTH).reverse();
    const dump = list(
      frames.flatMap((frame) => (frame.kind === "branch" ? [frame.c] : [frame.s, frame.e, frame.c])),
    );
    yield [
      operationText(operation),
      ...[machine.s, machine.e, machine.c, dump].map((value) => brief(value, COLUMN_WIDTH)),
    ];
  }
  return printValue(machine.result ?? NIL);
}
