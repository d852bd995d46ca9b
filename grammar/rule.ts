/** Reads one rule, which may stand in a line of a longer text. */

import { adviceByName, grouped, listed, suggestion } from "../base/wording.js";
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
  "−": "-", "–": "-", "×": "*", "÷": "/", "%": "rem",
  "≤": "<=", "≥": ">=", "≠": "/=", "!=": "/=", "==": "=", "·": ".",
};

const ARROW = /[-−–—=]+>|[→⟶⇒⟹↦➔➝]/u;

/** For a word or a sign that cannot come where it stands. */
const ADVICE = adviceByName({
  mod: "the remainder is written rem",
  when: "a condition follows if",
  or: "each case takes a rule of its own",
  otherwise: "a rule with no condition takes all that the rules above it leave",
  "# //": "a comment starts with ;",
  ",": "spaces part the registers, and the items of a list",
  fault: "a name must follow, as in fault too-big",
  else: "else NAME gives a fault its name; another case takes a rule of its own",
});

const lastWord = (text: string): string => (text.split(/\s+/).at(-1) ?? "").toLowerCase();

/** Whether a parenthesis follows a name at once, as it would a helper's. */
export function isApplied({ type, source, end }: Token): boolean {
  return type === "name" && source.text[end] === "(";
}

export function refuseHelper(name: Token): never {
  const helpers = Object.keys(HELPERS);
  const known = `there are ${listed(helpers, "and")}; a pair is written (a . b)`;
  return refuse(`a rule has no function ${name.text}`, name, ...suggestion(name.value, helpers), known);
}

function explainWord(tokens: readonly Token[], at: number, token: Token): void {
  const applied = tokens.slice(0, at).findLast(isApplied);
  if (applied && (token.value === "(" || token.value === ",")) refuseHelper(applied);
  const small = token.text.toLowerCase();
  if (token.type === "symbol" && KEYWORDS.includes(small))
    refuse(`${token.text} is written in small letters`, token, ...suggestion(small, [small]));
  const advice = ADVICE.get(small);
  if (advice) refuse(`${token.text} cannot come here`, token, advice);
  // A minus sign can start a number, so the reader stops only after it.
  const signAt = tokens[at - 1]?.value === "-" ? at - 1 : at;
  const sign = tokens[signAt] as Token;
  const before = tokens.slice(0, signAt);
  const computes = /^([-+*/]|rem|[<>/]?=|[<>])$/.test(sign.value);
  const count = (wanted: string): number => before.filter(({ value }) => value === wanted).length;
  const isInCondition = before.findLast(startsClause)?.value === "if";
  if (computes && count("->") > 0 && count("[") === count("]") && !isInCondition)
    refuse(`${sign.text} computes only in square brackets`, sign, "for instance [b - a]");
}

function startsClause({ value }: Token): boolean {
  return value === "if" || value === "where";
}

function explain(tokens: readonly Token[], at: number): void {
  const arrow = tokens.findIndex(({ value }) => value === "->");
  const token = tokens[at];
  if (token) explainWord(tokens, at, token);
  if (!token && tokens.at(-1)?.value === "stop")
    refuse("stop needs the result after it", tokens.at(-1), "for instance -> stop x");
  if (arrow < 0 && !token) refuse("this rule has no arrow", tokens[0], SHAPE);
  if (at === arrow && tokens[at - 1]?.value !== "." && isBalanced(tokens.slice(0, at)))
    refuse("a register is missing before the arrow", token, SHAPE);
  const isAtClause = !token || startsClause(token);
  const isFirstClause = !tokens.slice(0, at).some(startsClause);
  if (isAtClause && isFirstClause && at > arrow && isBalanced(tokens.slice(0, at)))
    refuse("a register is missing after the arrow", token ?? tokens.at(-1), SHAPE);
}

function isBalanced(tokens: readonly Token[]): boolean {
  const count = (signs: string): number => tokens.filter(({ text }) => signs.includes(text)).length;
  return count("([") === count(")]");
}

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer(/\s+|\u200b/y, () => ({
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
    arrow: { match: ARROW, value: () => "->" },
    sign: { match: /[:/!=<>]=|\/\/|\S/u, value: (text) => SPELLINGS[text] ?? text },
  })),
  names: {
    term: "a value",
    simple: "a value",
    factor: "a value",
    comparison: "a comparison",
    word: "a value",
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
