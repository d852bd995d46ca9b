/**
 * Data types, which the lambda language and typed assembly both declare. Each stands for a sum of products: its variants are halved
 * again and again into `inl` and `inr`, and a variant's fields are nested pairs, or unit. That is how its values lie in memory.
 */
import { type Deep, descend, runDeep } from "../base/deep.js";
import { counted, shortened, suggestion } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import { type Span, textOf } from "../grammar/source.js";
import { type DataSyntax, isCapitalised, type TypeSyntax } from "../grammar/type-syntax.js";
import { BOOL, type Constructor, constructed, INT, pairType, sumType, type Type, UNIT } from "./types.js";

export interface DataType {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly variants: readonly Variant[];
}

export interface Variant {
  readonly name: string;
  readonly span: Span;
  readonly index: number;
  readonly fields: readonly TypeSyntax[];
  readonly owner: DataType;
}

const NAMED_TYPES: ReadonlyMap<string, Type> = new Map([
  ["Int", INT],
  ["Nat", INT],
  ["Bool", BOOL],
  ["Unit", UNIT],
]);
const OPERATOR_ARITIES: ReadonlyMap<string, number> = new Map([
  ["list", 1],
  ["->", 2],
  ["+", 2],
  ["*", 2],
]);

/** Folds a list into a tree of pairs, each with the first half on its left. */
export function halving<Item>(items: readonly Item[], join: (left: Item, right: Item) => Item): Item {
  const half = items.length >> 1;
  return half === 0
    ? (items[0] as Item)
    : join(halving(items.slice(0, half), join), halving(items.slice(half), join));
}

/** The way to a variant in that tree, from the outside in. */
export function sidesOf({ index, owner }: Variant): ("inl" | "inr")[] {
  const sides: ("inl" | "inr")[] = [];
  for (let [at, count] = [index, owner.variants.length]; count > 1; ) {
    const half = count >> 1;
    sides.push(at < half ? "inl" : "inr");
    [at, count] = at < half ? [at, half] : [at - half, count - half];
  }
  return sides;
}

/** The other way: `open` says whether a value is on the left, and gives what it holds. */
export function variantIn<Held>(
  { variants }: DataType,
  value: Held,
  open: (sum: Held) => [isLeft: boolean, inner: Held],
): [Variant, Held] {
  let [first, count, held] = [0, variants.length, value];
  while (count > 1) {
    const half = count >> 1;
    const [isLeft, inner] = open(held);
    [first, count, held] = isLeft ? [first, half, inner] : [first + half, count - half, inner];
  }
  return [variants[first] as Variant, held];
}

export function nested<Item>(
  fields: readonly Item[],
  none: Item,
  pair: (first: Item, second: Item) => Item,
): Item {
  return fields.length === 0 ? none : fields.reduceRight((rest, field) => pair(field, rest));
}

export function unnested<Item>(
  { fields }: Variant,
  whole: Item,
  split: (pair: Item) => readonly [Item, Item],
): Item[] {
  let rest = whole;
  return fields.map((_, at) => {
    const [field, more] = at < fields.length - 1 ? split(rest) : [rest, rest];
    rest = more;
    return field;
  });
}

export class DataTypes {
  readonly types: Map<string, DataType> = new Map();
  readonly variants: Map<string, Variant> = new Map();

  /** These may use one another, and any that came before. */
  declare(group: readonly DataSyntax[]): void {
    for (const syntax of group) {
      const variants: Variant[] = [];
      const owner = {
        name: this.#newName(syntax.name, "type", this.types),
        parameters: syntax.parameters.map(textOf),
        variants,
      };
      if (NAMED_TYPES.has(owner.name)) refuse(`the type ${owner.name} is built in`, syntax.name);
      const misfit = syntax.parameters.find(
        (span, at) => isCapitalised(textOf(span)) || owner.parameters.indexOf(textOf(span)) < at,
      );
      if (misfit) refuse("a type's parameters are different names in lower case", misfit);
      this.types.set(owner.name, owner);
      for (const [index, { name: span, fields }] of syntax.variants.entries()) {
        const name = this.#newName(span, "constructor", this.variants);
        const variant = { name, span, index, fields, owner };
        variants.push(variant);
        this.variants.set(name, variant);
      }
    }
    for (const { name } of group) {
      const type = this.types.get(textOf(name)) as DataType;
      const anyParts = type.parameters.map(() => UNIT);
      // Only for its refusals, of fields whose types are wrong.
      this.representationOf(type, anyParts);
    }
  }

  applied({ name, parameters }: DataType, parts: readonly Type[]): Type {
    return constructed(`@${name}/${parameters.length}`, ...parts);
  }

  /** `parts` stand for the type's parameters. */
  fieldsOf({ fields, owner }: Variant, parts: readonly Type[]): Type[] {
    const variable = (name: string, span: Span): Type =>
      parts[owner.parameters.indexOf(name)] ??
      refuse(`${shortened(name)} is not a parameter of ${owner.name}`, span);
    return fields.map((field) => this.resolve(field, variable));
  }

  representationOf(type: DataType, parts: readonly Type[]): Type {
    const products = type.variants.map((variant) => nested(this.fieldsOf(variant, parts), UNIT, pairType));
    return halving(products, sumType);
  }

  resolve(syntax: TypeSyntax, variable: (name: string, span: Span) => Type): Type {
    return runDeep(this.#resolve(syntax, variable));
  }

  *#resolve({ name, parts, span }: TypeSyntax, variable: (name: string, span: Span) => Type): Deep<Type> {
    const data = this.types.get(name);
    const arity = parts.length > 0 ? OPERATOR_ARITIES.get(name) : undefined;
    const isVariable = !isCapitalised(name) && arity === undefined && !/^(int|nat|bool|unit)$/.test(name);
    if (!data && arity === undefined && !isVariable && !NAMED_TYPES.has(name))
      refuse(
        `unknown type ${shortened(name)}`,
        span,
        ...suggestion(name, [...NAMED_TYPES.keys(), ...this.types.keys()]),
      );
    const wanted = data?.parameters.length ?? arity ?? 0;
    if (parts.length !== wanted)
      refuse(`${shortened(name)} takes ${counted(wanted, "type")}, but has ${parts.length}`, span);
    const types: Type[] = [];
    for (const part of parts) types.push(yield* descend(this.#resolve(part, variable)));
    if (data) return this.applied(data, types);
    return isVariable
      ? variable(name, span)
      : (NAMED_TYPES.get(name) ?? constructed(name as Constructor, ...types));
  }

  #newName(span: Span, what: string, taken: ReadonlyMap<string, unknown>): string {
    const name = textOf(span);
    if (!isCapitalised(name)) refuse(`a ${what}'s name starts with a capital letter`, span);
    return taken.has(name) ? refuse(`the ${what} ${shortened(name)} is declared twice`, span) : name;
  }
}

function* writeType({ name, parts }: TypeSyntax, out: string[]): Deep<void> {
  out.push(parts.length > 0 ? ` (${name}` : ` ${name}`);
  for (const part of parts) yield* descend(writeType(part, out));
  if (parts.length > 0) out.push(")");
}

/** As typed assembly declares them, one to a line. */
export function dataDirectives({ types }: DataTypes): string[] {
  return Array.from(types.values(), ({ name, parameters, variants }) => {
    const written = variants.map((variant) => {
      const out = [variant.name];
      for (const field of variant.fields) runDeep(writeType(field, out));
      return `(${out.join("")})`;
    });
    return `.data (${[name, ...parameters].join(" ")}) (${written.join(" ")})`;
  });
}
