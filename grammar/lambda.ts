/** Reads the lambda language. */
import moo from "moo";
import { shortened } from "../base/wording.js";
import { refuse } from "./diagnostic.js";
import rules from "./lambda.generated.js";
import { explainForeign } from "./lambda-foreign.js";
import type { Expression } from "./lambda-tree.js";
import { settleWords } from "./lambda-words.js";
import { makeLexer, parseTokens, type Syntax, tokenize } from "./parse.js";
import { type Run, resolveRun } from "./precedence.js";
import { type Source, spanning, textOf } from "./source.js";
import type { Token } from "./token.js";

/** Signs from books and papers, and what they stand for. */
const SPELLINGS: Readonly<Record<string, string>> = {
  λ: "\\",
  "→": "->",
  "−>": "->",
  "×": "*",
  "−": "-",
  "–": "-",
  "‐": "-",
  "‑": "-",
  "–>": "->",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
  "∷": "::",
  "⇒": "->",
  "∧": "&&",
  "∨": "||",
};

export const KEYWORDS: readonly string[] = [
  "let",
  "rec",
  "in",
  "if",
  "then",
  "else",
  "case",
  "of",
  "true",
  "false",
];

const spelled = (text: string): string => SPELLINGS[text] ?? text;

/** What each opening token waits for. A `then` in turn waits for `else`. */
const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["let", "in"],
  ["if", "then"],
  ["then", "else"],
  ["case", "of"],
  ["data", "in"],
]);

function explain(tokens: readonly Token[], at: number, expected: string): void {
  explainForeign(tokens, at);
  const open: Token[] = [];
  for (const token of tokens.slice(0, at)) {
    if (CLOSERS.get(open.at(-1)?.value ?? "") === token.value) open.pop();
    if (CLOSERS.has(token.value) && (token.type !== "name" || token.value !== "data")) open.push(token);
  }
  const token = tokens[at];
  const previous = tokens[at - 1];
  const innermost = open.at(-1);
  if (!previous) return;
  const awaited = innermost && CLOSERS.get(innermost.value);
  const endsOperand =
    ["name", "number", "variant", "projection"].includes(previous.type) ||
    [")", "]", "true", "false"].includes(previous.value);
  if (!endsOperand)
    refuse(
      `${previous.text} must be followed by ${expected}${token ? `, not by ${shortened(token.text)}` : ""}`,
      token ?? previous,
    );
  if (token?.value === "=")
    refuse("unexpected =", token, "equality is ==, and a definition is let x = … in …");
  if (token?.value === "," && awaited === ")")
    refuse("a pair has two parts", token, "nest pairs for more: (a, (b, c))");
  if (token && ["\\", "if", "case"].includes(token.value))
    refuse(`as an argument, ${token.text} needs parentheses around it`, token);
  const openers = [...CLOSERS].filter(([, closer]) => closer === token?.value).map(([opener]) => opener);
  if (token && openers.length > 0 && !open.some(({ value }) => openers.includes(value)))
    refuse(
      `this ${token.text} ${token.type === "keyword" ? `has no ${openers[0]}` : "closes nothing"}`,
      token,
    );
  const hasEnded = !token || token.value === "let" || [...CLOSERS.values()].includes(token.value);
  // A definition that has not reached its `=` lacks that first.
  const isInHead = awaited === "in" && !expected.includes('"in"');
  if (innermost && hasEnded && !isInHead) refuse(`this ${innermost.text} has no ${awaited}`, innermost);
}

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer(/[\s\u200b]+|--[^\n]*/y, () => ({
    arrow: { match: /[-−–]>|[→⇒]/u, value: spelled },
    operator: { match: /\|\||&&|[=!<>]=|::|[-+*/%<>×−–‐‑≤≥≠∷∧∨]/u, value: spelled },
    punctuation: { match: /[\\λ.:,=|()[\]¬⊥𝟙]/u, value: spelled },
    number: /\d+(?![\p{L}_\d])/u,
    name: {
      match: /[\p{L}_][\p{L}\p{M}\p{N}_'’]*/u,
      type: moo.keywords({
        keyword: [...KEYWORDS],
      }),
    },
  })),
  // A `then` closes one thing and opens another, and `data` may be a variable, so neither counts.
  nesting: new Map(
    [...CLOSERS].flatMap(([open, close]): [string, number][] => [
      [open, 1],
      [close, -1],
    ]),
  )
    .set("then", 0)
    .set("data", 0),
  names: {
    atom: "an expression",
    prefix: "an expression",
    typeAtom: "a type",
    parameter: "a pattern",
    closed: "a pattern",
    constant: "a pattern",
    form: "a pattern",
    unpacking: "a pattern",
    applied: "a pattern",
    typeWord: "a type",
    "%projection": "an operator",
    "%and": '"and"',
    "%operator": "an operator",
  },
  explain,
};

/** `variants` has the names of the constructors so far, and gains those that this text declares. */
export function parseLambda(source: Source, variants: Set<string> = new Set()): Expression {
  return resolveRun(
    parseTokens<Run<Expression>>(SYNTAX, source, settleWords(tokenize(SYNTAX, source), variants)),
  );
}

/** Splits a text of expressions at the white space outside brackets. */
export function splitExpressions(source: Source): string[] {
  const groups: [first: Token, last: Token][] = [];
  let depth = 0;
  for (const token of tokenize(SYNTAX, source)) {
    const group = groups.at(-1);
    if (group && (depth > 0 || group[1].end === token.start)) group[1] = token;
    else groups.push([token, token]);
    depth += Number("([".includes(token.value)) - Number(")]".includes(token.value));
  }
  return groups.map(([first, last]) => textOf(spanning(first, last)));
}
