/**
 * Words and signs whose meaning depends on where they stand. `data`, `and` and capitalised names are good variables,
 * and a dot or a comma has another use, so each is given its own type of token only where that use cannot be meant.
 */
import type { Token } from "./token.js";
import { isCapitalised } from "./type-syntax.js";

/** Each constructor, and how many fields it has, where that is known. */
export type Constructors = Map<string, number | undefined>;

/** Where the `=` is that ends a head, if one starts at `from`. */
function endOfHead(tokens: readonly Token[], from: number): number | undefined {
  let depth = 0;
  for (let at = from, token = tokens[at]; token; token = tokens[++at]) {
    depth += Number("([".includes(token.value)) - Number(")]".includes(token.value));
    // In brackets it joins the alternatives of a parameter.
    if (token.value === "|" && depth > 0) continue;
    if (token.value === "=") return at > from ? at : undefined;
    const isKeyword = token.type === "keyword" && token.value !== "true" && token.value !== "false";
    if (isKeyword || /^(and|data|\||\\)$/.test(token.value)) return undefined;
  }
  return undefined;
}

function isSaadArm([side, variable, arrow]: readonly Token[]): boolean {
  return /^in[lr]$/i.test(side?.text ?? "") && variable?.type === "name" && arrow?.value === "->";
}

/** `constructors` has those that are known, and gains those that are declared here. */
export function settleWords(tokens: readonly Token[], constructors: Constructors): Token[] {
  const settled: Token[] = [];
  /** What is being read, if not an expression; and for parameters, how deep in parentheses. */
  let within: "head" | "parameters" | "annotation" | "data" | undefined;
  let depth: number = 0;
  for (let at = 0, token = tokens[0]; token; token = tokens[++at]) {
    const { value } = token;
    const next = tokens[at + 1];
    const before = settled.at(-1)?.value;
    let { type } = token;
    const startsHead =
      type === "name" &&
      /^(and|data)$/.test(value) &&
      next?.type === "name" &&
      endOfHead(tokens, at + 1) !== undefined;
    if (within === "data") {
      if (value === "in") within = undefined;
      else if (value === "and" && startsHead) type = "and";
      else if ((before === "=" || before === "|") && isCapitalised(value))
        constructors.set(value, constructors.get(value));
    } else if (within === "head") within = value === "=" ? undefined : within;
    else if (within) {
      depth += Number(value === "(") - Number(value === ")");
      if (depth === 0 && value === ":") within = "annotation";
      if (value === "." || (value === "->" && depth === 0 && within === "parameters")) within = undefined;
    } else if (value === "let") within = "head";
    else if (value === "\\" || value === "rec") [within, depth] = ["parameters", 0];
    else if (startsHead) [type, within] = value === "and" ? ["and", "head"] : ["data", "data"];
    else if (value === "." && (next?.text === "1" || next?.text === "2")) {
      const text = `.${next.text}`;
      settled.push({ ...token, type: "projection", text, value: text, end: next.end });
      at++;
      continue;
    } else if (value === "," && isSaadArm(tokens.slice(at + 1, at + 4))) {
      settled.push({ ...token, value: "|" });
      continue;
    }
    if (type === "name" && constructors.has(value)) type = "variant";
    settled.push(type === token.type ? token : { ...token, type });
  }
  return settled;
}
