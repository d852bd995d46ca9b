/** The words that start a form, and the shape of each. */
import { BINARY, UNARY } from "./form.js";

/** How each form is written. Every word after the first is one operand, except in LET and LETREC. */
export const SHAPES: ReadonlyMap<string, string> = new Map([
  ["QUOTE", "(QUOTE value)"],
  ["IF", "(IF test then else)"],
  ["LAMBDA", "(LAMBDA (name…) body)"],
  ["LET", "(LET body (name . expression)…)"],
  ["LETREC", "(LETREC body (name . expression)…)"],
  ["DELAY", "(DELAY expression)"],
  ...UNARY.map((name): [string, string] => [name, `(${name} a)`]),
  ...BINARY.map((name): [string, string] => [name, `(${name} a b)`]),
]);

/** Other spellings, and the later additions to the language. A variable of the same name hides these. */
// biome-ignore format: a table
const HIDEABLE: ReadonlyMap<string, string> = new Map([
  ["HEAD", "CAR"], ["TAIL", "CDR"], ["+", "ADD"], ["-", "SUB"], ["−", "SUB"], ["–", "SUB"], ["*", "MUL"], ["×", "MUL"],
  ["/", "DIV"], ["=", "EQ"], ["<=", "LEQ"], ["≤", "LEQ"], ["Λ", "LAMBDA"], ["DELAY", "DELAY"], ["FORCE", "FORCE"],
]);

/** The form that `name` starts, if any. As in Henderson's compiler, no variable hides his own keywords. */
export function keywordOf(name: string, isVariable: boolean): string | undefined {
  if (HIDEABLE.has(name)) return isVariable ? undefined : HIDEABLE.get(name);
  return SHAPES.has(name) ? name : undefined;
}

/** Forms of other dialects, and what to do without them. */
export const FOREIGN: ReadonlyMap<string, string> = new Map([
  [
    "OR",
    "the OR and NONE of non-deterministic LispKit need backtracking; for a Boolean or, write (IF a T b)",
  ],
  ["NONE", "the OR and NONE of non-deterministic LispKit need backtracking"],
  ["RPLACA", "values cannot be changed; build a new pair with CONS"],
  ["RPLACD", "values cannot be changed; build a new pair with CONS"],
  ["SETQ", "variables cannot be changed; bind a new one with LET"],
  ["PRINT", "the chip has no output; a program's one output is its result"],
  ["READ", "the chip has no input; a program's input is its arguments"],
  ["COND", "write nested IFs"],
  ["AND", "write (IF a b F)"],
  ["DEFINE", "a program is one expression; bind its functions with LETREC"],
  ["DEFUN", "a program is one expression; bind its functions with LETREC"],
]);
