/** The classic abstract machine under a meter. Each instruction that calls or branches costs one unit of fuel. */
import { codeText, operationAt, operationText } from "../../assembler/code.js";
import { nameOfCode, type Site, sitesOf } from "../../assembler/code-map.js";
import { type Image, instructionSetOf } from "../../assembler/image.js";
import type { Span } from "../../grammar/source.js";
import { COLUMN_WIDTH, type Evaluation, Halt, type Meter } from "../../values/evaluation.js";
import { brief, printValue } from "../../values/print.js";
import { isPair, list, NIL, opaque, type Value } from "../../values/value.js";
import { explainFault } from "../fault.js";
import { streamHints } from "../terminal/misuse.js";
import { ClassicMachine } from "./classic.js";
import { KoggeMachine } from "./kogge.js";
import { OxfordMachine } from "./oxford.js";

const COSTS_FUEL: ReadonlySet<string> = new Set([
  "AP",
  "RAP",
  "SEL",
  "AP0",
  "TSEL",
  "CALL",
  "TCALL",
  "TEST",
  "DAP",
]);
const MACHINES = { oxford: OxfordMachine, kogge: KoggeMachine } as const;

/** Reads values as a trace of the chip shows them, with code and closures by name. It looks only as deep as it is asked. */
function withCodeNamed(machine: ClassicMachine, image: Image): (value: Value) => Value {
  const siteOf = (value: Value): Site | undefined => sitesOf(image).get(machine.addressOf(value));
  const shown = new Map<Value, Value>();
  const show = (value: Value): Value => {
    if (!isPair(value)) return value;
    const site = siteOf(value);
    const body = siteOf(value.car);
    if (site) return opaque(nameOfCode(site));
    if (body?.startsBody) return opaque(nameOfCode(body, "closure"));
    const pair = shown.get(value) ?? {
      get car(): Value {
        return show(value.car);
      },
      get cdr(): Value {
        return show(value.cdr);
      },
    };
    shown.set(value, pair);
    return pair;
  };
  return show;
}

/** A row is an instruction and the S, E, C and D that it leaves. */
export function* evaluateClassic(image: Image, meter: Meter, wrap: boolean): Evaluation {
  const machine = new (image.dialect ? MACHINES[image.dialect] : ClassicMachine)(image, image.args, wrap);
  const here = (): Span | undefined => image.origins.get(machine.addressOf())?.span;
  let stepsWhenPaid = 0;
  while (machine.running) {
    const operation = operationAt(machine.c, machine.set);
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
      const [message = "", ...notes] = explainFault(machine.fault, image.language, here());
      throw new Halt("fault", message, here(), ...notes, ...streamHints(image, machine.fault));
    }
    if (!meter.tracing || !operation) continue;
    const frames = machine.d.slice(-COLUMN_WIDTH).reverse();
    const dump = list(
      frames.flatMap((frame) => (frame.kind === "branch" ? [frame.c] : [frame.s, frame.e, frame.c])),
    );
    const text = (value: Value): string => brief(withCodeNamed(machine, image)(value), COLUMN_WIDTH);
    const code = codeText(machine.c, machine.set, COLUMN_WIDTH);
    yield [operationText(operation), text(machine.s), text(machine.e), code, text(dump)];
  }
  if (!(machine instanceof OxfordMachine)) return printValue(machine.result ?? NIL);
  const { fault: [message, ...notes] = [], output = "", isTruncated } = machine.terminal;
  if (message) throw new Halt("fault", message, here(), ...notes);
  return { text: output, truncated: isTruncated, isOutput: true };
}
