/** What names mean at a point in a term, as that is being built. */
import { type Deep, descend } from "../../base/deep.js";
import type { Span } from "../../grammar/source.js";
import { Scope } from "../scope.js";
import { makeTerm, type Term, variableAt } from "./term.js";

/** Gives the term for a use, at whatever depth that is. */
export type Meaning = (span: Span) => Term;

export class Names {
  readonly scope: Scope<Meaning> = new Scope();
  #depth = 0;

  /** A name to show for a variable that the source does not name. */
  fresh(offset = 0): string {
    return `_${this.#depth + offset}`;
  }

  /** Builds the part of a term that is under binders, of which the last is innermost. */
  *under<Result>(shown: readonly string[], build: (variables: Meaning[]) => Deep<Result>): Deep<Result> {
    const variables = shown.map((name): Meaning => {
      const depth = ++this.#depth;
      return (span) => variableAt(this.#depth - depth, name, span);
    });
    const result = yield* descend(build(variables));
    this.#depth -= shown.length;
    return result;
  }

  *meaning<Result>(meanings: readonly (readonly [string, Meaning])[], work: Deep<Result>): Deep<Result> {
    for (const [name, meaning] of meanings) this.scope.bind(name, meaning);
    const result = yield* descend(work);
    for (const [name] of meanings) this.scope.unbind(name);
    return result;
  }

  /** Under a binder for each name. */
  binding<Result>(names: readonly string[], work: Deep<Result>): Deep<Result> {
    return this.under(names, (variables) => {
      const meanings = names.map((name, at) => [name, variables[at] as Meaning] as const);
      return this.meaning(meanings, work);
    });
  }

  *letIn(name: string, bound: Term, span: Span, build: (variable: Meaning) => Deep<Term>): Deep<Term> {
    const body = yield* this.under([name], ([variable]) => build(variable as Meaning));
    return makeTerm({ kind: "let", name, parts: [bound, body] }, span);
  }
}
