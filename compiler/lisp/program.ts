/** A LispKit program: one expression, which is applied to the arguments or else just evaluated. */
import { parseData } from "../../grammar/assembly.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Source } from "../../grammar/source.js";
import { analyse, type Warn } from "./analyse.js";
import { type Form, isPlainlyFunction } from "./form.js";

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
): LispProgram {
  const [datum, second] = parseData(source);
  if (!datum) refuse(`${source.name} is empty`);
  const form = analyse(datum, onWarning);
  if (second) {
    const note = "a file holds one expression; arguments go on the command line or in --args-file";
    refuse("the program has already ended", second.span, note);
  }
  return { form, applied: apply === true || args.length > 0 || isPlainlyFunction(form) };
}
