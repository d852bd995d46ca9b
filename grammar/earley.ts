/**
 * nearley, spared two kinds of work. By itself it predicts every rule that could come next, where one token of lookahead
 * rules out most. And it keeps how it came to each result, which for a long list is all that it has done.
 */
import nearley from "nearley";
import type { Token } from "./token.js";

export interface Terminal {
  readonly literal?: string;
  readonly type?: string;
}

interface Rule {
  readonly name: string;
  readonly symbols: readonly (string | Terminal)[];
}

/** A rule that the parser is part of the way through. */
export interface Progress {
  readonly rule: Rule;
  readonly dot: number;
  readonly isComplete: boolean;
  left?: Progress;
}

interface Column {
  readonly states: readonly Progress[];
  readonly scannable: readonly Progress[];
}

type RulesByName = Record<string, Rule[]>;

const NO_STATE: nearley.LexerState = {};

class QuietParser extends nearley.Parser {
  declare readonly table: (Column | undefined)[];

  /** nearley's own report can take exponential time, and is never shown. */
  reportError(): string {
    return "";
  }

  /** It would hide what the lexer throws in an error of its own. */
  reportLexerError(error: unknown): never {
    throw error;
  }
}

/** The names of the rules for which `holds` does, given the names found so far. */
function closure(
  rules: readonly Rule[],
  holds: (rule: Rule, found: ReadonlySet<unknown>) => boolean,
): ReadonlySet<unknown> {
  const found = new Set<string>();
  for (let size = -1; size < found.size; ) {
    size = found.size;
    for (const rule of rules) if (holds(rule, found)) found.add(rule.name);
  }
  return found;
}

/** `wanted` is what could have come in place of the token at `at`. */
export type Parsed<Tree> =
  { readonly trees: readonly Tree[] } | { readonly at: number; readonly wanted: readonly Progress[] };

export class Earley {
  readonly #grammar: nearley.Grammar;
  readonly #all: RulesByName;
  readonly #nullable: ReadonlySet<unknown>;
  readonly #literals: ReadonlySet<unknown>;
  /** By the next token's type, or by its value if a rule names that. */
  readonly #predictions = new Map<string, Map<string, RulesByName>>();

  constructor(compiled: nearley.CompiledRules) {
    this.#grammar = nearley.Grammar.fromCompiled(compiled);
    const { rules, byName } = this.#grammar;
    this.#all = byName;
    this.#nullable = closure(rules, ({ symbols }, found) => symbols.every((symbol) => found.has(symbol)));
    this.#literals = new Set(rules.flatMap(({ symbols }) => symbols.map((symbol) => symbol.literal)));
  }

  /** `wanted` is whole only if the parse fails at `unfiltered`. */
  parse<Tree>(next: () => Token | undefined, unfiltered = -1): Parsed<Tree> {
    const grammar: Omit<nearley.Grammar, "byName"> & { byName: RulesByName } = this.#grammar;
    let ahead = undefined as Token | undefined;
    let taken = -1;
    const lookAhead = (): void => {
      ahead = next();
      grammar.byName = ++taken === unfiltered || !ahead ? this.#all : this.#predictionsFor(ahead);
    };
    const lexer: nearley.Lexer = {
      next: () => {
        const token = ahead;
        for (const state of parser.table[taken]?.states ?? []) if (state.isComplete) state.left = undefined;
        if (taken > 0) parser.table[taken - 1] = undefined;
        if (token) lookAhead();
        // nearley matches literals against `text`.
        return token && token.text !== token.value ? { ...token, text: token.value } : token;
      },
      reset: () => {},
      save: () => NO_STATE,
      formatError: () => "",
    };
    lookAhead();
    const parser = new QuietParser(this.#grammar, { lexer, keepHistory: true });
    try {
      parser.feed("");
    } catch (error) {
      if (!(error instanceof Error && "token" in error)) throw error;
    }
    const trees: Tree[] = parser.results ?? [];
    return trees.length > 0
      ? { trees }
      : { at: parser.current, wanted: parser.table[parser.current]?.scannable ?? [] };
  }

  #predictionsFor({ type, value }: Token): RulesByName {
    const literal = this.#literals.has(value) ? value : "";
    const known = this.#predictions.get(type)?.get(literal);
    if (known) return known;
    const opens = ({ symbols }: Rule, found: ReadonlySet<unknown>): boolean => {
      const last = symbols.findIndex((symbol) => !this.#nullable.has(symbol));
      return symbols
        .slice(0, last < 0 ? undefined : last + 1)
        .some((symbol) =>
          typeof symbol === "string" ? found.has(symbol) : symbol.type === type || symbol.literal === literal,
        );
    };
    const openers = closure(this.#grammar.rules, opens);
    const isPossible = (rule: Rule): boolean =>
      opens(rule, openers) || rule.symbols.every((symbol) => this.#nullable.has(symbol));
    const made = Object.fromEntries(
      Object.entries(this.#all).map(([name, rules]) => [name, rules.filter(isPossible)]),
    );
    this.#predictions.set(type, (this.#predictions.get(type) ?? new Map()).set(literal, made));
    return made;
  }
}
