/** Reads the lambda language. */
import moo from "moo";
import { shortened } from "../base/wording.js";
import { type CommentSigns, withoutComments } from "./comments.js";
import { diagnose, refuse, UnfinishedError } from "./diagnostic.js";
import rules from "./lambda.generated.js";
import { settleAliases } from "./lambda-aliases.js";
import { explainForeign } from "./lambda-foreign.js";
import type { Expression } from "./lambda-tree.js";
import { type Constructors, settleWords } from "./lambda-words.js";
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

export const COMMENTS: CommentSigns = { comment: "--", blockComment: ["{-", "-}"] };

/** The text with spaces for its comments. */
export function codeOf(text: string): string {
  return withoutComments(text, COMMENTS);
}

const spelled = (text: string): string => SPELLINGS[text] ?? text;

/** The value of the `if` of a guard. Unlike any other `if`, it waits for no `then`. */
const GUARD = "guard if";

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

function endsOperand({ type = "", value }: Pick<moo.Token, "type" | "value">): boolean {
  return (
    ["name", "number", "variant", "projection"].includes(type) || [")", "]", "true", "false"].includes(value)
  );
}

function explain(tokens: readonly Token[], at: number, expected: string): void {
  const token = tokens[at];
  if (token?.type === "unclosed") throw new UnfinishedError(diagnose("this {- has no -}", token));
  if (token?.type === "unopened") refuse("this -} closes nothing", token);
  explainForeign(tokens, at);
  const open: Token[] = [];
  for (const token of tokens.slice(0, at)) {
    if (CLOSERS.get(open.at(-1)?.value ?? "") === token.value) open.pop();
    if (CLOSERS.has(token.value) && (token.type !== "name" || token.value !== "data")) open.push(token);
  }
  const previous = tokens[at - 1];
  const innermost = open.at(-1);
  if (!previous) return;
  const awaited = innermost && CLOSERS.get(innermost.value);
  if (!endsOperand(previous))
    refuse(
      `${previous.text} must be followed by ${expected}${token ? `, not by ${shortened(token.text)}` : ""}`,
      token ?? previous,
    );
  if (token?.value === "=")
    refuse("unexpected =", token, "equality is ==, and a definition is let x = … in …");
  if (token && ["\\", "if", GUARD, "case"].includes(token.value))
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

const wordsOf: Syntax["lexer"] = makeLexer(/[\s\u200b]+/y, () => ({
  unclosed: /\{-/u,
  unopened: /-\}/u,
  // No rule takes it. It is read so that its error can say what to write.
  foreign: /@/u,
  arrow: { match: /[-−–]>|[→⇒]/u, value: spelled },
  operator: { match: /\|\||&&|[=!<>]=|::|\+\+|[-+*/%<>×−–‐‑≤≥≠∷∧∨]/u, value: spelled },
  punctuation: { match: /[\\λ.:,=|()[\]¬⊥𝟙]/u, value: spelled },
  number: /\d+(?![\p{L}_\d])/u,
  name: {
    match: /[\p{L}_][\p{L}\p{M}\p{N}_'’]*/u,
    type: moo.keywords({
      keyword: [...KEYWORDS],
    }),
  },
}));

const SYNTAX: Syntax = {
  rules,
  lexer(text) {
    const next = wordsOf(codeOf(text));
    let previous: moo.Token | undefined;
    return () => {
      const word = next();
      // No expression that starts with `if` can follow an operand.
      const isGuard = word?.value === "if" && previous && endsOperand(previous);
      previous = word;
      return isGuard ? { ...word, type: "guard", value: GUARD } : word;
    };
  },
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
    unpacked: "a pattern",
    applied: "a pattern",
    typeWord: "a type",
    "%projection": "an operator",
    "%and": '"and"',
    "%as": '"as"',
    "%guard": '"if"',
    sign: "an expression",
    "%operator": "an operator",
  },
  explain,
};

/** `constructors` has those so far, and gains those that this text declares. */
export function parseLambda(source: Source, constructors: Constructors = new Map()): Expression {
  const tokens = settleAliases(settleWords(tokenize(SYNTAX, source), constructors), constructors);
  return resolveRun(parseTokens<Run<Expression>>(SYNTAX, source, tokens));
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
