/** Core terms as text: in the language's own syntax, or with De Bruijn indices in place of names. */
import { NEGATION_PRECEDENCE, OPERATOR_LEVELS, precedenceOf } from "../../grammar/lambda-tree.js";
import { cutAt, MAX_PRINTED_LENGTH } from "../../values/print.js";
import { printTyped } from "../../values/typed-value.js";
import { OPERATORS, type Term } from "./term.js";

/** A part, and the precedence below which it needs parentheses. */
type Piece = string | readonly [Term, number];

const LOOSEST = 0;
const APPLICATION: number = NEGATION_PRECEDENCE + 1;
const ATOM: number = APPLICATION + 1;

const SIGNS: ReadonlyMap<string, string> = new Map(
  Object.entries(OPERATORS).map(([sign, name]) => [name, sign]),
);

function binaryLayout(operator: string, [left, right]: readonly [Term, Term]): [number, ...Piece[]] {
  if (operator === "pair") return [ATOM, "(", [left, LOOSEST], ", ", [right, LOOSEST], ")"];
  const sign = SIGNS.get(operator) ?? operator;
  const precedence = precedenceOf(sign);
  const side = (which: string): number =>
    OPERATOR_LEVELS[precedence - 1]?.groups === which ? precedence : precedence + 1;
  return [precedence, [left, side("left")], ` ${sign} `, [right, side("right")]];
}

/** The term's own precedence, and then its pieces. */
function layout(term: Term, named: boolean): [number, ...Piece[]] {
  const loose = (at: number): Piece => [term.parts[at] ?? term, LOOSEST];
  const name = (text: string): string => (named ? text : "");
  switch (term.kind) {
    case "variable":
      return [ATOM, named ? term.name : String(term.index)];
    case "literal":
      return [Number(term.value) < 0 ? NEGATION_PRECEDENCE : ATOM, printTyped(term.value).text];
    case "lambda":
      if (!named) return [LOOSEST, term.self === undefined ? "λ " : "μ λ ", loose(0)];
      if (term.self === undefined) return [LOOSEST, `\\${term.name}. `, loose(0)];
      return [LOOSEST, `rec ${term.self} ${term.name}. `, loose(0)];
    case "apply":
      return [APPLICATION, [term.parts[0], APPLICATION], " ", [term.parts[1], ATOM]];
    case "let": {
      const [bound] = term.parts;
      const isRecursive = named && bound.kind === "lambda" && bound.self === term.name;
      const head: Piece[] = isRecursive
        ? [`let rec ${term.name} ${bound.name} = `, [bound.parts[0], LOOSEST]]
        : [`let ${name(`${term.name} = `)}`, loose(0)];
      return [LOOSEST, ...head, " in ", loose(1)];
    }
    case "if":
      return [LOOSEST, "if ", loose(0), " then ", loose(1), " else ", loose(2)];
    case "case": {
      const [left, right] = term.names.map((bound) => name(`${bound} `));
      return [LOOSEST, "case ", loose(0), ` of inl ${left}-> `, loose(1), ` | inr ${right}-> `, loose(2)];
    }
    case "fail":
      return [ATOM, "⊥"];
    case "construct":
      return [
        term.parts.length > 0 ? APPLICATION : ATOM,
        term.variant.name,
        ...term.parts.flatMap((part): Piece[] => [" ", [part, ATOM]]),
      ];
    case "match": {
      const arms = term.parts.slice(1).flatMap((body, at): Piece[] => {
        const pattern = [term.variants[at]?.name ?? "_", ...(named ? (term.names[at] ?? []) : [])];
        return [` ${at > 0 ? "|" : "of"} ${pattern.join(" ")} -> `, [body, LOOSEST]];
      });
      // Without the parentheses it would take the arms of a case around it.
      return [ATOM, "(case ", loose(0), ...arms, ")"];
    }
    case "unary":
      return [APPLICATION, `${term.operator} `, [term.parts[0], ATOM]];
    case "binary":
      return binaryLayout(term.operator, term.parts);
  }
}

export function printTerm(
  root: Term,
  notation: "names" | "indices",
  limit: number = MAX_PRINTED_LENGTH,
): string {
  let text = "";
  const work: Piece[] = [[root, LOOSEST]];
  for (let next = work.pop(); next !== undefined && text.length <= limit; next = work.pop()) {
    if (typeof next === "string") {
      text += next;
      continue;
    }
    const [precedence, ...pieces] = layout(next[0], notation === "names");
    work.push(...(precedence < next[1] ? ["(", ...pieces, ")"] : pieces).reverse());
  }
  return cutAt(text, limit).text;
}
