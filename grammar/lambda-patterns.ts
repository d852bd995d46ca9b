/** The patterns of the lambda language, and the builders that its grammar calls. */
import { type Backwards, forwards } from "./precedence.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";
import type { TypeSyntax } from "./type-syntax.js";

/**
 * A form's `name` is a constructor's, a number in decimal, or one of `true false () , [] :: inl inr`. `_` is a variable that may come twice.
 * The parts of `either` are alternatives. Those of `as` are a pattern and the variable for all of it.
 */
export type Pattern = { readonly name: string; readonly type?: TypeSyntax; readonly span: Span } & (
  | { readonly kind: "variable" }
  | { readonly kind: "form"; readonly parts: readonly Pattern[] }
  | { readonly kind: "either"; readonly parts: readonly Pattern[] }
  | { readonly kind: "as"; readonly parts: readonly [Pattern, Pattern] }
);

/** An alternative, which is some items with `::` between them, or the name after an `as`. */
type Step = { readonly lead: Backwards<Pattern>; readonly last: Pattern } | { readonly alias: Token };

export function variable(name: Token): Pattern {
  return { kind: "variable", name: name.text, span: name };
}

export function formed(name: string, parts: readonly Pattern[], span: Span): Pattern {
  return { kind: "form", name, parts, span };
}

export function applied(name: Token, parts: readonly Pattern[]): Pattern {
  const isSide = name.type === "name" && /^IN[LR]$/.test(name.text);
  const span = spanning(name, parts.at(-1)?.span ?? name);
  return formed(isSide ? name.text.toLowerCase() : name.text, parts, span);
}

export function number(digits: Token, minus?: Token): Pattern {
  // A float would spell a very long one as Infinity, which may be a constructor.
  return formed(String((minus ? -1n : 1n) * BigInt(digits.text)), [], spanning(minus ?? digits, digits));
}

/** Nests to the right. */
export function joined(sign: "::" | ",", items: Backwards<Pattern>, last: Pattern, span?: Span): Pattern {
  const nested = forwards(items).reduceRight(
    (rest, item) => formed(sign, [item, rest], spanning(item.span, rest.span)),
    last,
  );
  return span ? { ...nested, span } : nested;
}

function either(parts: readonly Pattern[]): Pattern {
  const [first, last] = [parts[0], parts.at(-1)] as [Pattern, Pattern];
  return first === last ? first : { kind: "either", name: "|", parts, span: spanning(first.span, last.span) };
}

/** `as x` names all the alternatives before it, back to the last that has an `as x` of its own. */
export function whole(steps: Backwards<Step>): Pattern {
  const alternatives: Pattern[] = [];
  for (const step of forwards(steps)) {
    if ("last" in step) {
      alternatives.push(joined("::", step.lead, step.last));
      continue;
    }
    const alias = variable(step.alias);
    const lastNamed = alternatives.findLastIndex(
      (one, at) => at < alternatives.length - 1 && one.kind === "as" && one.parts[1].name === alias.name,
    );
    const named = either(alternatives.splice(lastNamed + 1));
    alternatives.push({
      kind: "as",
      name: "as",
      parts: [named, alias],
      span: spanning(named.span, alias.span),
    });
  }
  return either(alternatives);
}

/** The pattern and all that is in it, as they are written. `enters` may keep the walk out of a part. */
export function partsIn(pattern: Pattern, enters: (part: Pattern) => boolean = () => true): Pattern[] {
  const found: Pattern[] = [];
  const work: Pattern[] = [pattern];
  for (let next = work.pop(); next; next = work.pop()) {
    found.push(next);
    if (next.kind !== "variable" && enters(next)) for (const part of next.parts.toReversed()) work.push(part);
  }
  return found;
}

/** The variables that it binds. Alternatives bind those of the first, but for `_`, which the others need not have. */
export function variablesIn(pattern: Pattern): Pattern[] {
  const found: Pattern[] = [];
  const work: [Pattern, isInAlternative: boolean][] = [[pattern, false]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [part, isInAlternative] = next;
    if (part.kind === "either") work.push([part.parts[0] as Pattern, true]);
    else if (part.kind !== "variable")
      for (const inner of part.parts.toReversed()) work.push([inner, isInAlternative]);
    else if (!isInAlternative || part.name !== "_") found.push(part);
  }
  return found;
}
