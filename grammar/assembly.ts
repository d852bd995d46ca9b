/** Reads S-expressions: assembly, LispKit source, and the arguments of both. */
import rules from "./assembly.generated.js";
import type { Datum, Directive } from "./datum.js";
import { refuse } from "./diagnostic.js";
import { makeLexer, parse, type Syntax } from "./parse.js";
import type { Source } from "./source.js";
import type { Token } from "./token.js";

const ATOM = /(?!['‘’′ʼ´])[^\s,;().\p{Cc}\u200b\u202a-\u202e\u2066-\u2069]+/u;
const WHOLE_ATOM: RegExp = new RegExp(`^${ATOM.source}$`, "u");

/** Whether `text` reads back as one atom. */
export function isAtomText(text: string): boolean {
  return WHOLE_ATOM.test(text);
}

function explain(tokens: readonly Token[], at: number): void {
  const open: Token[] = [];
  for (const token of tokens.slice(0, at)) {
    if (token.text === "(") open.push(token);
    if (token.text === ")") open.pop();
  }
  const [token, innermost] = [tokens[at], open.at(-1)];
  if (tokens[at - 1]?.type === "quote") refuse("this quote mark has no value after it", tokens[at - 1]);
  if (!token && innermost) refuse("this parenthesis is never closed", innermost);
  if (token?.text === ")" && !innermost) refuse("this parenthesis closes nothing", token);
  refuse("a dot belongs before the last item of a list, as in (A . B)", token ?? tokens.at(-1));
}

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer({
    space: { match: /[\s,\u200b]+/u, lineBreaks: true },
    comment: /;[^\n]*/u,
    punctuation: /[().]/u,
    quote: /['‘’′ʼ´]/u,
    atom: ATOM,
  }),
  nesting: new Map([
    ["(", 1],
    [")", -1],
  ]),
  explain,
};

/** The top level of a file, without the `&` that some LispKit systems end it with. */
export function parseAssembly(source: Source): (Datum | Directive)[] {
  const entries = parse<(Datum | Directive)[]>(SYNTAX, source);
  const last = entries.at(-1);
  if (last?.kind === "symbol" && last.name === "&") entries.pop();
  return entries;
}

export function refuseDirective({ name, span }: Directive, ...notes: string[]): never {
  if (/^\d/.test(name)) refuse("numbers are integers, with no decimal point", span);
  return refuse(`unknown directive .${name}`, span, ...notes);
}

/** A text of S-expressions and nothing else. */
export function parseData(source: Source): Datum[] {
  return parseAssembly(source).map((entry) =>
    entry.kind === "directive"
      ? refuseDirective(entry, "a dot belongs inside parentheses, as in (A . B)")
      : entry,
  );
}
