/** How a program uses its names, found from its syntax alone. */
import { type Deep, descend, runDeep } from "../../grammar/deep.js";
import { type Pattern, variablesIn } from "../../grammar/lambda-patterns.js";
import type { Arm, Expression } from "../../grammar/lambda-tree.js";
import type { TypeSyntax } from "../../grammar/type-syntax.js";
import { Scope } from "../scope.js";

/** Patterns that stand together: a function's parameters, or the one of a `let`, or the arms of a case. */
export interface PatternGroup {
  readonly kind: "parameters" | "let" | "case";
  readonly patterns: readonly Pattern[];
}

export interface Survey {
  /** The variables that it uses and does not bind. */
  readonly free: Set<string>;
  /** The variables of patterns that it uses. */
  readonly used: Set<Pattern>;
  readonly groups: PatternGroup[];
  /** The annotations of expressions that start with the name of a variable in scope. */
  readonly valuesAsTypes: TypeSyntax[];
}

function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "list":
      return expression.items;
    case "apply":
      return [expression.callee, expression.argument];
    case "data":
      return [expression.body];
    case "unary":
      return [expression.operand];
    case "if":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "operator":
      return [expression.left, expression.right];
    default:
      return [];
  }
}

class Surveyor {
  readonly found: Survey = { free: new Set(), used: new Set(), groups: [], valuesAsTypes: [] };
  readonly #scope = new Scope<Pattern>();

  *walk(expression: Expression): Deep<void> {
    const { found } = this;
    switch (expression.kind) {
      case "name": {
        const variable = this.#scope.lookUp(expression.name);
        return void (variable ? found.used.add(variable) : found.free.add(expression.name));
      }
      case "annotated":
        if (this.#scope.lookUp(expression.type.name)) found.valuesAsTypes.push(expression.type);
        return yield* descend(this.walk(expression.inner));
      case "lambda": {
        const patterns: Pattern[] = [];
        let body: Expression = expression;
        for (; body.kind === "lambda"; body = body.body) patterns.push(body.parameter);
        found.groups.push({ kind: "parameters", patterns });
        return yield* this.#under(patterns, [body]);
      }
      case "let": {
        const { name, nameSpan: span, bound, body } = expression;
        const pattern: Pattern = { kind: "variable", name, span };
        if (bound.kind !== "lambda") found.groups.push({ kind: "let", patterns: [pattern] });
        yield* descend(this.walk(bound));
        return yield* this.#under([pattern], [body]);
      }
      case "let rec":
        return yield* this.#under(
          expression.definitions.map(({ name, nameSpan: span }) => ({ kind: "variable", name, span })),
          [...expression.definitions.map(({ bound }) => bound), expression.body],
        );
      case "case":
        yield* descend(this.walk(expression.subject));
        return yield* this.#arms(expression.arms, expression.isLet ? "let" : "case");
      default:
        for (const part of partsOf(expression)) yield* descend(this.walk(part));
    }
  }

  *#arms(arms: readonly Arm[], kind: PatternGroup["kind"]): Deep<void> {
    this.found.groups.push({ kind, patterns: arms.map(({ pattern }) => pattern) });
    for (const { pattern, body } of arms) yield* this.#under([pattern], [body]);
  }

  *#under(patterns: readonly Pattern[], parts: readonly Expression[]): Deep<void> {
    const variables = patterns.flatMap(variablesIn);
    for (const variable of variables) this.#scope.bind(variable.name, variable);
    for (const part of parts) yield* descend(this.walk(part));
    for (const { name } of variables) this.#scope.unbind(name);
  }
}

export function survey(expression: Expression): Survey {
  const surveyor = new Surveyor();
  runDeep(surveyor.walk(expression));
  return surveyor.found;
}
