/**
 * `as` is a good variable, as in `x :: as` and `Pair as bs`. It names a whole pattern only where it could be no variable:
 * after a pattern that can take no more fields.
 */
import type { Constructors } from "./lambda-words.js";
import type { Token } from "./token.js";

/** The top of the text, or the inside of a bracket. */
interface Level {
  /** `head` is the name and parameters of a function, where only brackets hold whole patterns. */
  reading: "expression" | "pattern" | "head" | "type" | "data";
  /** The last run of words and brackets with no sign between them: its first token, and how many follow that. */
  run?: { readonly first: Token; fields: number };
}

const SIDES = /^(in[lr]|IN[LR])$/;

function isOperand({ type, value }: Token): boolean {
  return ["name", "variant", "number"].includes(type) || ["true", "false", "(", "[", "𝟙"].includes(value);
}

function readingAfter({ type, value }: Token, next: Token | undefined, { reading }: Level): Level["reading"] {
  if (reading === "data") return value === "in" ? "expression" : reading;
  if (type === "data") return "data";
  if (value === "let") return next?.type === "name" ? "head" : "pattern";
  if (type === "and" || value === "rec" || value === "\\") return "head";
  if (value === "of" || value === "|" || (value === "::" && reading === "head")) return "pattern";
  if (value === ":") return "type";
  const endsPattern = type === "guard" || (value === "->" && reading !== "type");
  return endsPattern || value === "=" || value === "." ? "expression" : reading;
}

/** A constructor whose fields are not known may take any number. */
function isFull({ run }: Level, constructors: Constructors): boolean {
  if (!run) return false;
  const { type, value } = run.first;
  const arity = type === "variant" ? constructors.get(value) : Number(SIDES.test(value));
  return arity !== undefined && run.fields >= arity;
}

/** Gives each `as` that names a pattern its own type of token. `constructors` gains the fields of those that are declared here. */
export function settleAliases(tokens: readonly Token[], constructors: Constructors): Token[] {
  const outer: Level[] = [];
  let level: Level = { reading: "expression" };
  return tokens.map((token, at) => {
    const { value } = token;
    const { reading, run } = level;
    if (value === "as" && reading === "pattern" && isFull(level, constructors))
      return { ...token, type: "as" };
    if (value === ")" || value === "]") level = outer.pop() ?? level;
    else if (!isOperand(token)) {
      if (reading === "data" && value !== "=" && run?.first.type === "variant")
        constructors.set(run.first.value, run.fields);
      level = { reading: readingAfter(token, tokens[at + 1], level) };
    } else if (run) run.fields++;
    else level.run = { first: token, fields: 0 };
    if (value === "(" || value === "[") {
      outer.push(level);
      level = { reading: reading === "head" ? "pattern" : reading === "data" ? "type" : reading };
    }
    return token;
  });
}
