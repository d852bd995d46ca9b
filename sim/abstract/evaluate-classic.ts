/** The classic abstract machine under a meter. Each instruction that calls or branches costs one unit of fuel. */
import { codeText, operationAt, operationText } from "../../assembler/image/code.js";
import { nameOfCode, type Site, sitesOf } from "../../assembler/image/code-map.js";
import type { Image } from "../../assembler/image/image.js";
import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import type { Span } from "../../grammar/source.js";
import { COLUMN_WIDTH, type Evaluation, Halt, type Meter } from "../../values/evaluation.js";
import { brief, printValue } from "../../values/print.js";
import { isPair, NIL, opaque, type Value } from "../../values/value.js";
import { explainFault } from "../fault.js";
import { streamHints } from "../terminal/misuse.js";
import { ClassicMachine } from "./classic.js";
import { depthOf } from "./values.js";

function costsFuel(spec: InstructionSpec): boolean {
  return !spec.isFree && rulesOf(spec).some((rule) => rule.jumps);
}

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
  const machine = new ClassicMachine(image, image.args, wrap);
  const here = (): Span | undefined => image.origins.get(machine.addressOf())?.span;
  /** By opcode. */
  const costs: boolean[] = [];
  let stepsWhenPaid = 0;
  while (machine.running) {
    const { c: code, next } = machine;
    if (next && !machine.knows(next))
      throw new Halt(
        "not-comparable",
        `only its microprogram says what ${next.mnemonic} does`,
        undefined,
        "the abstract machine needs that microprogram, with a .rule after the .instruction",
      );
    if (next) costs[next.opcode] ??= costsFuel(next);
    if (next && costs[next.opcode]) {
      meter.spend();
      stepsWhenPaid = meter.steps;
    }
    machine.step(next);
    meter.steps = machine.instructions;
    // Code that was made cyclic at run time can go on without ever calling.
    meter.checkDepth(Math.max(depthOf(machine.d), meter.steps - stepsWhenPaid - image.words.length));
    if (machine.fault) {
      const [message, ...notes] = explainFault(machine.fault, image.traits, here());
      throw new Halt("fault", message, here(), ...notes, ...streamHints(image, machine.fault));
    }
    const operation = meter.tracing && operationAt(code, machine.set);
    if (!operation) continue;
    const text = (value: Value): string => brief(withCodeNamed(machine, image)(value), COLUMN_WIDTH);
    const rest = codeText(machine.c, machine.set, COLUMN_WIDTH);
    yield [operationText(operation), text(machine.s), text(machine.e), rest, text(machine.d)];
  }
  if (!machine.terminal) return printValue(machine.result ?? NIL);
  const { fault, output = "", isTruncated } = machine.terminal;
  if (fault) throw new Halt("fault", fault[0], here(), ...fault.slice(1));
  return { text: output, truncated: isTruncated, isOutput: true };
}
