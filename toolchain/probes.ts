/** Short programs that between them take every path through each instruction that does not fault, by opcode. */

const applied = (body: string): string => `LDC (5 (A B) 7) LDF (${body} RTN) AP`;
const typed = (...texts: string[]): string[] => texts.map((text) => `.typed ${text}`);
const called = (...bodies: string[]): string[] => typed(...bodies.map((body) => `ldf (${body}), ldc 4, ap`));
const binary = (name: string): string[] =>
  ["-7 LDC 2", "2 LDC 2", "9 LDC -4"].map((pair) => `LDC ${pair} ${name}`);
const typedBinary = (name: string): string[] => binary(name).map((text) => `.typed ${text}`);
const selecting = (code: string): string[] =>
  ["T", "F", "1", "(NIL . T)"].map((test) => code.replace("?", `LDC ${test}`));

const RECURSION = `DUM NIL LDF (LD (0 . 0) ATOM SEL (LDC END JOIN) (NIL LD (0 . 0) CDR CONS LD (1 . 0) AP JOIN) RTN) CONS
  LDF (LDC ((A B)) LD (0 . 0) AP RTN) RAP`;
const FORCED_TWICE = (value: string): string =>
  `NIL LDE (${value} UPD) CONS LDF (LD (0 . 0) AP0 LD (0 . 0) AP0 CONS RTN) AP`;

export const PROBES: ReadonlyMap<number, readonly string[]> = new Map([
  [
    1,
    [applied("LD (0 . 0)"), applied("LD (0 . 2)"), applied("NIL LDF (NIL LDF (LD (2 . 1) RTN) AP RTN) AP")],
  ],
  [2, ["LDC 1", "LDC (A . B)"]],
  [3, [applied("LDF (RTN)")]],
  [4, [`LDC UNDER ${applied("LD (0 . 1)")} CONS`]],
  [5, [applied("LDC (1) LDF (LDC 1 LDC 2 RTN) AP LD (0 . 0) CONS")]],
  [6, ["DUM LDF (RTN)"]],
  [7, [RECURSION]],
  [8, selecting("? SEL (LDC YES JOIN) (LDC NO JOIN)")],
  [9, ["LDC T SEL (LDC F SEL (LDC 1 JOIN) (LDC 2 JOIN) JOIN) (LDC 3 JOIN) CONS"]],
  [10, ["LDC ((A) . B) CAR CONS"]],
  [11, ["LDC ((A) . B) CDR CONS"]],
  [12, ["LDC 1 ATOM", "LDC A ATOM", "LDC (A) ATOM CONS"]],
  [13, ["LDC 1 LDC 2 CONS LDC 3 CONS"]],
  [14, ["LDC A LDC A EQ", "LDC 1 LDC T EQ", "LDC (A) LDC (B) EQ CONS", "LDC 1 LDC 2 ADD LDC 3 EQ"]],
  ...["ADD", "SUB", "MUL", "DIV", "REM", "LEQ"].map((name, at): [number, string[]] => [
    15 + at,
    binary(name).map((text) => `${text} CONS`),
  ]),
  [21, ["STOP"]],
  [22, ["LDE (LDC 1 UPD) ATOM"]],
  [23, ["NIL", "LDC (A)", "LDE (LDC 3 UPD)"].map(FORCED_TWICE)],
  [24, ["LDC 1 AP0", "LDE (LDC T UPD) AP0 SEL (LDC 1 JOIN) (LDC 2 JOIN)"]],
  [64, called("ld 0", "ldc 1, lett, ldc 2, lett, ld 2")],
  [
    65,
    called(
      "ld 0, ldc 0, eq?, if (ldc 9) (ldr 0, ldc 0, ap)",
      "ld 0, ldc 0, eq?, if (ldc 9) (ldf (ldr 1, ldc 0, ap), unit, ap)",
    ),
  ],
  [66, typed("ldf (ld 0)")],
  [67, called("ldc 1, ldf (ld 0), ld 0, ap, add")],
  [68, called("ldc 1, ldf (ld 0), ld 0, rap, ldc 2, add")],
  [69, called("ldf (ld 0, ld 1, sub), ldc 1, rap")],
  [70, called("ldc 1, ld 0, rtn, ldc 2, add")],
  [71, selecting(applied("? TSEL (LDC YES RTN) (LDC NO RTN)"))],
  [72, typed(...["inl", "inr"].map((side) => `ldc 3, ${side}, case (ldc 1, add) (ldc 2, mul), ldc 0, add`))],
  [73, called(...["inl", "inr"].map((side) => `ld 0, ${side}, case (ldc 1, add) (ldc 2, mul)`))],
  [74, typed("ldc 1, lett, ld 0")],
  [75, typed("ldc 1, lett, ldc 2, lett, unlet, ld 0")],
  [76, typed("unit")],
  [77, typed("nil")],
  [78, typed("loadList (1 2), head")],
  [79, typed("loadList (1 2), tail")],
  [80, typed("ldc 1, ldc true, pair")],
  [81, typed("ldc 1, inl")],
  [82, typed("ldc 1, inr")],
  [83, typed("ldc 1, ldc 2, flp, pair")],
  ...["sub", "div", "rem"].map((name, at): [number, string[]] => [84 + at, typedBinary(name)]),
  [
    87,
    typed(
      ...["(1 2)", "(1 3)", "(1)"].map((items) => `loadList (1 2), loadList ${items}, eq?`),
      "ldc 1, ldc 1, add, ldc 2, eq?",
      "ldf (ld 0), lett, ld 0, ld 0, eq?",
    ),
  ],
  ...["lt?", "le?", "gt?"].map((name, at): [number, string[]] => [88 + at, typedBinary(name)]),
  [91, typed("ldc true, not", "ldc false, not")],
  [96, [applied("ARG 0"), applied("ARG 2")]],
  [97, ["LDF (LDC 1 RTN) CALL 0 CONS", "LDC 1 LDC 2 LDF (LD (0 . 1) RTN) CALL 2 CONS"]],
  [98, [applied("LDC 1 LDC 2 LDF (LD (0 . 1) RTN) TCALL 2")]],
  [99, ["BIND 0 LDF (RTN) CONS", "LDC 1 LDC 2 BIND 2 LDF (RTN) CONS"]],
  [100, ["DUM LDF (RTN) LDC 2 FILL 2 LD (0 . 1) CONS"]],
  [101, ["LDC 1 BIND 1 DUM UNBIND LD (0 . 0)"]],
]);
