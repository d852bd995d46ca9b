/** How a program uses its names, found from its syntax alone. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { type Pattern, partsIn, variablesIn } from "../../grammar/lambda-patterns.js";
import type { Arm, Expression } from "../../grammar/lambda-tree.js";
import { append } from "../../grammar/parse.js";
import type { TypeSyntax } from "../../grammar/type-syntax.js";
import { Scope } from "../scope.js";

/** Patterns that stand together: a function's parameters, or the one of a `let`, or the arms of a case. */
export interface PatternGroup {
  readonly kind: "parameters" | "let" | "case";
  readonly patterns: readonly Pattern[];
  /** Those of a case, with their guards. */
  readonly arms?: readonly Arm[];
}

/** A type after a colon, in a pattern or before the `=` of a definition, or after an expression. */
export interface Annotation {
  readonly type: TypeSyntax;
  /** The variable before the colon, if it is in a pattern. */
  readonly variable?: string;
  /** The forms that the other arms of a case have in the same place. */
  readonly rivals: readonly string[];
  /** `head` is the parameters and result of a named function. */
  readonly place: "head" | "binding" | "expression";
  /** The patterns that it stands among. */
  readonly group?: PatternGroup;
  /** Whether it starts with the name of a variable in scope. */
  readonly namesValue: boolean;
}

export interface Survey {
  /** The variables that it uses and does not bind. */
  readonly free: Set<string>;
  /** The variables of patterns that it uses. */
  readonly used: Set<Pattern>;
  readonly groups: PatternGroup[];
  readonly annotations: Annotation[];
  /** The names of types that are written again in the same definition or arm, or in one inside it. */
  readonly repeated: Set<TypeSyntax>;
}

/** Each part of the patterns, with the forms that the other arms of its case have in the same place. */
export function* withRivals(group: PatternGroup): Generator<[Pattern, rivals: readonly string[]]> {
  const { kind, patterns } = group;
  const work: (readonly Pattern[])[] = kind === "case" ? [patterns] : patterns.map((pattern) => [pattern]);
  for (let next = work.pop(); next; next = work.pop()) {
    // Alternatives, and what an `as` joins, stand in the same place as the whole.
    const column = next.flatMap((pattern) => partsIn(pattern, (part) => part.kind !== "form"));
    const forms = new Map<string, Pattern[][]>();
    for (const pattern of column) {
      if (pattern.kind !== "form") continue;
      const columns = forms.get(pattern.name) ?? [];
      for (const [at, part] of pattern.parts.entries()) columns[at] = append(columns[at] ?? [], part);
      forms.set(pattern.name, columns);
    }
    const rivals = [...forms.keys()];
    for (const pattern of column) yield [pattern, rivals];
    for (const columns of forms.values()) for (const parts of columns) work.push(parts);
  }
}

/** Each name that the pattern binds, with the variables that stand for it. Of several `_`, only the last can be read. */
function spellingsIn(pattern: Pattern): [string, Pattern[]][] {
  const written = new Map(variablesIn(pattern).map((one) => [one.name, one.name === "_" ? [one] : []]));
  for (const part of partsIn(pattern))
    if (part.kind === "variable" && part.name !== "_") written.get(part.name)?.push(part);
  return [...written];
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
  readonly found: Survey = {
    free: new Set(),
    used: new Set(),
    groups: [],
    annotations: [],
    repeated: new Set(),
  };
  /** A name is written once in each alternative that binds it. */
  readonly #scope = new Scope<readonly Pattern[]>();
  /** Where each name of a type was first written, in the order of that. */
  readonly #typeNames = new Map<string, TypeSyntax>();
  readonly #typeOrder: string[] = [];

  *walk(expression: Expression, isDefinition = false): Deep<void> {
    const { found } = this;
    switch (expression.kind) {
      case "name": {
        const variables = this.#scope.lookUp(expression.name);
        if (!variables) found.free.add(expression.name);
        for (const variable of variables ?? []) found.used.add(variable);
        return;
      }
      case "annotated": {
        const { type, inner } = expression;
        const isBeforeValue = type.span.start < inner.span.start;
        const binding = isDefinition ? "binding" : "head";
        this.#annotate({ type, rivals: [], place: isBeforeValue ? binding : "expression" });
        return yield* descend(this.walk(inner));
      }
      case "lambda": {
        const patterns: Pattern[] = [];
        let body: Expression = expression;
        for (; body.kind === "lambda"; body = body.body) patterns.push(body.parameter);
        const group: PatternGroup = { kind: "parameters", patterns };
        found.groups.push(group);
        const rivals = new Map(withRivals(group));
        for (const pattern of patterns)
          this.#annotateIn(pattern, group, rivals, isDefinition ? "head" : "binding");
        return yield* this.#under(patterns, [this.walk(body)]);
      }
      case "let": {
        const { name, nameSpan: span, bound, body } = expression;
        const pattern: Pattern = { kind: "variable", name, span };
        if (bound.kind !== "lambda") found.groups.push({ kind: "let", patterns: [pattern] });
        yield* descend(this.#definition(bound));
        return yield* this.#under([pattern], [this.walk(body)]);
      }
      case "let rec":
        return yield* this.#under(
          expression.definitions.map(({ name, nameSpan: span }) => ({ kind: "variable", name, span })),
          [...expression.definitions.map(({ bound }) => this.#definition(bound)), this.walk(expression.body)],
        );
      case "case":
        yield* descend(this.walk(expression.subject));
        return yield* this.#arms(expression.arms, expression.isLet ? "let" : "case");
      default:
        for (const part of partsOf(expression)) yield* descend(this.walk(part));
    }
  }

  *#arms(arms: readonly Arm[], kind: PatternGroup["kind"]): Deep<void> {
    const group = { kind, patterns: arms.map(({ pattern }) => pattern), arms };
    this.found.groups.push(group);
    const rivals = new Map(withRivals(group));
    for (const { pattern, guard, body } of arms) {
      const outer = this.#typeOrder.length;
      this.#annotateIn(pattern, group, rivals, "binding");
      // The body of a let is the rest of the program, and no part of the definition.
      if (kind === "let") this.#forgetTypes(outer);
      yield* this.#under([pattern], [...(guard ? [this.walk(guard)] : []), this.walk(body)]);
      this.#forgetTypes(outer);
    }
  }

  *#definition(bound: Expression): Deep<void> {
    const outer = this.#typeOrder.length;
    yield* descend(this.walk(bound, true));
    this.#forgetTypes(outer);
  }

  #forgetTypes(kept: number): void {
    for (const name of this.#typeOrder.splice(kept)) this.#typeNames.delete(name);
  }

  #annotateIn(
    whole: Pattern,
    group: PatternGroup,
    rivals: ReadonlyMap<Pattern, readonly string[]>,
    place: Annotation["place"],
  ): void {
    const work = [whole];
    for (let part = work.pop(); part; part = work.pop()) {
      const { type, name: variable } = part;
      if (type) this.#annotate({ type, variable, rivals: rivals.get(part) ?? [], place, group });
      if (part.kind !== "variable") for (const inner of part.parts) work.push(inner);
    }
  }

  #annotate(annotation: Omit<Annotation, "namesValue">): void {
    const namesValue = this.#scope.has(annotation.type.name);
    this.found.annotations.push({ ...annotation, namesValue });
    const work = [annotation.type];
    for (let type = work.pop(); type; type = work.pop()) {
      const first = this.#typeNames.get(type.name);
      if (first) this.found.repeated.add(first).add(type);
      else {
        this.#typeNames.set(type.name, type);
        this.#typeOrder.push(type.name);
      }
      work.push(...type.parts);
    }
  }

  *#under(patterns: readonly Pattern[], walks: readonly Deep<void>[]): Deep<void> {
    const variables = patterns.flatMap(spellingsIn);
    for (const [name, written] of variables) this.#scope.bind(name, written);
    for (const walk of walks) yield* descend(walk);
    for (const [name] of variables) this.#scope.unbind(name);
  }
}

export function survey(expression: Expression): Survey {
  const surveyor = new Surveyor();
  runDeep(surveyor.walk(expression));
  return surveyor.found;
}
