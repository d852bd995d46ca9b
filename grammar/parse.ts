/** Runs a moo lexer and a nearley grammar over a source. */
import moo from "moo";
import nearley from "nearley";
import { refuse } from "./diagnostic.js";
import type { Source } from "./source.js";
import type { Token } from "./token.js";
import { grouped, listed, shortened } from "./wording.js";

/** The parser keeps much for each token and more for each open bracket, so these bound its memory. */
const MAX_TOKENS = 1_500_000;
export const MAX_NESTING = 20_000;

type Lexer = (text: string) => moo.Lexer;

export interface Syntax {
  readonly rules: nearley.CompiledRules;
  /** Tokens of the types `space` and `comment` are dropped. */
  readonly lexer: Lexer;
  /** 1 for each token that opens a level of nesting, and −1 for each that closes one. */
  readonly nesting?: ReadonlyMap<string, number>;
  /** What to call a rule, or a type of token, that could have come next. */
  readonly names?: Readonly<Record<string, string>>;
  /** Refuses `tokens[at]`, which is missing when the text ended too early, in better words than the default. */
  explain?(tokens: readonly Token[], at: number, expected: string): void;
}

/** Grammars name token types as `%type`, and ask this stand-in whether they exist. `parse` supplies the tokens. */
export const anyTokenType: { has(): boolean } = { has: () => true };

/** A run reads one language, so a lexer is compiled only when it is first needed. */
export function makeLexer(rules: moo.Rules): Lexer {
  let lexer: moo.Lexer | undefined;
  return (text) => {
    lexer ??= moo.compile({ ...rules, stray: moo.error });
    return lexer.reset(text);
  };
}

/** Counting keeps nothing, so it refuses much sooner than collecting the tokens would. */
function checkLength(lexer: moo.Lexer, name: string): void {
  let count = 0;
  for (let token = lexer.next(); token; token = lexer.next()) {
    if (token.type !== "space" && token.type !== "comment" && ++count > MAX_TOKENS)
      refuse(`${name} is too long: the limit is ${grouped(MAX_TOKENS)} words and signs`);
  }
}

export function tokenize({ lexer, nesting }: Syntax, source: Source, end?: number): Token[] {
  const [tokens, isLimited, whole] = [[] as Token[], !source.isCompiled, source.text.slice(0, end)];
  if (isLimited && whole.length > MAX_TOKENS) checkLength(lexer(whole), source.name);
  let depth = 0;
  for (const { type = "", text, value, offset: start } of lexer(whole)) {
    if (type === "stray") {
      const [character = ""] = text;
      refuse(`unexpected character ${character}`, { source, start, end: start + character.length });
    }
    if (type === "space" || type === "comment") continue;
    const token = { type, text, value, source, start, end: start + text.length };
    depth += nesting?.get(value) ?? 0;
    if (depth > MAX_NESTING && isLimited)
      refuse(`this is nested more than ${grouped(MAX_NESTING)} deep`, token, "that is the limit");
    tokens.push(token);
  }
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
  const [token, end] = [tokens[at], tokens.at(-1)?.end ?? 0];
  if (!token) refuse(`the text ends too early: expected ${expected}`, { source, start: end, end });
  if (token.text === "\n") refuse(`the line ends too early: expected ${expected}`, token);
  return refuse(`expected ${expected}, but got ${shortened(token.text)}`, token);
}

/** A rule that the parser is part of the way through, and that wants a token next. */
interface Scannable {
  readonly rule: { readonly name: string; readonly symbols: readonly { literal?: string; type?: string }[] };
  readonly dot: number;
}

class QuietParser extends nearley.Parser {
  declare readonly table: readonly { readonly scannable: readonly Scannable[] }[];

  /** nearley's own report can take exponential time, and is never shown. */
  reportError(): string {
    return "";
  }

  /** What could have come where it stopped. */
  expected({ names = {} }: Syntax): string {
    const phrases = (this.table[this.current]?.scannable ?? []).map(({ rule, dot }) => {
      const { literal, type = "" } = rule.symbols[dot] ?? {};
      const whole = dot === 0 ? names[rule.name] : undefined;
      return whole ?? (literal === undefined ? (names[`%${type}`] ?? `a ${type}`) : `"${literal}"`);
    });
    return listed([...new Set(phrases)].sort().reverse(), "or");
  }
}

/** Reads the text up to the offset `end`, or all of it. */
export function parse<Tree>(syntax: Syntax, source: Source, end?: number): Tree {
  return parseTokens(syntax, source, tokenize(syntax, source, end));
}

export function parseTokens<Tree>(syntax: Syntax, source: Source, tokens: readonly Token[]): Tree {
  let taken = 0;
  const lexer: nearley.Lexer = {
    next: () => {
      const token = tokens[taken++];
      // nearley matches literals against `text`.
      return token && token.text !== token.value ? { ...token, text: token.value } : token;
    },
    reset: () => {},
    save: () => ({}),
    formatError: () => "",
  };
  const parser = new QuietParser(nearley.Grammar.fromCompiled(syntax.rules), { lexer });
  const refuseAt = (at: number): never => refuseToken(syntax, source, tokens, at, parser.expected(syntax));
  try {
    parser.feed("");
  } catch (error) {
    if (error instanceof Error && "token" in error) refuseAt(taken - 1);
    throw error;
  }
  const trees: Tree[] = parser.results;
  if (trees.length > 1) throw new Error(`the grammar is ambiguous for ${source.name}`);
  return trees[0] ?? refuseAt(tokens.length);
}

/**
 * For left-recursive rules: appending in place keeps a long list linear.
 * No item may be a prefix of another, or nearley would append both.
 */
export function append<Item>(items: Item[], item: Item): Item[] {
  items.push(item);
  return items;
}
