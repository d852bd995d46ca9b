/** A LispKit program: one expression, which is applied to the arguments or else just evaluated. */
import { parseAssembly } from "../../grammar/assembly.js";
import type { Datum } from "../../grammar/datum.js";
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

/** Code starts with an instruction that needs no stack, and has STOP at its end or needs no parentheses. */
function looksLikeAssembly(entries: readonly Datum[]): boolean {
  const [first, second] = entries;
  const [head, next] = first?.kind === "list" && !second ? first.items : entries;
  if (head?.kind === "symbol") return next !== undefined && /^(LD[CFE]?|DUM)$/.test(head.name);
  const last = first?.kind === "list" ? first.items.at(-1) : entries.at(-1);
  return next !== undefined && head?.kind === "number" && last?.kind === "number" && last.value === 21;
}

export function readLisp(
  source: Source,
  { args = [], apply, onWarning = () => {} }: LispOptions,
): LispProgram {
  const entries = parseAssembly(source);
  const data = entries.filter((entry) => entry.kind !== "directive");
  const [datum, second] = data;
  const directive = entries.find((entry) => entry.kind === "directive");
  if (directive && !/^(def|typed)$/.test(directive.name))
    refuse("a dot belongs inside parentheses, as in (A . B)", directive.span, "numbers are integers");
  if (directive || looksLikeAssembly(data)) {
    const note = "give the file the ending .secd, or add --lang secd";
    refuse(`${source.name} is assembly, not LispKit source`, entries[0]?.span, note);
  }
  if (!datum) refuse(`${source.name} is empty`);
  const form = analyse(datum, onWarning);
  if (second) {
    const note = "a file holds one expression; arguments go on the command line or in --args-file";
    refuse("the program has already ended", second.span, note);
  }
  return { form, applied: apply === true || args.length > 0 || isPlainlyFunction(form) };
}
