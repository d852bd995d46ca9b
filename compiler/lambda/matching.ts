/** A case's decision tree as a core term. An arm that several leaves share becomes a function, so that its code is there once. */

import { type Deep, descend } from "../../base/deep.js";
import { shortened } from "../../base/wording.js";
import { type Diagnostic, diagnose, refuse } from "../../grammar/diagnostic.js";
import { variablesIn } from "../../grammar/lambda-patterns.js";
import type { Arm, Expression } from "../../grammar/lambda-tree.js";
import type { Span } from "../../grammar/source.js";
import type { DataTypes } from "../../values/data-types.js";
import type { UnaryName } from "../../values/primitives.js";
import { UNIT_VALUE } from "../../values/typed-value.js";
import { type Branch, type Decisions, decide, type Place, type Tree } from "./decisions.js";
import type { Meaning, Names } from "./names.js";
import { application, binary, choice, literal, makeTerm, type Term, unary } from "./term.js";

export interface Surroundings {
  readonly names: Names;
  readonly data: DataTypes;
  readonly warnings: Diagnostic[];
  convert(expression: Expression): Deep<Term>;
}

const SELECTORS: Readonly<Record<string, readonly UnaryName[]>> = {
  ",": ["fst", "snd"],
  "::": ["head", "tail"],
};

export class Matching {
  readonly #around: Surroundings;
  readonly #arms: readonly Arm[];
  readonly #span: Span;
  readonly #decisions: Decisions;
  /** The names that each arm binds. */
  readonly #variables: readonly string[][];
  readonly #places = new Map<Place, Meaning>();
  readonly #shared = new Map<number, Meaning>();

  constructor(around: Surroundings, arms: readonly Arm[], span: Span) {
    this.#around = around;
    this.#arms = arms;
    this.#span = span;
    const patterns = arms.map(({ pattern }) => pattern);
    this.#decisions = decide(patterns, around.data, span);
    this.#variables = arms.map((arm, at) => this.#checked(arm, at));
    const { missing } = this.#decisions;
    if (missing)
      around.warnings.push(
        diagnose(`no case matches ${missing}`, span, "a run that meets such a value stops with a fault"),
      );
  }

  /** `subject` is converted only once the shared arms are bound around it. */
  *term(subject: Expression | Meaning, from = 0): Deep<Term> {
    const { names } = this.#around;
    const span = this.#span;
    const { tree, leaves, subject: place } = this.#decisions;
    for (let arm = from; arm < leaves.length; arm++) {
      if (leaves[arm] === 1) continue;
      // An arm that cannot be reached is converted too, for its errors.
      const shared = yield* this.#asFunction(arm);
      if (leaves[arm] === 0) continue;
      return yield* names.letIn(names.fresh(), shared, span, (variable) => {
        this.#shared.set(arm, variable);
        return this.term(subject, arm + 1);
      });
    }
    const isUsedOnce =
      tree.kind === "test" &&
      !["number", "pair", "list", "unit"].includes(tree.family.kind as string) &&
      this.#arms.every(({ pattern }) => pattern.kind === "form");
    const go = (meaning: Meaning): Deep<Term> => {
      this.#places.set(place, meaning);
      return this.#tree(tree);
    };
    if (typeof subject === "function") return yield* go(subject);
    const value = yield* this.#around.convert(subject);
    return yield* isUsedOnce ? go(() => value) : names.letIn(names.fresh(), value, span, go);
  }

  #checked({ pattern }: Arm, arm: number): string[] {
    const { warnings } = this.#around;
    const seen = new Set<string>();
    if (this.#decisions.leaves[arm] === 0)
      warnings.push(
        diagnose("this case cannot be reached: those before it match all that it does", pattern.span),
      );
    for (const { name, span } of variablesIn(pattern)) {
      if (seen.size === seen.add(name).size && name !== "_")
        refuse(`${shortened(name)} is in this pattern twice`, span);
    }
    return [...seen];
  }

  #parametersOf(arm: number): string[] {
    const variables = this.#variables[arm] ?? [];
    return variables.length > 0 ? variables : [""];
  }

  *#asFunction(arm: number): Deep<Term> {
    const { names, convert } = this.#around;
    const { body } = this.#arms[arm] as Arm;
    const parameters = this.#parametersOf(arm);
    const inner = yield* names.binding(parameters, convert(body));
    return parameters.reduceRight(
      (term, name) => makeTerm({ kind: "lambda", name: name || names.fresh(), parts: [term] }, body.span),
      inner,
    );
  }

  *#tree(tree: Tree): Deep<Term> {
    const span = this.#span;
    if (tree.kind === "fail") return makeTerm({ kind: "fail", parts: [] }, span);
    if (tree.kind === "leaf") return yield* this.#leaf(tree);
    const value = this.#valueAt(tree.place);
    const { kind } = tree.family;
    const arms: Term[] = [];
    const bindsParts = kind === "sum" || typeof kind === "object";
    for (const branch of tree.branches)
      arms.push(yield* descend(bindsParts ? this.#opened(branch) : this.#selected(branch, tree.place)));
    const [first, second = first] = arms as [Term, Term?];
    const names = tree.branches.map((branch) => this.#namesIn(branch));
    if (typeof kind === "object")
      return makeTerm({ kind: "match", type: kind, names, parts: [value, ...arms] }, span);
    if (kind === "sum")
      return makeTerm(
        { kind: "case", names: names.flat() as [string, string], parts: [value, first, second] },
        span,
      );
    if (kind === "boolean") return choice(value, first, second, span);
    if (kind === "list") return choice(unary("null", value, span), first, second, span);
    if (!tree.otherwise) return first;
    const equals = ({ form }: Branch): Term => binary("eq?", value, literal(Number(form), span), span);
    return tree.branches.reduceRight(
      (rest, branch, at) => choice(equals(branch), arms[at] as Term, rest, span),
      yield* descend(this.#tree(tree.otherwise)),
    );
  }

  *#leaf({ arm, bindings }: Extract<Tree, { kind: "leaf" }>): Deep<Term> {
    const { names, convert } = this.#around;
    const shared = this.#shared.get(arm);
    const span = this.#span;
    const meanings = Array.from(
      bindings,
      ([name, place]) => [name, this.#places.get(place) as Meaning] as const,
    );
    if (!shared) return yield* names.meaning(meanings, convert((this.#arms[arm] as Arm).body));
    const argument = (name: string): Term =>
      name ? this.#valueAt(bindings.get(name) as Place) : literal(UNIT_VALUE, span);
    return this.#parametersOf(arm).reduce(
      (callee, name) => application(callee, argument(name), span),
      shared(span),
    );
  }

  #valueAt(place: Place): Term {
    return (this.#places.get(place) as Meaning)(this.#span);
  }

  #namesIn({ places }: Branch): string[] {
    return places.map(({ name }, at) => name ?? this.#around.names.fresh(at));
  }

  /** A branch whose test binds the parts. */
  #opened(branch: Branch): Deep<Term> {
    return this.#around.names.under(this.#namesIn(branch), (variables) => {
      for (const [at, place] of branch.places.entries()) this.#places.set(place, variables[at] as Meaning);
      return this.#tree(branch.tree);
    });
  }

  /** A branch that takes the parts that it needs out of a pair or a list. */
  #selected(branch: Branch, whole: Place, at = 0): Deep<Term> {
    const { names } = this.#around;
    const place = branch.places[at];
    const selector = SELECTORS[branch.form]?.[at];
    if (!place || !selector) return this.#tree(branch.tree);
    if (!place.isUsed) return this.#selected(branch, whole, at + 1);
    const part = unary(selector, this.#valueAt(whole), this.#span);
    return names.letIn(place.name ?? names.fresh(), part, this.#span, (variable) => {
      this.#places.set(place, variable);
      return this.#selected(branch, whole, at + 1);
    });
  }
}
