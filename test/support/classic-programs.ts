import fc from "fast-check";

const number = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -3, max: 9 }) },
  fc.constantFrom(134217727, -134217728, 11585, -1),
  fc.integer({ min: -134217728, max: 134217727 }),
);

export const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    number.map(String),
    fc.constantFrom("NIL", "T", "F", "A"),
    fc.array(tie("value"), { maxLength: 4 }).map((items) => `(${items.join(" ")})`),
    fc.tuple(tie("value"), tie("value")).map(([car, cdr]) => `(${car} . ${cdr})`),
  ),
}));

const index = fc.tuple(fc.nat(2), fc.nat(2)).map(([frame, item]) => `LD (${frame} . ${item})`);
const fill = (parts, template) => fc.tuple(...parts).map((texts) => template(...texts));

/** Code that pushes one value. Most of it runs, and all of it has a number as item 0 of frame 0. */
const { numeric, anything } = fc.letrec((tie) => {
  const [n, x] = [tie("numeric"), tie("anything")];
  const deep = { maxDepth: 4, depthIdentifier: "code", depthSize: "medium" };
  return {
    numeric: fc.oneof(
      deep,
      number.map((k) => `LDC ${k}`),
      fc.constant("LD (0 . 0)"),
      fill([n, n, fc.constantFrom("ADD", "SUB", "MUL", "DIV", "REM")], (a, b, op) => `${a} ${b} ${op}`),
      fill([x, n, n], (test, a, b) => `${test} SEL (${a} JOIN) (${b} JOIN)`),
      fill([x, n, n], (a, b, body) => `NIL ${a} CONS ${b} CONS LDF (${body} RTN) AP`),
      fill([x, n], (a, b) => `${a} ${b} CONS CAR`),
      fill(
        [fc.nat(12), n],
        (turns, body) => `DUM NIL LDF (LD (0 . 0) LDC 0 LEQ SEL (${body} JOIN)
          (NIL LD (0 . 0) LDC 1 SUB CONS LD (1 . 0) AP LD (0 . 0) ADD JOIN) RTN) CONS
          LDF (LDC (${turns}) LD (0 . 0) AP RTN) RAP`,
      ),
    ),
    anything: fc.oneof(
      deep,
      value.map((text) => `LDC ${text}`),
      n,
      fill([n, n], (a, b) => `${a} ${b} LEQ`),
      fill([x, x, fc.constantFrom("EQ", "CONS", "CONS CDR")], (a, b, op) => `${a} ${b} ${op}`),
      fill([x], (a) => `${a} ATOM`),
      fill([x, fc.constantFrom("", "AP0")], (a, force) => `LDE (${a} UPD) ${force}`),
      fill([x, n, x], (a, b, body) => `${a} ${b} BIND 2 ${body} UNBIND`),
      fill([x, n, x], (a, b, body) => `${a} ${b} LDF (${body} RTN) CALL 2`),
      fill([x], (body) => `LDF (${body} RTN)`),
    ),
  };
});

const PLAIN = "AP RTN DUM RAP JOIN CAR CDR ATOM CONS EQ ADD SUB MUL DIV REM LEQ STOP UPD AP0 UNBIND".split(
  " ",
);

/** Instructions in any order, and code made at run time. Nearly all of it faults. */
const { soup } = fc.letrec((tie) => ({
  soup: fc.array(tie("piece"), { maxLength: 6 }).map((pieces) => pieces.join(" ")),
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...PLAIN),
    index,
    fill([fc.constantFrom("ARG", "CALL", "TCALL", "BIND", "FILL"), fc.nat(2)], (name, n) => `${name} ${n}`),
    fill([tie("soup"), fc.constantFrom("", "AP0")], (body, force) => `LDE (${body}) ${force}`),
    fill([tie("soup"), tie("soup")], (a, b) => `TSEL (${a}) (${b})`),
    anything,
    fill([tie("soup"), fc.constantFrom("", "AP", "RAP")], (body, call) => `NIL LDF (${body}) ${call}`),
    fill([tie("soup"), tie("soup")], (a, b) => `LDC T SEL (${a}) (${b})`),
    fill(
      [
        fc.array(fc.oneof(fc.integer({ min: 0, max: 24 }), fc.constantFrom(1, 2, 8, 64, 71, 96, 97), value), {
          maxLength: 4,
        }),
        value,
      ],
      (code, environment) => `LDC (7) LDC ((${code.join(" ")}) . ${environment}) AP`,
    ),
  ),
}));

const applied = (body) => `LDC (5 (A B) 0) LDF (${body} RTN) AP`;
export const soundProgram = fc.oneof(numeric, anything).map(applied);
export const classicProgram = fc.oneof(soundProgram, soup, soup.map(applied)).map((text) => `${text} STOP`);
