/** The lambda language in an editor. A draft is mended with `⊥`, which has every type, and so can stand for any expression. */

import { readLambda } from "../../../compiler/lambda/program.js";
import type { NameKind } from "../../../compiler/listener.js";
import { SecdError } from "../../../grammar/diagnostic.js";
import { COMMENTS, codeOf, KEYWORDS, parseLambda } from "../../../grammar/lambda.js";
import type { Expression } from "../../../grammar/lambda-tree.js";
import { orRefusal } from "../../../grammar/refusals.js";
import type { Span } from "../../../grammar/source.js";
import type { Reader } from "../../editor/facts.js";
import { type Edit, edited, type Mender, type Stretch, wordsIn } from "../../editor/mender.js";

const HOLE = " ⊥ ";
const WORD = /\{-|(?!λ)[\p{L}_][\p{L}\p{M}\p{N}_'’]*|\d+|->|[=!<>]=|\|\||&&|::|\+\+|\S/gu;

/** For each word that opens something, the word that closes it, and a text that does. */
const CLOSINGS: ReadonlyMap<string, { readonly word: string; readonly text: string }> = new Map([
  ["(", { word: ")", text: ")" }],
  ["[", { word: "]", text: "]" }],
  ["let", { word: "in", text: " in ⊥ " }],
  ["data", { word: "in", text: " in ⊥ " }],
  ["if", { word: "then", text: " then ⊥ else ⊥ " }],
  ["then", { word: "else", text: " else ⊥ " }],
  ["case", { word: "of", text: " of _ -> ⊥ " }],
]);
const CLOSERS: ReadonlySet<string> = new Set(Array.from(CLOSINGS.values(), ({ word }) => word));

const PATTERN_KINDS: readonly string[] = ["variable", "form", "either", "as"];

type Word = Edit;

function wordsOf(text: string): Word[] {
  return wordsIn(codeOf(text), WORD, COMMENTS.comment);
}

function isName(word?: Word): boolean {
  return /^(?!λ)[\p{L}_]/u.test(word?.text ?? "") && !KEYWORDS.includes(word?.text ?? "");
}

function endsOperand(word?: Word): boolean {
  return isName(word) || /^([\d)\]⊥𝟙]|true$|false$)/u.test(word?.text ?? "");
}

/** `data` is also a good variable. */
function startsDefinition(words: readonly Word[], at: number): boolean {
  if (words[at]?.text !== "data") return words[at]?.text === "let";
  let end = at + 1;
  while (isName(words[end]) && words[end]?.text !== "data") end++;
  return end > at + 1 && words[end]?.text === "=" && !/^(let|rec)$/.test(words[at - 1]?.text ?? "");
}

function treeOf(text: string): Expression | SecdError {
  return orRefusal(() => parseLambda({ name: "", text }));
}

/** Gives each bracket, `let`, `if` and `case` the word that closes it, and drops those that close nothing. */
function balanced(text: string): Edit[] {
  const words = wordsOf(text);
  // A comment that is never closed is taken to end with its line.
  const unclosed = words.find((word) => word.text === "{-");
  if (unclosed) return [{ ...unclosed, text: COMMENTS.comment }];
  const open: string[] = [];
  const edits: Edit[] = [];
  const insert = (start: number, added: string): void => {
    if (added) edits.push({ start, end: start, text: added });
  };
  const closeAbove = (depth: number): string =>
    open
      .splice(depth + 1)
      .reverse()
      .map((opener) => CLOSINGS.get(opener)?.text)
      .join("");
  const awaiting = (closer: string): number =>
    open.findLastIndex((opener) => CLOSINGS.get(opener)?.word === closer);
  for (const [at, word] of words.entries()) {
    const defines = startsDefinition(words, at);
    if (CLOSERS.has(word.text)) {
      const depth = awaiting(word.text);
      if (depth < 0) {
        edits.push({ ...word, text: " " });
        continue;
      }
      insert(word.start, closeAbove(depth));
      open.pop();
    } else if (defines && endsOperand(words[at - 1]) && awaiting("in") >= 0) {
      insert(word.start, `${closeAbove(awaiting("in"))} in `);
      open.pop();
    }
    const isGuard = word.text === "if" && endsOperand(words[at - 1]);
    if (defines || (word.text !== "data" && !isGuard && CLOSINGS.has(word.text))) open.push(word.text);
  }
  if (open.length > 0) insert(text.length, `\n${closeAbove(-1)}`);
  return edits;
}

/** Gives up the innermost definition that the slip is in, all but its name; or, outside any, the body after the last. */
function abandoned(text: string, slip: Stretch): Edit[] {
  const words = wordsOf(text);
  const open: number[] = [];
  let bodyStart = 0;
  for (const [at, word] of words.entries()) {
    if (startsDefinition(words, at)) open.push(at);
    const first = word.text === "in" ? open.pop() : undefined;
    if (first === undefined) continue;
    const [opener, ...inside] = words.slice(first, at) as [Word, ...Word[]];
    if (word.end <= slip.start && open.length === 0) bodyStart = word.end;
    if (word.end <= slip.start || opener.start > slip.start) continue;
    const name = inside.find(isName);
    const sign = inside.find((other) => other.text === "=");
    if (opener.text === "data" || !name || (sign && sign.start < name.start))
      return [{ start: opener.start, end: word.end, text: " " }];
    const hasValue = sign && sign.end <= slip.start && text.slice(sign.end, word.start) !== HOLE;
    if (hasValue) return [{ start: sign.end, end: word.start, text: HOLE }];
    return [
      { start: opener.end, end: name.start, text: " " },
      { start: name.end, end: word.start, text: ` =${HOLE}` },
    ];
  }
  return text.slice(bodyStart) === HOLE ? [] : [{ start: bodyStart, end: text.length, text: HOLE }];
}

/** The least edit at the slip after which the text parses, at least to the end of that line. */
function patched(text: string, { start, end }: Stretch): Edit[] | undefined {
  const line = text.slice(0, end).split("\n").length;
  const patches = [
    { start, end: start, text: HOLE },
    { start: end, end, text: HOLE },
    { start, end, text: " " },
    { start, end: start, text: " -> " },
    { start: text.slice(0, start).trimEnd().length - 1, end: start, text: " " },
  ];
  const patch = patches.find((edit) => {
    if (edit.start < 0) return false;
    const tree = treeOf(edited(text, [edit]));
    return !(tree instanceof SecdError) || (tree.diagnostic.place?.line ?? 0) > line + 1;
  });
  return patch && [patch];
}

/** The smallest expression, pattern or type that starts at the slip and covers it. */
function nodeAt(tree: Expression, slip: Stretch): { span: Span; kind?: string } | undefined {
  let found: { readonly span: Span } | undefined;
  const nodes: object[] = [tree];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const { span, ...parts } = node as { readonly span?: Span };
    if (span?.start === slip.start && span.end >= slip.end && span.end <= (found?.span.end ?? span.end))
      found = { ...parts, span };
    for (const part of Object.values<unknown>(parts)) if (part && typeof part === "object") nodes.push(part);
  }
  return found;
}

function kindAt(words: readonly Word[], at: number, isInData: boolean): NameKind | undefined {
  const before = words[at - 1]?.text ?? "";
  if (isInData && /^(data|and)$/.test(before)) return "type";
  if (isInData) return /^[=|]$/.test(before) ? "constructor" : undefined;
  if (!/^(let|rec|and)$/.test(before)) return undefined;
  return words[at + 1]?.text === "=" ? "variable" : "function";
}

const MENDER: Mender = {
  mend(text, slip, isAgain) {
    const tree = treeOf(text);
    if (tree instanceof SecdError) {
      const edits = balanced(text);
      return edits.length > 0 ? edits : (patched(text, slip) ?? abandoned(text, slip));
    }
    const node = isAgain ? undefined : nodeAt(tree, slip);
    if (!node) return abandoned(text, slip);
    const isExpression = node.kind !== undefined && !PATTERN_KINDS.includes(node.kind);
    return [{ start: node.span.start, end: node.span.end, text: isExpression ? HOLE : " _ " }];
  },
  namesIn(text) {
    const words = wordsOf(text);
    let isInData = false;
    return words.flatMap((word, at) => {
      if (startsDefinition(words, at) || word.text === "in") isInData = word.text === "data";
      return isName(word) ? [{ start: word.start, end: word.end, kind: kindAt(words, at, isInData) }] : [];
    });
  },
};

export const READER: Reader = {
  mender: MENDER,
  read: (facts) => facts.attempt(() => readLambda(facts.source, { onWarning: facts.warn, listener: facts })),
};
