/** The types of typed assembly and of the lambda language. */
import { cutAt } from "./print.js";

type BuiltIn = "Int" | "Bool" | "Unit" | "list" | "*" | "+" | "->";
/** A data type's is `@`, its name, `/` and its number of parameters. */
export type Constructor = BuiltIn | `@${string}`;

const DATA_KIND = /^@(.+)\/(\d+)$/;

export function dataNameOf(kind: string): string | undefined {
  return DATA_KIND.exec(kind)?.[1];
}

export interface TypeVariable {
  readonly kind: "variable";
  /** How deep the outermost binding is that can see it. Deeper variables can be generalised. */
  level: number;
  /** The type that it has been found to be. */
  link?: Type;
}

export interface Constructed {
  readonly kind: Constructor;
  readonly parts: readonly Type[];
  /** Set once it is known to hold no open variable, so that walks can skip it. */
  closed?: boolean;
  /** The last walk that came by. */
  visit?: number;
}

export type Type = TypeVariable | Constructed;

const ARITIES: Readonly<Record<BuiltIn, number>> = {
  Int: 0,
  Bool: 0,
  Unit: 0,
  list: 1,
  "*": 2,
  "+": 2,
  "->": 2,
};

export function constructed(kind: Constructor, ...parts: Type[]): Constructed {
  return { kind, parts, closed: parts.every(isClosed), visit: 0 };
}

export function isClosed(type: Type): boolean {
  const found = resolved(type);
  return found.kind !== "variable" && found.closed === true;
}

export const INT: Type = constructed("Int");
export const BOOL: Type = constructed("Bool");
export const UNIT: Type = constructed("Unit");
export const listType = (item: Type): Type => constructed("list", item);
export const pairType = (first: Type, second: Type): Type => constructed("*", first, second);
export const sumType = (left: Type, right: Type): Type => constructed("+", left, right);
export const functionType = (argument: Type, result: Type): Type => constructed("->", argument, result);

export function variable(level: number): TypeVariable {
  return { kind: "variable", level, link: undefined };
}

export function resolved(type: Type): Type {
  let found = type;
  while (found.kind === "variable" && found.link) found = found.link;
  return found;
}

/** Operators bind tighter as this rises, and group to the right. */
const TYPE_PRECEDENCE: Readonly<Partial<Record<Constructor, number>>> = { "->": 1, "+": 2, "*": 3 };
const ARGUMENT = 4;

/** Prints types for one message, in which each variable keeps its name. */
export class TypePrinter {
  readonly #names = new Map<Type, string>();
  readonly #limit: number;

  constructor(limit = 200) {
    this.#limit = limit;
  }

  /** An operator that binds less tightly than `context` gets parentheses. */
  print(type: Type, context = 0): string {
    let text = "";
    const work: (string | [Type, number])[] = [[type, context]];
    for (let next = work.pop(); next !== undefined && text.length <= this.#limit; next = work.pop()) {
      if (typeof next === "string") text += next;
      else work.push(...this.#pieces(resolved(next[0]), next[1]).reverse());
    }
    return cutAt(text, this.#limit).text;
  }

  #pieces(type: Type, context: number): (string | [Type, number])[] {
    if (type.kind === "variable") return [this.#nameOf(type)];
    const [left, right] = type.parts;
    const name = dataNameOf(type.kind);
    const applied = name && [
      name,
      ...type.parts.flatMap((part): (string | [Type, number])[] => [" ", [part, ARGUMENT + 1]]),
    ];
    if (applied) return left && context > ARGUMENT ? ["(", ...applied, ")"] : applied;
    if (!left) return [type.kind];
    if (!right) return ["[", [left, 0], "]"];
    const precedence = TYPE_PRECEDENCE[type.kind] ?? 0;
    const [open, close] = precedence < context ? ["(", ")"] : ["", ""];
    return [open, [left, precedence + 1], ` ${type.kind} `, [right, precedence], close];
  }

  #nameOf(type: Type): string {
    const count = this.#names.size;
    const name =
      this.#names.get(type) ?? String.fromCharCode(97 + (count % 26)) + (Math.floor(count / 26) || "");
    this.#names.set(type, name);
    return name;
  }
}

/** The parts of a type in prefix order. A part that is shared comes as often as it is used. */
function* partsInOrder(type: Type): Generator<Type> {
  const work = [type];
  for (let next = work.pop(); next; next = work.pop()) {
    const found = resolved(next);
    yield found;
    if (found.kind !== "variable") work.push(...found.parts.toReversed());
  }
}

const MAX_WRITTEN_PARTS = 200_000;

/** Whether the type is small enough to write out. */
export function isWritable(type: Type): boolean {
  let parts = 0;
  for (const _ of partsInOrder(type)) if (++parts > MAX_WRITTEN_PARTS) return false;
  return true;
}

/** Prefix notation, for images. Every variable is `?`, since no value has such a type. */
export function typeToText(type: Type): string {
  return Array.from(partsInOrder(type), ({ kind }) => (kind === "variable" ? "?" : kind)).join(" ");
}

export function typeFromText(text: string): Type | undefined {
  const types: Type[] = [];
  for (const word of text.split(" ").reverse()) {
    const arity =
      word === "?"
        ? 0
        : Object.hasOwn(ARITIES, word)
          ? ARITIES[word as BuiltIn]
          : Number(DATA_KIND.exec(word)?.[2]);
    if (!(arity <= types.length)) return undefined;
    const parts = types.splice(types.length - arity).reverse();
    types.push(word === "?" ? variable(0) : constructed(word as Constructor, ...parts));
  }
  return types.length === 1 ? types[0] : undefined;
}
