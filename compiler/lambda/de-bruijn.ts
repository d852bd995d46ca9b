/** From syntax to core terms: names become indices, and annotations and sugar go. */
import { type Deep, descend, runDeep } from "../../grammar/deep.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import type { Span } from "../../grammar/source.js";
import { adviceByName, shortened, suggestion } from "../../grammar/wording.js";
import { isUnary, UNARY_SIGNATURES, type UnaryName } from "../../values/primitives.js";
import { NIL_VALUE, UNIT_VALUE } from "../../values/typed-value.js";
import { checkedNumber } from "../../values/value.js";
import { Scope } from "../scope.js";
import { type Literal, makeTerm, OPERATORS, type Term } from "./term.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Names from other languages. */
// biome-ignore format: a table
const FOREIGN: ReadonlyMap<string, string> = adviceByName({
  "mod rem": "write a % b", div: "write a / b", "and andalso": "write a && b", "or orelse": "write a || b",
  "hd car": "here it is called head", "tl cdr": "here it is called tail", nil: "write []", cons: "write a :: b",
  "fun fn lambda": "a function is written \\x. e",
});

const literal = (value: Literal, span: Span): Term => makeTerm({ kind: "literal", value, parts: [] }, span);
const unary = (operator: UnaryName, operand: Term, span: Span): Term =>
  makeTerm({ kind: "unary", operator, parts: [operand] }, span);

function operatorTerm({ operator, span }: Of<"operator">, left: Term, right: Term): Term {
  if (operator === "&&") return makeTerm({ kind: "if", parts: [left, right, literal(false, span)] }, span);
  if (operator === "||") return makeTerm({ kind: "if", parts: [left, literal(true, span), right] }, span);
  const term = makeTerm(
    { kind: "binary", operator: OPERATORS[operator] ?? "eq?", parts: [left, right] },
    span,
  );
  return operator === "!=" ? unary("not", term, span) : term;
}

class Converter {
  /** The depth at which each name was bound. */
  readonly #scope = new Scope<number>();
  #depth = 0;
  /** The names of the plain `let`s whose values are being converted. */
  readonly #defining = new Scope<true>();

  *convert(expression: Expression): Deep<Term> {
    const { span } = expression;
    switch (expression.kind) {
      case "name":
        return this.#name(expression);
      case "number":
        return literal(checkedNumber(expression), span);
      case "boolean":
        return literal(expression.value, span);
      case "unit":
        return literal(UNIT_VALUE, span);
      case "annotated":
        return yield* this.#under(expression.inner);
      case "list": {
        const items: Term[] = [];
        for (const item of expression.items) items.push(yield* this.#under(item));
        return items.reduceRight(
          (rest, item) => makeTerm({ kind: "binary", operator: "cons", parts: [item, rest] }, span),
          literal(NIL_VALUE, span),
        );
      }
      case "lambda": {
        const { name } = expression.parameter;
        return makeTerm({ kind: "lambda", name, parts: [yield* this.#under(expression.body, name)] }, span);
      }
      case "apply": {
        const builtIn = this.#builtIn(expression.callee);
        if (builtIn) return unary(builtIn, yield* this.#under(expression.argument), span);
        return makeTerm(
          {
            kind: "apply",
            parts: [yield* this.#under(expression.callee), yield* this.#under(expression.argument)],
          },
          span,
        );
      }
      case "let": {
        const { name, recursive, bound, body } = expression;
        this.#defining.bind(name, true);
        const value = recursive ? yield* this.#recursive(name, bound) : yield* this.#under(bound);
        this.#defining.unbind(name);
        return makeTerm({ kind: "let", name, parts: [value, yield* this.#under(body, name)] }, span);
      }
      case "if": {
        const { condition, whenTrue, whenFalse } = expression;
        return makeTerm(
          {
            kind: "if",
            parts: [
              yield* this.#under(condition),
              yield* this.#under(whenTrue),
              yield* this.#under(whenFalse),
            ],
          },
          span,
        );
      }
      case "case": {
        const { subject, left, right } = expression;
        const names = [left.binder.name, right.binder.name] as const;
        const parts = [
          yield* this.#under(subject),
          yield* this.#under(left.body, names[0]),
          yield* this.#under(right.body, names[1]),
        ] as const;
        return makeTerm({ kind: "case", names, parts }, span);
      }
      case "operator":
        return operatorTerm(
          expression,
          yield* this.#under(expression.left),
          yield* this.#under(expression.right),
        );
    }
  }

  /** Converts a part, with `names` bound in it. The last is innermost. */
  *#under(expression: Expression, ...names: string[]): Deep<Term> {
    for (const name of names) this.#scope.bind(name, this.#depth++);
    const term = yield* descend(this.convert(expression));
    for (const name of names) this.#scope.unbind(name);
    this.#depth -= names.length;
    return term;
  }

  *#recursive(self: string, bound: Expression): Deep<Term> {
    let inner = bound;
    while (inner.kind === "annotated") inner = inner.inner;
    if (inner.kind !== "lambda")
      refuse("let rec can only define a function", bound.span, `give ${shortened(self)} a parameter`);
    const { name } = inner.parameter;
    return makeTerm(
      { kind: "lambda", name, self, parts: [yield* this.#under(inner.body, self, name)] },
      inner.span,
    );
  }

  #builtIn(expression: Expression): UnaryName | undefined {
    const isFree = expression.kind === "name" && this.#scope.lookUp(expression.name) === undefined;
    return isFree && isUnary(expression.name) ? expression.name : undefined;
  }

  #name(expression: Of<"name">): Term {
    const { name, span } = expression;
    const variable = (index: number, shown: string): Term =>
      makeTerm({ kind: "variable", index, name: shown, parts: [] }, span);
    const depth = this.#scope.lookUp(name);
    if (depth !== undefined) return variable(this.#depth - 1 - depth, name);
    const builtIn = this.#builtIn(expression);
    if (builtIn)
      return makeTerm({ kind: "lambda", name: "x", parts: [unary(builtIn, variable(0, "x"), span)] }, span);
    const advice = this.#defining.lookUp(name)
      ? "a definition that uses itself needs let rec"
      : FOREIGN.get(name);
    const known = [...this.#scope.names(), ...Object.keys(UNARY_SIGNATURES), "true", "false"];
    return refuse(
      `unbound variable ${shortened(name)}`,
      span,
      ...(advice ? [advice] : suggestion(name, known)),
    );
  }
}

export function toCore(expression: Expression): Term {
  return runDeep(new Converter().convert(expression));
}
