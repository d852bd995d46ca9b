/** Reads one rule, which may stand in a line of a longer text. */

import { grouped } from "../base/wording.js";
import { refuse } from "./diagnostic.js";
import { makeLexer, parseTokens, type Syntax, tokenize } from "./parse.js";
import rules from "./rule.generated.js";
import { FORMS, HELPERS, type RuleSyntax } from "./rule-tree.js";
import { type Span, textOf } from "./source.js";
import type { Token } from "./token.js";

/** This also bounds how deep a rule can nest, so that its readers may recurse. */
const MAX_TOKENS = 500;
const KEYWORDS: readonly string[] = ["if", "where", "and", "stop", "rem", "else", "fault"];
const SHAPE = "a rule is written  s e c d -> s e c d,  with all four registers on each side";

/** What the books print, and what other languages write. */
// biome-ignore format: a table
const SPELLINGS: Readonly<Record<string, string>> = {
  "→": "->", "−>": "->", "–>": "->", "−": "-", "–": "-", "×": "*", "÷": "/", "%": "rem",
  "≤": "<=", "≥": ">=", "≠": "/=", "!=": "/=", "==": "=", "·": ".",
};

const lastWord = (text: string): string => (text.split(/\s+/).at(-1) ?? "").toLowerCase();

function explain(tokens: readonly Token[], at: number): void {
  const arrow = tokens.findIndex(({ value }) => value === "->");
  const token = tokens[at];
  if (arrow < 0 && !token) refuse("this rule has no arrow", tokens[0], SHAPE);
  if (at === arrow && tokens[at - 1]?.value !== "." && isBalanced(tokens.slice(0, at)))
    refuse("a register is missing before the arrow", token, SHAPE);
  const isAtClause = !token || token.value === "if" || token.value === "where";
  const isFirstClause = !tokens.slice(0, at).some(({ value }) => value === "if" || value === "where");
  if (isAtClause && isFirstClause && at > arrow && isBalanced(tokens.slice(0, at)))
    refuse("a register is missing after the arrow", token ?? tokens.at(-1), SHAPE);
  if (token?.type === "sign" && "+-*/<=>=".includes(token.value) && isFirstClause && at > arrow)
    if (!tokens.slice(0, at).some(({ value }) => value === "["))
      refuse(`${token.text} computes only in square brackets`, token, "for instance [b - a]");
}

function isBalanced(tokens: readonly Token[]): boolean {
  const count = (signs: string): number => tokens.filter(({ text }) => signs.includes(text)).length;
  return count("([") === count(")]");
}

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer(/\s+|\u200b/y, {
    otherwise: { match: /else[ \t]+[\p{L}][-\p{L}\d]*/u, value: lastWord },
    fault: { match: /fault[ \t]+[\p{L}][-\p{L}\d]*/u, value: lastWord },
    // Such a name is special only with a parenthesis right after it, so any of them can also be a variable.
    form: new RegExp(`(?:${FORMS.join("|")})(?=\\()`, "u"),
    helper: new RegExp(`(?:${Object.keys(HELPERS).join("|")})(?=\\()`, "u"),
    symbol: /\p{Lu}[\p{L}\d]*/u,
    name: {
      match: /\p{L}[\p{L}\p{N}_]*['′’]*/u,
      value: (text) => text.replace(/[′’]/g, "'"),
      type: (text) => (KEYWORDS.includes(text) ? "keyword" : "name"),
    },
    number: /\d+/u,
    sign: { match: /[-−–]>|[:/!=<>]=|\S/u, value: (text) => SPELLINGS[text] ?? text },
  }),
  names: {
    term: "a value",
    simple: "a value",
    factor: "a value",
    comparison: "a comparison",
    "%otherwise": "else",
    "%fault": "fault",
  },
  explain,
};

export function parseRule(span: Span): RuleSyntax {
  const { source, start } = span;
  const tokens = tokenize(SYNTAX, { name: source.name, text: textOf(span) }).map((token) => ({
    ...token,
    source,
    start: start + token.start,
    end: start + token.end,
  }));
  if (tokens.length === 0) refuse("this rule is empty", span, SHAPE);
  if (tokens.length > MAX_TOKENS) refuse(`a rule has at most ${grouped(MAX_TOKENS)} words and signs`, span);
  return parseTokens(SYNTAX, source, tokens);
}
