/** Hindley-Milner inference. It runs on the syntax tree, so that errors speak of what was written. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { shortened } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type Pattern, variablesIn } from "../../grammar/lambda-patterns.js";
import type { Definition, Expression } from "../../grammar/lambda-tree.js";
import type { Span } from "../../grammar/source.js";
import type { TypeSyntax } from "../../grammar/type-syntax.js";
import type { DataTypes } from "../../values/data-types.js";
import { BINARY_SIGNATURES, UNARY_SIGNATURES } from "../../values/primitives.js";
import {
  BOOL,
  constructed,
  functionType,
  INT,
  isWritable,
  listType,
  resolved,
  type Type,
  TypePrinter,
  UNIT,
  variable,
} from "../../values/types.js";
import { monomorphic, refuseHugeType, type Scheme, Unifier } from "../../values/unify.js";
import type { Listener, NameKind } from "../listener.js";
import { Scope } from "../scope.js";
import { builtInNamed } from "./de-bruijn.js";
import { signatureOf } from "./forms.js";
import { OPERATORS } from "./term.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** What a name stands for, and where it is bound. */
type Bound = Scheme & { readonly span: Span };
type Bindings = [name: string, bound: Bound][];

/** The span of a name that may have parentheses around it, or parts after it. */
function nameIn({ source, start: from }: Span, name: string): Span {
  const start = Math.max(from, source.text.indexOf(name, from));
  return { source, start, end: start + name.length };
}

/** Hears of types as they are made. They become more exact until inference ends. */
export interface Witness {
  typed(syntax: Pattern | TypeSyntax, type: Type): void;
  /** A definition's type is copied to generalise it, and again for each use. */
  copied(original: Type, copy: Type): void;
}

class Inference {
  readonly #unifier = new Unifier();
  readonly #scope = new Scope<Bound>();
  /** How many `let` values enclose the expression. */
  #level = 0;
  readonly #data: DataTypes;
  readonly #listener?: Listener;
  readonly #witness?: Witness;
  /** The type variables that annotations have named, and the order in which they did. */
  readonly #variables = new Map<string, Type>();
  readonly #variableNames: string[] = [];

  constructor(data: DataTypes, listener: Listener | undefined, witness?: Witness) {
    this.#witness = witness;
    this.#listener = listener;
    this.#data = data;
  }

  typeOf(expression: Expression): Deep<Type> {
    return this.#listener ? this.#reported(expression) : this.#infer(expression);
  }

  *#reported(expression: Expression): Deep<Type> {
    const type = yield* this.#infer(expression);
    this.#listener?.typed(expression.span, type);
    return type;
  }

  #bound(name: string, span: Span, type: Type, kind: NameKind): Bindings[number] {
    this.#listener?.defined(span, kind);
    this.#listener?.typed(span, type);
    return [name, { ...monomorphic(type), span }];
  }

  #mention(name: string, span: Span, definition: Span | undefined): void {
    if (this.#listener && definition) this.#listener.used(nameIn(span, name), definition);
  }

  *#infer(expression: Expression): Deep<Type> {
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
      case "fail":
        return this.#fresh();
      case "constructor":
        this.#mention(expression.name, expression.span, this.#data.variants.get(expression.name)?.span);
        return signatureOf(expression.name, this.#data, () => this.#fresh()).reduceRight((result, field) =>
          functionType(field, result),
        );
      case "data":
        for (const { name, variants } of expression.types) {
          this.#listener?.defined(name, "type");
          for (const variant of variants) this.#listener?.defined(variant.name, "constructor");
        }
        return yield* descend(this.typeOf(expression.body));
      case "annotated":
        return yield* this.#check(expression.inner, this.#written(expression.type), "the annotation says");
      case "unary": {
        const signature = UNARY_SIGNATURES[expression.operator];
        const [operand = BOOL, result = BOOL] = signature(this.#fresh(), this.#fresh());
        yield* this.#check(expression.operand, operand, "here it must be");
        return result;
      }
      case "lambda": {
        const parameter = this.#fresh();
        const bindings = this.#match(expression.parameter, parameter);
        return functionType(parameter, yield* this.#with(bindings, expression.body));
      }
      case "apply":
        return yield* this.#apply(expression);
      case "let":
        return yield* this.#let(this.#defined(expression), expression.body);
      case "let rec":
        return yield* this.#let(this.#recursive(expression.definitions), expression.body);
      case "if": {
        yield* this.#check(expression.condition, BOOL, "a condition must be");
        const type = yield* descend(this.typeOf(expression.whenTrue));
        return yield* this.#check(expression.whenFalse, type, "the other branch is");
      }
      case "case":
        return yield* this.#case(expression);
      case "operator function":
        return this.#signatureOf(expression).reduceRight((result, operand) => functionType(operand, result));
      case "operator": {
        const { operator } = expression;
        const [left = BOOL, right = BOOL, result = BOOL] = this.#signatureOf(expression);
        yield* this.#check(expression.left, left, `${operator} needs`);
        yield* this.#check(expression.right, right, `${operator} needs`);
        return result;
      }
    }
  }

  /** The types of the operands, and last that of the result. */
  #signatureOf({ operator }: Of<"operator" | "operator function">): Type[] {
    if (operator === "&&" || operator === "||") return [BOOL, BOOL, BOOL];
    if (operator === "++") return Array<Type>(3).fill(listType(this.#fresh()));
    return BINARY_SIGNATURES[OPERATORS[operator] ?? "eq?"](this.#fresh(), this.#fresh());
  }

  #name({ name, span }: Of<"name">): Type {
    this.#unifier.span = span;
    const scheme = this.#scope.lookUp(name);
    this.#mention(name, span, scheme?.span);
    if (scheme) {
      const instance = this.#unifier.instantiate(scheme, this.#level);
      this.#witness?.copied(scheme.type, instance);
      return instance;
    }
    const builtIn = builtInNamed(name) ?? refuse(`unbound variable ${shortened(name)}`, span);
    return constructed("->", ...UNARY_SIGNATURES[builtIn](this.#fresh(), this.#fresh()));
  }

  *#apply({ callee, argument }: Of<"apply">): Deep<Type> {
    const type = resolved(yield* descend(this.typeOf(callee)));
    const [parameter = this.#fresh(), result = this.#fresh()] = type.kind === "->" ? type.parts : [];
    if (type.kind !== "->")
      this.#require(callee, type, functionType(parameter, result), "to take an argument it must be");
    yield* this.#check(argument, parameter, "the function needs");
    return result;
  }

  *#case({ subject, arms, isLet }: Of<"case">): Deep<Type> {
    const [first] = arms;
    if (isLet && first) return yield* this.#let(this.#unpacked(first.pattern, subject), first.body);
    const type = this.#fresh();
    const result = this.#fresh();
    const bindings = arms.map(({ pattern }) => this.#match(pattern, type));
    yield* this.#check(subject, type, "case needs");
    for (const [at, { guard, body }] of arms.entries()) {
      if (guard) this.#require(guard, yield* this.#with(bindings[at] ?? [], guard), BOOL, "a guard must be");
      const because = at > 1 ? "the other arms are" : "the other arm is";
      this.#require(body, yield* this.#with(bindings[at] ?? [], body), result, because);
    }
    return result;
  }

  /** Makes the pattern's type that of the value, and gives its variables. */
  #match(whole: Pattern, type: Type): Bindings {
    const binders = new Set(variablesIn(whole));
    const bindings = new Map<string, Bound>();
    const work: [Pattern, Type][] = [[whole, type]];
    for (let next = work.pop(); next; next = work.pop()) {
      const [pattern, wanted] = next;
      const { name, span } = pattern;
      this.#witness?.typed(pattern, wanted);
      if (pattern.type) this.#require(pattern, this.#written(pattern.type), wanted, "the value is");
      if (pattern.kind !== "variable") {
        const types = pattern.kind === "form" ? this.#partsOf(pattern, wanted) : [];
        for (const [at, part] of [...pattern.parts.entries()].reverse())
          work.push([part, types[at] ?? wanted]);
      } else if (binders.has(pattern))
        bindings.set(...this.#bound(name, nameIn(span, name), wanted, "parameter"));
      else if (name !== "_") {
        const first = bindings.get(name) as Bound;
        this.#mention(name, span, first.span);
        this.#listener?.typed(nameIn(span, name), wanted);
        this.#require(pattern, wanted, first.type, `in the first alternative ${shortened(name)} is`);
      }
    }
    return [...bindings];
  }

  /** Makes the form's type that of the value, and gives the types of its parts. */
  #partsOf(form: Pattern, wanted: Type): Type[] {
    this.#mention(form.name, form.span, this.#data.variants.get(form.name)?.span);
    const types = signatureOf(form.name, this.#data, () => this.#fresh());
    this.#require(form, types.pop() ?? wanted, wanted, "the value is");
    return types;
  }

  *#defined({ name, nameSpan, bound }: Definition): Deep<Bindings> {
    const type = yield* descend(this.typeOf(bound));
    return [this.#bound(name, nameSpan, type, bound.kind === "lambda" ? "function" : "variable")];
  }

  *#unpacked(pattern: Pattern, bound: Expression): Deep<Bindings> {
    const type = this.#fresh();
    const bindings = this.#match(pattern, type);
    yield* this.#check(bound, type, "the pattern needs");
    return bindings;
  }

  *#recursive(definitions: readonly Definition[]): Deep<Bindings> {
    const bindings: Bindings = definitions.map(({ name, nameSpan }) =>
      this.#bound(name, nameSpan, this.#fresh(), "function"),
    );
    const users = definitions.length > 1 ? "the definitions use" : "its own body uses";
    for (const [name, scheme] of bindings) this.#scope.bind(name, scheme);
    for (const [at, { name, bound }] of definitions.entries())
      yield* this.#check(bound, bindings[at]?.[1].type ?? UNIT, `${users} ${shortened(name)} as`);
    for (const [name] of bindings) this.#scope.unbind(name);
    return bindings;
  }

  /** A type variable that is first written in a definition belongs to that, and is generalised with it. */
  *#let(definition: Deep<Bindings>, body: Expression): Deep<Type> {
    const outer = this.#variableNames.length;
    this.#level++;
    const bindings = yield* definition;
    this.#level--;
    for (const name of this.#variableNames.splice(outer)) this.#variables.delete(name);
    const generalised: Bindings = bindings.map(([name, { type, span }]) => {
      const scheme = this.#unifier.generalize(type, this.#level);
      this.#witness?.copied(type, scheme.type);
      return [name, { ...scheme, span }];
    });
    return yield* this.#with(generalised, body);
  }

  #written(syntax: TypeSyntax): Type {
    return this.#data.resolve(syntax, (name) => {
      if (!this.#variables.has(name)) this.#variableNames.push(name);
      const type = this.#variables.get(name) ?? this.#fresh();
      this.#variables.set(name, type);
      if (syntax.parts.length === 0) this.#witness?.typed(syntax, type);
      return type;
    });
  }

  *#with(bindings: Bindings, body: Expression): Deep<Type> {
    for (const [name, scheme] of bindings) this.#scope.bind(name, scheme);
    const type = yield* descend(this.typeOf(body));
    for (const [name] of bindings) this.#scope.unbind(name);
    return type;
  }

  *#check(expression: Expression, wanted: Type, because: string): Deep<Type> {
    return this.#require(expression, yield* descend(this.typeOf(expression)), wanted, because);
  }

  #require({ span }: Expression | Pattern, found: Type, wanted: Type, because: string): Type {
    this.#unifier.span = span;
    const failure = this.#unifier.unify([[wanted, found]]);
    if (!failure) return wanted;
    const printer = new TypePrinter();
    const notes = failure === "infinite" ? ["that would make a type that contains itself"] : [];
    const message = `type error: this is ${printer.print(found)}, but ${because} ${printer.print(wanted)}`;
    return refuse(message, span, ...notes);
  }

  #fresh(): Type {
    return variable(this.#level);
  }
}

export function inferType(
  expression: Expression,
  data: DataTypes,
  listener?: Listener,
  witness?: Witness,
): Type {
  const type = runDeep(new Inference(data, listener, witness).typeOf(expression));
  return isWritable(type) ? type : refuseHugeType(expression.span);
}
