/** The patterns of the lambda language, and the builders that its grammar calls. */
import { type Backwards, forwards } from "./precedence.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";
import type { TypeSyntax } from "./type-syntax.js";

/** A form's `name` is a constructor's, a number in decimal, or one of `true false () , [] :: inl inr`. `_` is a variable that may come twice. */
export type Pattern = { readonly name: string; readonly type?: TypeSyntax; readonly span: Span } & (
  | { readonly kind: "variable" }
  | { readonly kind: "form"; readonly parts: readonly Pattern[] }
);

export function formed(name: string, parts: readonly Pattern[], span: Span): Pattern {
  return { kind: "form", name, parts, span };
}

export function applied(name: Token, parts: readonly Pattern[]): Pattern {
  const isSide = name.type === "name" && /^IN[LR]$/.test(name.text);
  const span = spanning(name, parts.at(-1)?.span ?? name);
  return formed(isSide ? name.text.toLowerCase() : name.text, parts, span);
}

export function number(digits: Token, minus?: Token): Pattern {
  return formed(String((minus ? -1 : 1) * Number(digits.text)), [], spanning(minus ?? digits, digits));
}

export function consed(items: Backwards<Pattern>, last: Pattern, span?: Span): Pattern {
  const whole = forwards(items).reduceRight(
    (rest, item) => formed("::", [item, rest], spanning(item.span, rest.span)),
    last,
  );
  return span ? { ...whole, span } : whole;
}

export function variablesIn(pattern: Pattern): Pattern[] {
  const found: Pattern[] = [];
  const work: Pattern[] = [pattern];
  for (let next = work.pop(); next; next = work.pop())
    if (next.kind === "variable") found.push(next);
    else for (const part of next.parts.toReversed()) work.push(part);
  return found;
}
