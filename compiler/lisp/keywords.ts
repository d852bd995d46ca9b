/** The words that start a form, and the shape of each. */

import { adviceByName, calledHere } from "../../base/wording.js";
import type { Note } from "../../grammar/remedy.js";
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
export const HIDEABLE: ReadonlyMap<string, string> = new Map([
  ["HEAD", "CAR"], ["TAIL", "CDR"], ["+", "ADD"], ["-", "SUB"], ["−", "SUB"], ["–", "SUB"], ["*", "MUL"], ["×", "MUL"],
  ["/", "DIV"], ["=", "EQ"], ["<=", "LEQ"], ["≤", "LEQ"], ["Λ", "LAMBDA"], ["DELAY", "DELAY"], ["FORCE", "FORCE"],
]);

/** The form that `name` starts, if any. As in Henderson's compiler, no variable hides his own keywords. */
export function keywordOf(name: string, isVariable: boolean): string | undefined {
  if (HIDEABLE.has(name)) return isVariable ? undefined : HIDEABLE.get(name);
  return SHAPES.has(name) ? name : undefined;
}

/** Forms of other dialects, and what to do without them. */
export const FOREIGN: ReadonlyMap<string, Note> = adviceByName<Note>({
  OR: "the OR and NONE of non-deterministic LispKit need backtracking; for a Boolean or, write (IF a T b)",
  NONE: "the OR and NONE of non-deterministic LispKit need backtracking",
  "RPLACA RPLACD SET-CAR! SET-CDR!": "values cannot be changed; build a new pair with CONS",
  "SETQ SET!": "variables cannot be changed; bind a new one with LET",
  "PRINT DISPLAY": "the chip has no output; a program's one output is its result",
  READ: "the chip has no input; a program's input is its arguments",
  COND: "write nested IFs",
  "LET*": "write nested LETs",
  AND: "write (IF a b F)",
  NOT: "write (EQ a F)",
  "NULL NULL? NULLP": "write (EQ a NIL)",
  "ZEROP ZERO?": "write (EQ a 0)",
  "EQ? EQV? EQL EQUAL EQUAL? ==": "EQ compares atoms",
  "ATOM? PAIR? CONSP": "ATOM tells an atom from a pair",
  LIST: "write (CONS a (CONS b NIL)), or QUOTE a constant list",
  CADR: "write (CAR (CDR a))",
  CDDR: "write (CDR (CDR a))",
  CAAR: "write (CAR (CAR a))",
  CDAR: "write (CDR (CAR a))",
  "< LT LESSP": "the one comparison of numbers is LEQ; for a < b write (EQ (LEQ b a) F)",
  "> GT GREATERP": "the one comparison of numbers is LEQ; for a > b write (EQ (LEQ a b) F)",
  ">= ≥ GEQ": "write (LEQ b a)",
  "MOD MODULO REMAINDER %": calledHere("REM"),
  "MPY TIMES": calledHere("MUL"),
  PLUS: calledHere("ADD"),
  DIFFERENCE: calledHere("SUB"),
  QUOTIENT: calledHere("DIV"),
  "#T TRUE": calledHere("T"),
  "#F FALSE": calledHere("F"),
  "DEFINE DEFUN": "a program is one expression; bind its functions with LETREC",
});
