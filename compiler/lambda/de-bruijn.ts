/** From syntax to core terms: names become indices, and annotations, patterns and sugar go. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { adviceByName, calledHere, shortened, suggestion } from "../../base/wording.js";
import { type Diagnostic, refuse } from "../../grammar/diagnostic.js";
import type { Pattern } from "../../grammar/lambda-patterns.js";
import type { Definition, Expression } from "../../grammar/lambda-tree.js";
import type { Note } from "../../grammar/remedy.js";
import type { Span } from "../../grammar/source.js";
import { DataTypes, nested, type Variant } from "../../values/data-types.js";
import { isUnary, UNARY_SIGNATURES, type UnaryName } from "../../values/primitives.js";
import { NIL_VALUE, UNIT_VALUE } from "../../values/typed-value.js";
import { checkedNumber } from "../../values/value.js";
import { Scope } from "../scope.js";
import { caseTerm, Matching, type Surroundings } from "./matching.js";
import { type Meaning, Names } from "./names.js";
import {
  application,
  binary,
  choice,
  functionOf,
  literal,
  makeTerm,
  OPERATORS,
  type Term,
  unary,
  variableAt,
} from "./term.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Names from other languages. */
// biome-ignore format: a table
const FOREIGN: ReadonlyMap<string, Note> = adviceByName<Note>({
  "mod rem": "write a % b", div: "write a / b", "and andalso": "write a && b", "or orelse": "write a || b",
  "hd car": calledHere("head"), "tl cdr": calledHere("tail"), nil: "write []", cons: "write a :: b",
  "fun fn lambda": "a function is written \\x. e", otherwise: "an arm that always applies needs no guard",
});

/** The built-in function that a name stands for, where nothing hides it. */
export function builtInNamed(name: string): UnaryName | undefined {
  const spelled = name === "INL" || name === "INR" ? name.toLowerCase() : name;
  return isUnary(spelled) ? spelled : undefined;
}

/** A function of these parameters, whose body is made of them. */
function abstracted(names: readonly string[], span: Span, body: (variables: Term[]) => Term): Term {
  const variables = names.map((name, at) => variableAt(names.length - 1 - at, name, span));
  return functionOf(names, body(variables), span);
}

/** `\xs ys. (rec go l. if null l then ys else head l :: go (tail l)) xs` */
function appender(span: Span): Term {
  const list = variableAt(0, "l", span);
  const go = variableAt(1, "go", span);
  const ys = variableAt(2, "ys", span);
  const rest = application(go, unary("tail", list, span), span);
  const body = choice(
    unary("null", list, span),
    ys,
    binary("cons", unary("head", list, span), rest, span),
    span,
  );
  const loop = makeTerm({ kind: "lambda", name: "l", self: "go", parts: [body] }, span);
  return abstracted(["xs", "ys"], span, ([xs]) => application(loop, xs as Term, span));
}

function operatorTerm(
  { operator, span }: Of<"operator" | "operator function">,
  left: Term,
  right: Term,
): Term {
  if (operator === "&&") return choice(left, right, literal(false, span), span);
  if (operator === "||") return choice(left, literal(true, span), right, span);
  if (operator === "++") return application(application(appender(span), left, span), right, span);
  const term = binary(OPERATORS[operator] ?? "eq?", left, right, span);
  return operator === "!=" ? unary("not", term, span) : term;
}

function functionIn({ name, bound }: Definition): Of<"lambda"> {
  let inner = bound;
  while (inner.kind === "annotated") inner = inner.inner;
  return inner.kind === "lambda"
    ? inner
    : refuse("let rec can only define a function", bound.span, `give ${shortened(name)} a parameter`);
}

class Converter implements Surroundings {
  readonly names = new Names();
  readonly data = new DataTypes();
  readonly warnings: Diagnostic[] = [];
  /** The names of the plain `let`s whose values are being converted. */
  readonly #defining = new Scope<true>();
  readonly used: ReadonlySet<Pattern>;

  constructor(used: ReadonlySet<Pattern>) {
    this.used = used;
  }

  readonly convert = (expression: Expression): Deep<Term> => descend(this.#convert(expression));

  *#convert(expression: Expression): Deep<Term> {
    const { span } = expression;
    const { convert } = this;
    switch (expression.kind) {
      case "name":
        return this.#name(expression);
      case "number":
        return literal(checkedNumber(expression), span);
      case "boolean":
        return literal(expression.value, span);
      case "unit":
        return literal(UNIT_VALUE, span);
      case "fail":
        return makeTerm({ kind: "fail", parts: [] }, span);
      case "annotated":
        return yield* convert(expression.inner);
      case "unary":
        return unary(expression.operator, yield* convert(expression.operand), span);
      case "list": {
        const items = yield* this.#all(expression.items);
        return items.reduceRight((rest, item) => binary("cons", item, rest, span), literal(NIL_VALUE, span));
      }
      case "lambda":
        return yield* this.#lambda(expression);
      case "constructor":
      case "apply":
        return yield* this.#application(expression);
      case "data":
        this.data.declare(expression.types);
        return yield* convert(expression.body);
      case "let": {
        const { name, bound, body } = expression;
        this.#defining.bind(name, true);
        const value = yield* convert(bound);
        this.#defining.unbind(name);
        return yield* this.#let(name, value, body, span);
      }
      case "let rec":
        return yield* this.#recursive(expression);
      case "if": {
        const { condition, whenTrue, whenFalse } = expression;
        return choice(yield* convert(condition), yield* convert(whenTrue), yield* convert(whenFalse), span);
      }
      case "case":
        return yield* caseTerm(this, expression);
      case "operator function":
        return abstracted(["x", "y"], span, ([x, y]) => operatorTerm(expression, x as Term, y as Term));
      case "operator":
        return operatorTerm(expression, yield* convert(expression.left), yield* convert(expression.right));
    }
  }

  *#let(name: string, value: Term, body: Expression, span: Span): Deep<Term> {
    const inner = yield* this.names.binding([name], this.convert(body));
    return makeTerm({ kind: "let", name, parts: [value, inner] }, span);
  }

  *#all(expressions: readonly Expression[]): Deep<Term[]> {
    const terms: Term[] = [];
    for (const expression of expressions) terms.push(yield* this.convert(expression));
    return terms;
  }

  *#lambda({ parameter, body, span }: Of<"lambda">, self?: string): Deep<Term> {
    const name = parameter.kind === "variable" ? parameter.name : this.names.fresh();
    const matched = ([variable]: Meaning[]): Deep<Term> =>
      new Matching(this, [{ pattern: parameter, body }], parameter.span).term(variable as Meaning);
    const inner =
      parameter.kind === "variable"
        ? this.names.binding([name], this.convert(body))
        : this.names.under([name], matched);
    const term = yield* self === undefined ? inner : this.names.binding([self], inner);
    return makeTerm({ kind: "lambda", name, self, prologue: parameter.span, parts: [term] }, span);
  }

  /** A built-in function or a constructor that has all its arguments needs no call. */
  *#application(expression: Expression): Deep<Term> {
    const calls: Of<"apply">[] = [];
    let head = expression;
    for (; head.kind === "apply"; head = head.callee) calls.push(head);
    const variant = head.kind === "constructor" ? this.#variant(head) : undefined;
    const builtIn =
      head.kind === "name" && !this.names.scope.lookUp(head.name) ? builtInNamed(head.name) : undefined;
    const make = (parts: Term[], span: Span): Term =>
      variant
        ? makeTerm({ kind: "construct", variant, parts }, span)
        : unary(builtIn as UnaryName, parts[0] as Term, span);
    const arity = variant?.fields.length ?? (builtIn ? 1 : Number.POSITIVE_INFINITY);
    const direct = calls.reverse().splice(0, arity <= calls.length ? arity : 0);
    let term: Term;
    if (direct.length === arity)
      term = make(yield* this.#all(direct.map(({ argument }) => argument)), (direct.at(-1) ?? head).span);
    else if (variant) {
      const names = variant.fields.map((_, at) => `x${at + 1}`);
      term = abstracted(names, head.span, (fields) => make(fields, head.span));
    } else term = yield* this.convert(head);
    for (const { argument, span } of calls) term = application(term, yield* this.convert(argument), span);
    return term;
  }

  /** Several functions come from one recursive function, which gives them all as nested pairs. */
  *#recursive({ definitions, body, span }: Of<"let rec">): Deep<Term> {
    const { names } = this;
    const [only, another] = definitions as [Definition, Definition?];
    if (!another)
      return yield* this.#let(only.name, yield* this.#lambda(functionIn(only), only.name), body, span);
    const members = (group: Meaning): [string, Meaning][] =>
      definitions.map(({ name }, at) => [
        name,
        (use) => {
          let term = application(group(use), literal(UNIT_VALUE, use), use);
          for (let skipped = 0; skipped < at; skipped++) term = unary("snd", term, use);
          return at < definitions.length - 1 ? unary("fst", term, use) : term;
        },
      ]);
    const self = names.fresh();
    const unit = names.fresh(1);
    const functions = yield* names.under([self, unit], ([group]) =>
      names.meaning(members(group as Meaning), this.#all(definitions.map(functionIn))),
    );
    const labelled = functions.map((term, at) => ({ ...term, label: definitions[at]?.name }));
    const pairs = nested<Term>(labelled, literal(UNIT_VALUE, span), (first, second) =>
      binary("pair", first, second, span),
    );
    const bound = makeTerm(
      { kind: "lambda", name: unit, self, label: only.name, prologue: span, parts: [pairs] },
      span,
    );
    return yield* names.letIn(self, bound, span, (group) =>
      names.meaning(members(group), this.convert(body)),
    );
  }

  #variant({ name, span }: Of<"constructor">): Variant {
    return (
      this.data.variants.get(name) ?? refuse(`the constructor ${shortened(name)} cannot be used here`, span)
    );
  }

  #name({ name, span }: Of<"name">): Term {
    const meaning = this.names.scope.lookUp(name);
    if (meaning) return meaning(span);
    const builtIn = builtInNamed(name);
    if (builtIn) return abstracted(["x"], span, ([operand]) => unary(builtIn, operand as Term, span));
    const advice = this.#defining.lookUp(name)
      ? "a definition that uses itself needs let rec"
      : FOREIGN.get(name);
    const builtIns = [...Object.keys(UNARY_SIGNATURES), "true", "false"];
    const known = [...this.names.scope.names(), ...this.data.variants.keys(), ...builtIns];
    const notes = advice ? [advice] : suggestion(name, known);
    return refuse(`unbound variable ${shortened(name)}`, span, ...notes);
  }
}

/** `used` has the variables of patterns that the program reads. */
export function toCore(
  expression: Expression,
  used: ReadonlySet<Pattern>,
): Pick<Surroundings, "data" | "warnings"> & { readonly term: Term } {
  const converter = new Converter(used);
  return { term: runDeep(converter.convert(expression)), data: converter.data, warnings: converter.warnings };
}
