/** Types and their declarations as they are written, in the lambda language or in typed assembly. */
import type { Span } from "./source.js";

/** `name` is that of a type or a type variable, `list`, or one of `->`, `+` and `*`. */
export interface TypeSyntax {
  readonly name: string;
  readonly parts: readonly TypeSyntax[];
  readonly span: Span;
}

/** Each span is a name. */
export interface DataSyntax {
  readonly name: Span;
  readonly parameters: readonly Span[];
  readonly variants: readonly { readonly name: Span; readonly fields: readonly TypeSyntax[] }[];
}

export function isCapitalised(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}
