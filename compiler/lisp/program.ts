/** A LispKit program: one expression, which is applied to the arguments or else just evaluated. */

import { counted } from "../../base/wording.js";
import { parseData } from "../../grammar/assembly.js";
import { diagnose, refuse, type Warn } from "../../grammar/diagnostic.js";
import type { Source } from "../../grammar/source.js";
import type { Listener } from "../listener.js";
import { analyse } from "./analyse.js";
import type { Form } from "./form.js";
import { mayBeFunction, plainFunction } from "./result.js";

export interface LispProgram {
  readonly form: Form;
  readonly applied: boolean;
}

export interface LispOptions {
  readonly args?: readonly string[];
  /** Applies a LispKit program to its arguments, even with none, and when it is not plainly a function. */
  readonly apply?: boolean;
  /** Is told of anything in the source that is allowed but doubtful. */
  readonly onWarning?: Warn;
}

export function readLisp(
  source: Source,
  { args = [], apply, onWarning = () => {} }: LispOptions,
  listener?: Listener,
): LispProgram {
  const [datum, second] = parseData(source);
  if (!datum) refuse(`${source.name} is empty`);
  const form = analyse(datum, onWarning, listener);
  if (second)
    refuse("the program has already ended", second.span, { kind: "arguments-apart", whole: "expression" });
  const lambda = plainFunction(form);
  const applied = apply === true || args.length > 0 || lambda !== undefined;
  if (lambda && args.length > lambda.names.length) {
    const message = `the program takes ${counted(lambda.names.length, "argument")}, but gets ${args.length}`;
    onWarning(diagnose(message, lambda.span, "the rest are not used"));
  }
  if (args.length > 0 && !lambda && !mayBeFunction(form)) {
    const message = `the program gets ${counted(args.length, "argument")}, but does not look like a function`;
    onWarning(diagnose(message, form.span, "only a function, such as (LAMBDA (X) …), takes arguments"));
  }
  if (!applied && mayBeFunction(form))
    onWarning(diagnose("the program is evaluated, and not called", form.span, { kind: "apply" }));
  return { form, applied };
}
