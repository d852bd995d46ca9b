/** Hindley-Milner inference. It runs on the syntax tree, so that errors speak of what was written. */
import { type Deep, descend, runDeep } from "../../grammar/deep.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Arm, Expression, TypeSyntax } from "../../grammar/lambda-tree.js";
import { shortened, suggestion } from "../../grammar/wording.js";
import { BINARY_SIGNATURES, isUnary, UNARY_SIGNATURES } from "../../values/primitives.js";
import {
  BOOL,
  type Constructor,
  constructed,
  functionType,
  INT,
  isWritable,
  listType,
  resolved,
  sumType,
  type Type,
  TypePrinter,
  UNIT,
  variable,
} from "../../values/types.js";
import { monomorphic, refuseHugeType, type Scheme, Unifier } from "../../values/unify.js";
import { Scope } from "../scope.js";
import { OPERATORS } from "./term.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

const NAMED_TYPES: ReadonlyMap<string, Type> = new Map([
  ["Int", INT],
  ["Nat", INT],
  ["Bool", BOOL],
  ["Unit", UNIT],
]);

function* written({ name, parts, span }: TypeSyntax): Deep<Type> {
  if (parts.length === 0)
    return (
      NAMED_TYPES.get(name) ??
      refuse(`unknown type ${shortened(name)}`, span, ...suggestion(name, NAMED_TYPES.keys()))
    );
  const types: Type[] = [];
  for (const part of parts) types.push(yield* descend(written(part)));
  return constructed(name as Constructor, ...types);
}

class Inference {
  readonly #unifier = new Unifier();
  readonly #scope = new Scope<Scheme>();
  /** How many `let` values enclose the expression. */
  #level = 0;

  *typeOf(expression: Expression): Deep<Type> {
    switch (expression.kind) {
      case "name":
        return this.#name(expression);
      case "number":
        return INT;
      case "boolean":
        return BOOL;
      case "unit":
        return UNIT;
      case "list": {
        const item = this.#fresh();
        for (const each of expression.items) yield* this.#check(each, item, "the items before it are");
        return listType(item);
      }
      case "annotated":
        return yield* this.#check(expression.inner, yield* written(expression.type), "the annotation says");
      case "lambda": {
        const { name, type } = expression.parameter;
        const parameter = type ? yield* written(type) : this.#fresh();
        return functionType(parameter, yield* this.#with(name, monomorphic(parameter), expression.body));
      }
      case "apply":
        return yield* this.#apply(expression);
      case "let":
        return yield* this.#with(expression.name, yield* this.#bound(expression), expression.body);
      case "if":
        yield* this.#check(expression.condition, BOOL, "a condition must be");
        return yield* this.#check(
          expression.whenFalse,
          yield* descend(this.typeOf(expression.whenTrue)),
          "the other branch is",
        );
      case "case": {
        const [left, right] = [this.#fresh(), this.#fresh()];
        const arm = ({ binder, body }: Arm, type: Type): Deep<Type> =>
          this.#with(binder.name, monomorphic(type), body);
        yield* this.#check(expression.subject, sumType(left, right), "case needs");
        const result = yield* arm(expression.left, left);
        return this.#require(
          expression.right.body,
          yield* arm(expression.right, right),
          result,
          "the other arm is",
        );
      }
      case "operator": {
        const { operator } = expression;
        const signature =
          operator === "&&" || operator === "||"
            ? []
            : BINARY_SIGNATURES[OPERATORS[operator] ?? "eq?"](this.#fresh(), this.#fresh());
        const [left = BOOL, right = BOOL, result = BOOL] = signature;
        yield* this.#check(expression.left, left, `${operator} needs`);
        yield* this.#check(expression.right, right, `${operator} needs`);
        return result;
      }
    }
  }

  #name({ name, span }: Of<"name">): Type {
    this.#unifier.span = span;
    const scheme = this.#scope.lookUp(name);
    if (scheme) return this.#unifier.instantiate(scheme, this.#level);
    if (!isUnary(name)) refuse(`unbound variable ${shortened(name)}`, span);
    return constructed("->", ...UNARY_SIGNATURES[name](this.#fresh(), this.#fresh()));
  }

  *#apply({ callee, argument }: Of<"apply">): Deep<Type> {
    const type = resolved(yield* descend(this.typeOf(callee)));
    const [parameter = this.#fresh(), result = this.#fresh()] = type.kind === "->" ? type.parts : [];
    if (type.kind !== "->")
      this.#require(callee, type, functionType(parameter, result), "to take an argument it must be");
    yield* this.#check(argument, parameter, "the function needs");
    return result;
  }

  *#bound({ name, recursive, bound }: Of<"let">): Deep<Scheme> {
    this.#level++;
    const self = this.#fresh();
    const type = recursive
      ? this.#require(
          bound,
          yield* this.#with(name, monomorphic(self), bound),
          self,
          `its own body uses ${shortened(name)} as`,
        )
      : yield* descend(this.typeOf(bound));
    this.#level--;
    return this.#unifier.generalize(type, this.#level);
  }

  *#with(name: string, scheme: Scheme, body: Expression): Deep<Type> {
    this.#scope.bind(name, scheme);
    const type = yield* descend(this.typeOf(body));
    this.#scope.unbind(name);
    return type;
  }

  *#check(expression: Expression, wanted: Type, because: string): Deep<Type> {
    return this.#require(expression, yield* descend(this.typeOf(expression)), wanted, because);
  }

  #require({ span }: Expression, found: Type, wanted: Type, because: string): Type {
    this.#unifier.span = span;
    const failure = this.#unifier.unify([[wanted, found]]);
    if (!failure) return wanted;
    const printer = new TypePrinter();
    const notes = failure === "infinite" ? ["that would make a type that contains itself"] : [];
    return refuse(
      `type error: this is ${printer.print(found)}, but ${because} ${printer.print(wanted)}`,
      span,
      ...notes,
    );
  }

  #fresh(): Type {
    return variable(this.#level);
  }
}

export function inferType(expression: Expression): Type {
  const type = runDeep(new Inference().typeOf(expression));
  return isWritable(type) ? type : refuseHugeType(expression.span);
}
