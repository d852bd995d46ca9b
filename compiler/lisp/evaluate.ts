/** LispKit's big-step semantics, with no compiler. Each call, and each recipe that runs, costs one unit of fuel. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Span } from "../../grammar/source.js";
import { type Calculation, calculate, explainArithmeticFault } from "../../values/arithmetic.js";
import { type Chain, itemAt, link } from "../../values/chain.js";
import { Halt, type Meter } from "../../values/evaluation.js";
import { describeValue } from "../../values/print.js";
import { LivePair, Recipe, settled } from "../../values/recipe.js";
import { type Capsule, isAtom, isPair, NIL, truth, type Value } from "../../values/value.js";
import { type Form, type FormOf, inOrder } from "./form.js";
import type { LispProgram } from "./program.js";

type Frames = Chain<Value[]>;

/** On the chip a function is a pair of code and environment. Here there is no code, so it cannot be opened. */
class Closure implements Capsule {
  readonly kind = "function";
  readonly code = NIL;
  readonly environment = NIL;

  constructor(
    readonly body: Form,
    readonly frames: Frames,
  ) {}
}

class Delayed extends Recipe {
  constructor(
    readonly body: Form,
    readonly frames: Frames,
  ) {
    super(NIL, NIL);
  }
}

function asClosure(value: Value, span: Span): Closure {
  if (value instanceof Closure) return value;
  if (isPair(value) && (value.car === NIL || !isAtom(value.car)))
    throw new Halt("not-comparable", "the program calls a list as machine code", span);
  throw new Halt("fault", `a call needs a function, but got ${describeValue(value)}`, span);
}

function applyPrimitive({ operator, span }: FormOf<"primitive">, a: Value, b: Value, wrap: boolean): Value {
  switch (operator) {
    case "CAR":
    case "CDR":
      if (isPair(a)) return operator === "CAR" ? a.car : a.cdr;
      if (a instanceof Closure) throw new Halt("not-comparable", "the program takes a function apart", span);
      throw new Halt("fault", `${operator} needs a pair, but got ${describeValue(a)}`, span);
    case "ATOM":
      return truth(isAtom(a));
    case "CONS":
      return new LivePair(b, a);
    case "EQ":
      return truth(isAtom(a) && a === b);
  }
  if (typeof a !== "number" || typeof b !== "number") {
    const culprit = describeValue(typeof a === "number" ? b : a);
    throw new Halt("fault", `${operator} needs numbers, but got ${culprit}`, span);
  }
  if (operator === "LEQ") return truth(a <= b);
  const result = calculate(operator.toLowerCase() as Calculation, a, b, wrap);
  if (typeof result === "number") return result;
  const [message, ...notes] = explainArithmeticFault(result, operator, a, b);
  throw new Halt("fault", message, span, ...notes);
}

export function evaluateLisp(program: LispProgram, args: Value[], meter: Meter, wrap: boolean): Value {
  function* each(forms: readonly Form[], frames: Frames, depth: number): Deep<Value[]> {
    const values: Value[] = [];
    for (const form of forms) values.push(yield* descend(evaluate(form, frames, depth + 1)));
    return values;
  }

  /** A recipe whose value is a recipe goes on to force that. */
  function* force(value: Value, span: Span, depth: number): Deep<Value> {
    if (!(value instanceof Delayed)) return value;
    meter.spend(span);
    const result = yield* descend(evaluate(value.body, value.frames, depth + 1));
    value.overwrite(yield* descend(force(result, span, depth + 1)));
    return settled(value);
  }

  function* evaluate(start: Form, outer: Frames, depth: number): Deep<Value> {
    let [form, frames] = [start, outer];
    meter.checkDepth(depth, form.span);
    for (;;) {
      meter.steps++;
      switch (form.kind) {
        case "constant":
          return form.value;
        case "variable": {
          const value = itemAt(frames, form.frame)?.[form.item];
          if (value !== undefined) return settled(value);
          const note = "either its LETREC is still making it, or its function got too few arguments";
          throw new Halt("fault", `${form.name} has no value`, form.span, note);
        }
        case "lambda":
          return new Closure(form.body, frames);
        case "delay":
          return new Delayed(form.body, frames);
        case "primitive": {
          const [a = NIL, b = NIL] = (yield* each(inOrder(form), frames, depth)).map(settled);
          return form.operator === "FORCE"
            ? yield* force(a, form.span, depth)
            : applyPrimitive(form, a, b, wrap);
        }
        case "if":
          form = (yield* each([form.test], frames, depth))[0] === "T" ? form.yes : form.no;
          break;
        case "let": {
          const inner = link<Value[]>([], frames);
          const values = yield* each(form.values.toReversed(), form.recursive ? inner : frames, depth);
          for (const value of values.reverse()) inner.first.push(value);
          [form, frames] = [form.body, inner];
          break;
        }
        case "call": {
          const values: Value[] = yield* each([form.callee, ...form.operands].reverse(), frames, depth);
          const closure: Closure = asClosure(values.pop() ?? NIL, form.span);
          meter.spend(form.span);
          [form, frames] = [closure.body, link(values.reverse(), closure.frames)];
        }
      }
    }
  }

  const value = runDeep(evaluate(program.form, undefined, 0));
  if (!program.applied) return value;
  const { body, frames } = asClosure(value, program.form.span);
  meter.spend(program.form.span);
  return runDeep(evaluate(body, link(args, frames), 0));
}
