/** Runs a moo lexer and a nearley grammar over a source. */
import moo from "moo";
import type nearley from "nearley";
import { grouped, listed, shortened } from "../base/wording.js";
import { refuse, SecdError, UnfinishedError } from "./diagnostic.js";
import { Earley, type Progress, type Terminal } from "./earley.js";
import type { Source } from "./source.js";
import type { Token } from "./token.js";

/** The parser keeps much for each token and more for each open bracket, so these bound its memory. */
const MAX_TOKENS = 1_500_000;
export const MAX_NESTING = 20_000;

/** Gives one word at each call. */
type Lexer = (text: string) => () => moo.Token | undefined;

export interface Syntax {
  readonly rules: nearley.CompiledRules;
  readonly lexer: Lexer;
  /** 1 for each token that opens a level of nesting, and −1 for each that closes one. */
  readonly nesting?: ReadonlyMap<string, number>;
  /** Joins tokens that the grammar would take one by one, to save time. A mistake is found without this. */
  gather?(next: () => Token | undefined): () => Token | undefined;
  /** What to call a rule, or a type of token, that could have come next. */
  readonly names?: Readonly<Record<string, string>>;
  /** Refuses `tokens[at]`, which is missing when the text ended too early, in better words than the default. */
  explain?(tokens: readonly Token[], at: number, expected: string): void;
}

/** Grammars name token types as `%type`, and ask this stand-in whether they exist. `parse` supplies the tokens. */
export const anyTokenType: { has(): boolean } = { has: () => true };

/**
 * `gap` is what may stand between words: space and comments. It is sticky, and is skipped before moo would make a token of it.
 * A run reads one language, so a lexer is made only when it is first needed. Even to write down a pattern with `\p{L}` takes V8 a while.
 */
export function makeLexer(gap: RegExp, rules: () => moo.Rules): Lexer {
  let compiled: moo.Lexer | undefined;
  return (text) => {
    compiled ??= moo.compile({ ...rules(), stray: moo.error });
    const lexer = compiled.reset(text) as moo.Lexer & { index: number };
    return () => {
      for (gap.lastIndex = lexer.index; gap.test(text); ) lexer.index = gap.lastIndex;
      return lexer.next();
    };
  };
}

/** Counting keeps nothing, so it refuses much sooner than collecting the tokens would. */
function checkLength(next: ReturnType<Lexer>, name: string): void {
  for (let count = 1; next(); count++)
    if (count > MAX_TOKENS)
      refuse(`${name} is too long: the limit is ${grouped(MAX_TOKENS)} words and signs`);
}

/** Gives one token at each call, so that a long text's tokens need not all be kept. */
function readerOf({ lexer, nesting }: Syntax, source: Source, end?: number): () => Token | undefined {
  const isLimited = !source.isCompiled;
  const whole = source.text.slice(0, end);
  if (isLimited && whole.length > MAX_TOKENS) checkLength(lexer(whole), source.name);
  const nextWord = lexer(whole);
  let depth = 0;
  return () => {
    const word = nextWord();
    if (!word) return undefined;
    const { type = "", text, value, offset: start } = word;
    if (type === "stray") {
      const [character = ""] = text;
      refuse(`unexpected character ${character}`, { source, start, end: start + character.length });
    }
    const token = { type, text, value, source, start, end: start + text.length };
    if (isLimited) depth += nesting?.get(value) ?? 0;
    if (depth > MAX_NESTING)
      refuse(`this is nested more than ${grouped(MAX_NESTING)} deep`, token, "that is the limit");
    return token;
  };
}

export function tokenize(syntax: Syntax, source: Source, end?: number): Token[] {
  const next = readerOf(syntax, source, end);
  const tokens: Token[] = [];
  for (let token = next(); token; token = next()) tokens.push(token);
  return tokens;
}

function refuseToken(
  syntax: Syntax,
  source: Source,
  tokens: readonly Token[],
  at: number,
  expected: string,
): never {
  if (tokens.length === 0) refuse(`${source.name} is empty`);
  syntax.explain?.(tokens, at, expected);
  const token = tokens[at];
  const end = tokens.at(-1)?.end ?? 0;
  if (!token) refuse(`the text ends too early: expected ${expected}`, { source, start: end, end });
  if (token.text === "\n") refuse(`the line ends too early: expected ${expected}`, token);
  return refuse(`expected ${expected}, but got ${shortened(token.text)}`, token);
}

function phraseFor(wanted: readonly Progress[], { names = {} }: Syntax): string {
  const phrases = wanted.map(({ rule, dot }) => {
    const { literal, type = "" } = rule.symbols[dot] as Terminal;
    const whole = dot === 0 ? names[rule.name] : undefined;
    return whole ?? (literal === undefined ? (names[`%${type}`] ?? `a ${type}`) : `"${literal}"`);
  });
  return listed([...new Set(phrases)].sort().reverse(), "or");
}

function inTurn(tokens: readonly Token[]): () => Token | undefined {
  let taken = 0;
  return () => tokens[taken++];
}

const parsers = new WeakMap<Syntax, Earley>();

/** A text with a mistake is read a second time, to find all that could have come there. */
function parseWith<Tree>(
  syntax: Syntax,
  source: Source,
  next: () => Token | undefined,
  all: () => readonly Token[],
): Tree {
  const parser = parsers.get(syntax) ?? new Earley(syntax.rules);
  parsers.set(syntax, parser);
  const parsed = parser.parse<Tree>(syntax.gather?.(next) ?? next);
  if ("trees" in parsed) {
    if (parsed.trees.length > 1) throw new Error(`the grammar is ambiguous for ${source.name}`);
    return parsed.trees[0] as Tree;
  }
  const tokens = all();
  const { at, wanted } = parser.parse(inTurn(tokens), syntax.gather ? -1 : parsed.at) as typeof parsed;
  try {
    return refuseToken(syntax, source, tokens, at, phraseFor(wanted, syntax));
  } catch (error) {
    const hasRunOut = at > 0 && at === tokens.length;
    throw hasRunOut && error instanceof SecdError ? new UnfinishedError(error.diagnostic) : error;
  }
}

/** Reads the text up to the offset `end`, or all of it. */
export function parse<Tree>(syntax: Syntax, source: Source, end?: number): Tree {
  return parseWith(syntax, source, readerOf(syntax, source, end), () => tokenize(syntax, source, end));
}

export function parseTokens<Tree>(syntax: Syntax, source: Source, tokens: readonly Token[]): Tree {
  return parseWith(syntax, source, inTurn(tokens), () => tokens);
}

/**
 * For left-recursive rules: appending in place keeps a long list linear.
 * No item may be a prefix of another, or nearley would append both.
 */
export function append<Item>(items: Item[], item: Item): Item[] {
  items.push(item);
  return items;
}

export function appendAll<Item>(items: Item[], more: readonly Item[]): Item[] {
  for (const item of more) items.push(item);
  return items;
}
