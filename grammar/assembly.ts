/** Reads S-expressions: assembly, LispKit source, and the arguments of both. */

import rules from "./assembly.generated.js";
import type { Datum, Directive } from "./datum.js";
import { refuse } from "./diagnostic.js";
import { withFlatRuns } from "./flat-runs.js";
import { makeLexer, parse, type Syntax } from "./parse.js";
import type { Note } from "./remedy.js";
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
  const token = tokens[at];
  const innermost = open.at(-1);
  if (tokens[at - 1]?.type === "quote") refuse("this quote mark has no value after it", tokens[at - 1]);
  if (!token && innermost) refuse("this parenthesis is never closed", innermost);
  if (token?.text === ")" && !innermost) refuse("this parenthesis closes nothing", token);
  refuse("a dot belongs before the last item of a list, as in (A . B)", token ?? tokens.at(-1));
}

export const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer(/[\s,\u200b]+|;[^\n]*/y, () => ({
    punctuation: /[().]/u,
    quote: /['‘’′ʼ´]/u,
    atom: ATOM,
  })),
  nesting: new Map([
    ["(", 1],
    [")", -1],
  ]),
  gather: withFlatRuns,
  explain,
};

/** Where in a top-level atom an end mark stands, or −1. One between letters, as in R&D, is a letter. */
function markIn(atom: string, followsList: boolean): number {
  const before = followsList && atom.startsWith("&") ? [""] : /^[-+−–]?\d+(?=&)|^[^&]*(?=&+$)/.exec(atom);
  return before?.[0]?.length ?? -1;
}

/**
 * Some LispKit systems end a text with `&`, and read no further. In code that has no parentheses around it,
 * an `&` may also be in the operand of LDC, or the name of a `.def`.
 */
function endMarkOf({ text, isCompiled }: Source, isCode: boolean): number | undefined {
  if (isCompiled || !text.includes("&")) return undefined;
  let [depth, previous, listEnd] = [0, "", -1];
  let mayBeName = false;
  let ifLast: number | undefined;
  const next = SYNTAX.lexer(text);
  for (let token = next(); token; token = next()) {
    const { type, text: word, offset } = token;
    const mark = type === "atom" && depth === 0 ? markIn(word, offset === listEnd) : -1;
    ifLast = mark < 0 || (previous === "quote" && mark === 0) ? undefined : offset + mark;
    mayBeName ||= isCode && ifLast !== undefined && previous === "DEF";
    const isOperand = isCode && (previous === "LDC" || previous === "2") && !/^\d/.test(word);
    if (ifLast !== undefined && !mayBeName && !isOperand) break;
    depth += SYNTAX.nesting?.get(word) ?? 0;
    if (word === ")") listEnd = offset + 1;
    previous = type === "quote" ? type : word.toUpperCase();
  }
  return ifLast;
}

/** The top level of a file, up to any end mark. */
export function parseAssembly(source: Source, isCode = true): (Datum | Directive)[] {
  return parse(SYNTAX, source, endMarkOf(source, isCode));
}

export function refuseDirective({ name, span }: Directive, ...notes: Note[]): never {
  if (/^\d/.test(name)) refuse("numbers are integers, with no decimal point", span);
  return refuse(`unknown directive .${name}`, span, ...notes);
}

/** A text of S-expressions and nothing else. */
export function parseData(source: Source): Datum[] {
  return parseAssembly(source, false).map((entry) =>
    entry.kind === "directive"
      ? refuseDirective(entry, "a dot belongs inside parentheses, as in (A . B)")
      : entry,
  );
}
