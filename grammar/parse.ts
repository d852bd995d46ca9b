/** Runs a moo lexer and a nearley grammar over a source. */
import moo from "moo";
import nearley from "nearley";
import { refuse } from "./diagnostic.js";
import type { Source } from "./source.js";
import type { Token } from "./token.js";
import { grouped, shortened } from "./wording.js";

/** The parser keeps much for each token and more for each open bracket, so these bound its memory. */
const MAX_TOKENS = 1_500_000;
export const MAX_NESTING = 20_000;

export interface Syntax {
  readonly rules: nearley.CompiledRules;
  /** Tokens of the types `space` and `comment` are dropped. */
  readonly lexer: moo.Lexer;
  /** 1 for each token that opens a level of nesting, and −1 for each that closes one. */
  readonly nesting?: ReadonlyMap<string, number>;
  /** Refuses `tokens[at]`, which is missing when the text ended too early, in better words than the default. */
  explain?(tokens: readonly Token[], at: number): void;
}

/** Grammars name token types as `%type`, and ask this stand-in whether they exist. `parse` supplies the tokens. */
export const anyTokenType: { has(): boolean } = { has: () => true };

export function makeLexer(rules: moo.Rules): moo.Lexer {
  return moo.compile({ ...rules, stray: moo.error });
}

/** Counting keeps nothing, so it refuses much sooner than collecting the tokens would. */
function checkLength(lexer: moo.Lexer, { name, text }: Source): void {
  let count = 0;
  lexer.reset(text);
  for (let token = lexer.next(); token; token = lexer.next()) {
    if (token.type !== "space" && token.type !== "comment" && ++count > MAX_TOKENS)
      refuse(`${name} is too long: the limit is ${grouped(MAX_TOKENS)} words and signs`);
  }
}

export function tokenize({ lexer, nesting }: Syntax, source: Source): Token[] {
  const [tokens, isLimited] = [[] as Token[], !source.isCompiled];
  if (isLimited && source.text.length > MAX_TOKENS) checkLength(lexer, source);
  let depth = 0;
  for (const { type = "", text, value, offset: start } of lexer.reset(source.text)) {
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

function refuseToken(syntax: Syntax, source: Source, tokens: readonly Token[], at: number): never {
  if (tokens.length === 0) refuse(`${source.name} is empty`);
  syntax.explain?.(tokens, at);
  const token = tokens[at];
  if (token)
    refuse(token.text === "\n" ? "the line ends too early" : `unexpected ${shortened(token.text)}`, token);
  const end = tokens.at(-1)?.end ?? 0;
  return refuse("the text ends too early", { source, start: end, end });
}

/** nearley's own report can take exponential time, and is never shown. */
class QuietParser extends nearley.Parser {
  reportError(): string {
    return "";
  }
}

export function parse<Tree>(syntax: Syntax, source: Source): Tree {
  const tokens = tokenize(syntax, source);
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
  try {
    parser.feed("");
  } catch (error) {
    if (error instanceof Error && "token" in error) refuseToken(syntax, source, tokens, taken - 1);
    throw error;
  }
  const trees: Tree[] = parser.results;
  if (trees.length > 1) throw new Error(`the grammar is ambiguous for ${source.name}`);
  return trees[0] ?? refuseToken(syntax, source, tokens, tokens.length);
}

/**
 * For left-recursive rules: appending in place keeps a long list linear.
 * No item may be a prefix of another, or nearley would append both.
 */
export function append<Item>(items: Item[], item: Item): Item[] {
  items.push(item);
  return items;
}
