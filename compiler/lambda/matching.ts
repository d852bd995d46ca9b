/**
 * A case's tests and jumps as a core term. Code that one jump leads to stands in its place.
 * Code that several lead to is a function, so that it is there once, and a jump in tail position is a tail call.
 */

import { type Deep, descend } from "../../base/deep.js";
import type { Diagnostic } from "../../grammar/diagnostic.js";
import { formed, type Pattern, partsIn } from "../../grammar/lambda-patterns.js";
import { type Arm, type Expression, tuple } from "../../grammar/lambda-tree.js";
import type { Span } from "../../grammar/source.js";
import { type DataTypes, nested } from "../../values/data-types.js";
import type { UnaryName } from "../../values/primitives.js";
import { UNIT_VALUE } from "../../values/typed-value.js";
import { checkCase } from "./case-checks.js";
import { decide, variablesToBind } from "./decisions.js";
import type { Meaning, Names } from "./names.js";
import { newPlace, type Place } from "./rows.js";
import {
  application,
  binary,
  choice,
  functionOf,
  literal,
  makeTerm,
  type Term,
  UNUSED_FIELD,
  unary,
} from "./term.js";
import {
  type Branch,
  type Decisions,
  type Jump,
  type Label,
  type Tree,
  variantsOf,
} from "./tests-and-jumps.js";

export interface Surroundings {
  readonly names: Names;
  readonly data: DataTypes;
  readonly warnings: Diagnostic[];
  /** The variables of patterns that the program reads. */
  readonly used: ReadonlySet<Pattern>;
  convert(expression: Expression): Deep<Term>;
}

/** What a label stands for. */
interface Code {
  readonly label: Label;
  /** Whether the label's names are the source's own in it. */
  readonly isNamed: boolean;
  write(values: readonly Meaning[]): Deep<Term>;
}

const SELECTORS: Readonly<Record<string, readonly UnaryName[]>> = {
  ",": ["fst", "snd"],
  "::": ["head", "tail"],
};

export class Matching {
  readonly #around: Surroundings;
  readonly #span: Span;
  readonly #decisions: Decisions;
  /** The guards and the bodies. */
  readonly #armCodes: readonly Code[];
  readonly #places = new Map<Place, Meaning>();
  /** For each label, its code or the function that holds that. */
  readonly #targets = new Map<Label, Code | Meaning>();

  constructor(around: Surroundings, arms: readonly Arm[], span: Span) {
    this.#around = around;
    this.#span = span;
    for (const warning of checkCase(arms, around.data, span)) around.warnings.push(warning);
    this.#decisions = decide(arms, around.data, around.used);
    this.#armCodes = this.#decisions.goals.flatMap((goal, at) => {
      const { guard, body } = arms[at] as Arm;
      const bodyCode = this.#codeOf(goal.body, body);
      return goal.guard && guard ? [this.#codeOf(goal.guard, guard), bodyCode] : [bodyCode];
    });
  }

  /** `subject` is converted only once the shared arms are bound around it. */
  *term(subject: Expression | Meaning, from = 0): Deep<Term> {
    const code = this.#armCodes[from];
    if (code) return yield* this.#defining(code, () => this.term(subject, from + 1));
    const { names, convert } = this.#around;
    const { tree, subject: place } = this.#decisions;
    const go = (meaning: Meaning): Deep<Term> => {
      this.#places.set(place, meaning);
      return this.#tree(tree);
    };
    if (typeof subject === "function") return yield* go(subject);
    // Then the subject needs no variable. The code for these other kinds may read it several times, or never.
    const isUsedOnce =
      place.uses === 1 &&
      tree.kind === "test" &&
      !["number", "pair", "list", "unit"].includes(tree.family.kind as string);
    const value = yield* convert(subject);
    return yield* isUsedOnce ? go(() => value) : names.letIn(names.fresh(), value, this.#span, go);
  }

  #codeOf(label: Label, expression: Expression): Code {
    const { names, convert } = this.#around;
    const write = (values: readonly Meaning[]): Deep<Term> =>
      names.meaning(
        label.names.map((name, at) => [name, values[at] as Meaning]),
        convert(expression),
      );
    return { label, isNamed: true, write };
  }

  /** Builds a term that may jump to the code. */
  *#defining(code: Code, inside: () => Deep<Term>): Deep<Term> {
    const { names } = this.#around;
    const { label, isNamed, write } = code;
    // The function is the case's doing. With an arm's span, a breakpoint on that arm would stop where the function is made.
    const span = this.#span;
    if (label.uses === 1) {
      this.#targets.set(label, code);
      return yield* descend(inside());
    }
    const shown = label.names.map((name, at) => (isNamed ? name : names.fresh(at)));
    const parameters = shown.length > 0 ? shown : [names.fresh()];
    // An arm that cannot be reached is converted too, for its errors.
    const body = yield* names.under(parameters, write);
    if (label.uses === 0) return yield* descend(inside());
    return yield* names.letIn(names.fresh(), functionOf(parameters, body, span), span, (variable) => {
      this.#targets.set(label, variable);
      return inside();
    });
  }

  *#tree(tree: Tree): Deep<Term> {
    const span = this.#span;
    switch (tree.kind) {
      case "fail":
        return makeTerm({ kind: "fail", parts: [] }, span);
      case "jump":
        return yield* this.#jump(tree);
      case "guard": {
        const condition = yield* this.#jump(tree.condition);
        const body = yield* this.#jump(tree.body);
        return choice(condition, body, yield* descend(this.#tree(tree.otherwise)), span);
      }
      case "share": {
        const write = (values: readonly Meaning[]): Deep<Term> =>
          this.#given(tree.places, values, tree.shared);
        return yield* this.#defining({ label: tree.label, isNamed: false, write }, () =>
          this.#tree(tree.inside),
        );
      }
      case "test":
        return yield* this.#test(tree);
    }
  }

  *#jump({ label, places }: Jump): Deep<Term> {
    const span = this.#span;
    const target = this.#targets.get(label) as Code | Meaning;
    const values = places.map((place) => this.#places.get(place) as Meaning);
    if (typeof target !== "function") return yield* descend(target.write(values));
    const passed = values.length > 0 ? values.map((value) => value(span)) : [literal(UNIT_VALUE, span)];
    return passed.reduce((callee, argument) => application(callee, argument, span), target(span));
  }

  *#test({ place, family, branches, otherwise }: Extract<Tree, { kind: "test" }>): Deep<Term> {
    const span = this.#span;
    const { kind, forms } = family;
    // A built-in type has two forms at most, so there `otherwise` is a branch like any other.
    const branchFor = ([form, arity]: [string, number]): Branch =>
      branches.find((branch) => branch.form === form) ?? {
        form,
        places: Array.from({ length: arity }, newPlace),
        tree: otherwise as Tree,
      };
    const all = forms && typeof kind === "string" ? Array.from(forms, branchFor) : branches;
    const bindsParts = kind === "sum" || typeof kind === "object";
    const arms: Term[] = [];
    for (const branch of all)
      arms.push(yield* descend(bindsParts ? this.#opened(branch) : this.#selected(branch, place)));
    if (otherwise && all === branches) arms.push(yield* descend(this.#tree(otherwise)));

    const [first, second = first] = arms as [Term, Term?];
    if (kind === "pair" || kind === "unit") return first;
    const value = this.#valueAt(place);
    const names = all.map((branch) => this.#namesIn(branch));
    if (typeof kind === "object") {
      const variants = variantsOf(branches, this.#around.data);
      return makeTerm({ kind: "match", type: kind, variants, names, parts: [value, ...arms] }, span);
    }
    if (kind === "sum")
      return makeTerm(
        { kind: "case", names: names.flat() as [string, string], parts: [value, first, second] },
        span,
      );
    if (kind === "boolean") return choice(value, first, second, span);
    if (kind === "list") return choice(unary("null", value, span), first, second, span);
    const equals = ({ form }: Branch): Term => binary("eq?", value, literal(Number(form), span), span);
    return branches.reduceRight(
      (rest, branch, at) => choice(equals(branch), arms[at] as Term, rest, span),
      arms.at(-1) as Term,
    );
  }

  #valueAt(place: Place): Term {
    return (this.#places.get(place) as Meaning)(this.#span);
  }

  #given(places: readonly Place[], values: readonly Meaning[], tree: Tree): Deep<Term> {
    for (const [at, place] of places.entries()) this.#places.set(place, values[at] as Meaning);
    return this.#tree(tree);
  }

  #namesIn({ places }: Branch): string[] {
    return places.map(
      ({ name, uses }, at) => name ?? (uses > 0 ? this.#around.names.fresh(at) : UNUSED_FIELD),
    );
  }

  /** A branch whose test binds the parts. */
  #opened(branch: Branch): Deep<Term> {
    return this.#around.names.under(this.#namesIn(branch), (values) =>
      this.#given(branch.places, values, branch.tree),
    );
  }

  /** A branch that takes the parts that it needs out of a pair or a list. */
  #selected(branch: Branch, whole: Place, at = 0): Deep<Term> {
    const { names } = this.#around;
    const place = branch.places[at];
    const selector = SELECTORS[branch.form]?.[at];
    if (!place || !selector) return this.#tree(branch.tree);
    if (place.uses === 0) return this.#selected(branch, whole, at + 1);
    const part = unary(selector, this.#valueAt(whole), this.#span);
    return names.letIn(place.name ?? names.fresh(), part, this.#span, (variable) => {
      this.#places.set(place, variable);
      return this.#selected(branch, whole, at + 1);
    });
  }
}

/**
 * The variables of a `let` may be polymorphic, which the parameters of a shared body could not be.
 * So one with alternatives is taken as `let (x, y) = (case e of P -> (x, y)) in body`.
 */
export function caseTerm(
  around: Surroundings,
  expression: Extract<Expression, { kind: "case" }>,
): Deep<Term> {
  const { subject, arms, isLet, span } = expression;
  const { pattern, body } = arms[0] as Arm;
  if (!isLet || !partsIn(pattern).some(({ kind }) => kind === "either"))
    return new Matching(around, arms, span).term(subject);
  const variables = variablesToBind(pattern, around.used);
  const values = variables.map(({ name }): Expression => ({ kind: "name", name, span }));
  const gathered = tuple(values.slice(0, -1), values.at(-1) ?? { kind: "unit", span }, span);
  const matched: Expression = { ...expression, arms: [{ pattern, body: gathered }], isLet: false };
  const parts = nested(variables, formed("()", [], span), (first, rest) => formed(",", [first, rest], span));
  return new Matching(around, [{ pattern: parts, body }], span).term(matched);
}
