/** Syntax errors that come from writing the lambda language as if it were ML or Haskell. */
import { refuse } from "./diagnostic.js";
import { type Span, spanning } from "./source.js";
import type { Token } from "./token.js";

export const CONS_ADVICE = "to put an item before a list, write :: as in x :: xs";
const CASE_ADVICE = "write case s of inl x -> a | inr y -> b";
const DATA_ADVICE = "write data T a = A | B a Int";
const GUARD_ADVICE = "write P if c -> e";
const SIGNS_OF_A_CONDITION = /^([=!<>]=|[<>]|&&)$/;

export function refuseWhen(when: Span): never {
  return refuse("a guard starts with if, not when", when, GUARD_ADVICE);
}

/** `head` is what the arm has before the token that cannot be read. */
function explainArmHead(head: readonly Token[], token: Token): void {
  if (head.some(({ type }) => type === "guard")) {
    if (token.value === "then") refuse("a guard ends with ->, not then", token, GUARD_ADVICE);
    return;
  }
  const when = [...head, token].findLast(({ text }) => text === "when");
  if (when) refuseWhen(when);
  if (token.value === "||") refuse(`alternatives are joined by |, not ${token.text}`, token);
  if (SIGNS_OF_A_CONDITION.test(token.value))
    refuse(`${token.text} cannot stand in a pattern`, token, `a condition goes in a guard: ${GUARD_ADVICE}`);
}

/** Haskell's `(+ 1)`, and ML's `(* comment *)`. */
function explainBracketedOperator(tokens: readonly Token[], at: number): void {
  const [opener, operator, token] = [tokens[at - 2], tokens[at - 1], tokens[at]];
  if (!token || opener?.value !== "(" || operator?.type !== "operator") return;
  const { text } = operator;
  const closesComment = (star: Token, index: number): boolean =>
    index >= at && star.text === "*" && tokens[index + 1]?.value === ")" && tokens[index - 1]?.value !== "(";
  if (text === "*" && tokens.some(closesComment))
    refuse("(* does not start a comment here", spanning(opener, operator), "write {- … -}, or -- for a line");
  // In `(/=)` the slip is the sign itself.
  const isPartOfSign = token.type === "operator" || token.value === "=";
  if (operator.value !== "-" && !isPartOfSign)
    refuse(
      `${text} has nothing on its left`,
      operator,
      `write (${text}) for the function, or \\x. x ${text} a`,
    );
}

/** Refuses `tokens[at]`, if words of another language led to it. Here those words are plain names. */
export function explainForeign(tokens: readonly Token[], at: number): void {
  const token = tokens[at];
  const sign = token?.value ?? "";
  const before = tokens.slice(0, at);
  const startsPhrase = ({ type, value }: Token): boolean =>
    (type === "keyword" && value !== "true" && value !== "false") || value === "=" || value === "->";
  const phrase = before.slice(before.findLastIndex(startsPhrase) + 1);
  const word = (pattern: RegExp, among: readonly Token[] = phrase): Token | undefined =>
    among.findLast(({ text }) => pattern.test(text));

  const match = word(/^match$/, before);
  if (match && (word(/^with$/) || sign === "of")) refuse("there is no match here", match, CASE_ADVICE);
  const opening = word(/^(case|of|data|in)$/, before);
  const joiner = word(/^with$/);
  if (opening?.text === "case" && joiner) refuse("a case has of, not with", joiner, CASE_ADVICE);
  if (opening?.type === "data" && sign === "of")
    refuse("a constructor's fields follow its name, with no of", token, DATA_ADVICE);

  const followsOf = before.at(-1 - phrase.length)?.value === "of";
  const followsBar = word(/^\|$/) && word(/^of$/, before) && opening?.type !== "data";
  if (token && (followsOf || followsBar)) explainArmHead(phrase, token);
  explainBracketedOperator(tokens, at);
  if (sign === "@")
    refuse("there is no @ here", token, "write P as x to name a whole pattern, or a ++ b to join lists");

  const lambda = word(/^(fun|function|fn|lambda)$/);
  if (lambda && ["->", ".", "=", ":"].includes(sign))
    refuse(`${lambda.text} does not start a function here`, lambda, "write \\x. e or \\x -> e");
  const binder = word(/^(letrec|where)$/);
  if (binder && sign === "=")
    refuse(`there is no ${binder.text} here`, binder, "write let x = a in e, or let rec f x = a in e");
  const declarer = word(/^(type|datatype|newtype)$/);
  if (declarer && sign === "=")
    refuse(`${declarer.text} does not declare a type here`, declarer, DATA_ADVICE);

  const next = tokens[at + 1];
  if (sign === "=" && next?.value === ">" && next.start === token?.end)
    refuse("the arrow is ->, not =>", token);
  // After `x:`, a list is read as a type until it cannot be one.
  const [colon, bracket] = before.slice(-2);
  const misread = sign === ":" ? token : colon?.value === ":" && bracket?.value === "[" ? colon : undefined;
  if (misread) refuse("a single : gives a type, as in (x : Int)", misread, CONS_ADVICE);
}
