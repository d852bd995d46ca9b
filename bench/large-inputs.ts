/** Programs that are long, deep or explosive, for the benchmarks and for the tests of the limits. */

export interface Input {
  readonly name: string;
  /** The ending of its file. */
  readonly ending: "secd" | "lisp" | "lam" | "mc";
  readonly text: string;
}

export interface Runnable extends Input {
  readonly result: string;
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at);
const lines = (count: number, line: (at: number) => string): string => upTo(count).map(line).join("\n");
const nested = (depth: number, open: string, inner: string, close: string): string =>
  open.repeat(depth) + inner + close.repeat(depth);

/** A program of about this many bytes in each language, with many small definitions. */
export function longPrograms(bytes: number): Runnable[] {
  const count = Math.ceil(bytes / 50);
  const padded = (line: (at: number) => string): string => lines(count, (at) => line(at).padEnd(49));
  const last = count - 1;
  const result = String(count);
  return [
    {
      name: "classic",
      ending: "secd",
      result,
      text: `LDC 0\n${padded((at) => `LDC ${at} ATOM SEL (LDC 1 JOIN) (LDC 0 JOIN) ADD`)}`,
    },
    {
      name: "typed",
      ending: "secd",
      result,
      text: `.typed ldc 0\n${padded(() => "ldf (ld 0, ldc 1, add, rtn), flp, ap, lett, ld 0")}`,
    },
    {
      name: "LispKit",
      ending: "lisp",
      result,
      text: `(LETREC (F${last} 1)\n${padded((at) => `(F${at} LAMBDA (X) (IF (ATOM X) (ADD X ${at}) X))`)})`,
    },
    {
      name: "lambda",
      ending: "lam",
      result,
      text: `${padded((at) => `let f${at} x = if x < 0 then x else x + ${at} in`)} f${last} 1`,
    },
  ];
}

export function deepPrograms(depth: number): Runnable[] {
  const result = String(depth);
  const list = nested(depth, "(", "A", ")");
  return [
    {
      name: "classic code",
      ending: "secd",
      result,
      text: nested(depth, "NIL LDF (", "LDC 0", " LDC 1 ADD RTN) AP"),
    },
    { name: "classic data", ending: "secd", result: list, text: `LDC ${list}` },
    {
      name: "definitions",
      ending: "secd",
      result,
      text: `.def D0 (LDC 0)\n${lines(depth, (at) => `.def D${at + 1} (D${at} LDC 1 ADD)`)}\nD${depth}`,
    },
    {
      name: "typed code",
      ending: "secd",
      result,
      text: `.typed ${nested(depth, "ldf (", "ldc 0", ", ldc 1, add), unit, ap")}`,
    },
    { name: "LispKit forms", ending: "lisp", result, text: nested(depth, "(ADD 1 ", "0", ")") },
    {
      name: "LispKit scopes",
      ending: "lisp",
      result,
      text: `(let ((x 0)) ${nested(depth, "(let ((x (+ x 1))) ", "x", ")")})`,
    },
    {
      name: "LispKit recipes",
      ending: "lisp",
      result: "7",
      text: `(FORCE ${nested(depth, "(DELAY ", "7", ")")})`,
    },
    { name: "lambda terms", ending: "lam", result, text: nested(depth, "(1 + ", "0", ")") },
    {
      name: "lambda scopes",
      ending: "lam",
      result,
      text: `let x = 0 in ${nested(depth, "(\\x. ", "x", ") (x + 1)")}`,
    },
    {
      name: "lambda types",
      ending: "lam",
      result: nested(depth, "[", "1", "]"),
      text: nested(depth, "[", "1", "]"),
    },
    {
      name: "lambda functions",
      ending: "lam",
      result: "0",
      text: `(${"\\x. ".repeat(depth)}x)${" 0".repeat(depth)}`,
    },
  ];
}

export function widePrograms(count: number): Runnable[] {
  const items = upTo(count).map((at) => at % 10);
  const spaced = `(${items.join(" ")})`;
  const bracketed = `[${items.join(", ")}]`;
  return [
    { name: "a classic list", ending: "secd", result: spaced, text: `LDC ${spaced}` },
    { name: "a typed list", ending: "secd", result: bracketed, text: `.typed loadList ${spaced}` },
    { name: "a LispKit list", ending: "lisp", result: spaced, text: `'${spaced}` },
    { name: "LispKit operands", ending: "lisp", result: "1", text: `((LAMBDA (A B) B) ${items.join(" ")})` },
    { name: "a lambda list", ending: "lam", result: bracketed, text: bracketed },
  ];
}

/** Each is small, or just past a limit, and must be refused quickly. */
export function explosivePrograms(): Input[] {
  const doubling = (first: string, separator: string): string =>
    `.def D0 (${first})\n${lines(60, (at) => `.def D${at + 1} (D${at}${separator}D${at})`)}\nD60`;
  const pairs = (body: (at: number) => string): string =>
    lines(40, (at) => `let f${at + 1} = ${body(at)} in`);
  return [
    { name: "a definition of itself", ending: "secd", text: ".def A (B)\n.def B (LDF A)\nA" },
    { name: "definitions that double", ending: "secd", text: doubling("LDC 1", " ") },
    { name: "empty definitions that double", ending: "secd", text: doubling("", " ") },
    { name: "typed definitions that double", ending: "secd", text: `.typed\n${doubling("ldc 1", ", ")}` },
    {
      name: "a type that doubles",
      ending: "lam",
      text: `let f0 = 1 in\n${pairs((at) => `(f${at}, f${at})`)} f40`,
    },
    {
      name: "a type that squares",
      ending: "lam",
      text: `let f0 = \\x. (x, x) in\n${pairs((at) => `\\x. f${at} (f${at} x)`)} f40`,
    },
    {
      name: "a typed stack that doubles",
      ending: "secd",
      text: `.typed nil ${"lett, ld 0, ld 0, pair, ".repeat(60)}`,
    },
    { name: "parentheses never closed", ending: "lisp", text: "(".repeat(2 ** 20) },
    { name: "brackets never closed", ending: "lam", text: "[".repeat(2 ** 20) },
    { name: "assembly past the size limit", ending: "secd", text: "LDC 1 ".repeat(2 ** 22) },
    { name: "lambda past the size limit", ending: "lam", text: "1 + ".repeat(2 ** 22) },
    { name: "a microprogram past the size limit", ending: "mc", text: "nop\n".repeat(2 ** 18) },
  ];
}
