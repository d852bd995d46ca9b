/**
 * The code around an Oxford program, in assembly. It prints a value as it forces it, and it keeps a list of what is still to print
 * in place of a dump, so it holds on to nothing that it is done with.
 */

/** `value` prints the program's value, applied to all the input. `stream` is the loader. `boot` has no loader. */
export const STARTS = ["value", "stream", "boot"] as const;
export type Start = (typeof STARTS)[number];

/** The three functions in one frame with those of the start: `item`, `rest`, and then its two. */
const PRINTER = `
.def item (ARG 0 AP0 ATOM TSEL (ARG 0 PRINT go-on) (LDC %28 PRINT go-into))        ; value, rests
.def rest (ARG 0 AP0 ATOM TSEL (ARG 1 ATOM TSEL (end-stream) (end-list)) (go-into)) ; rest of a list, rests
.def go-into (ARG 1 ARG 0 CDR CONS ARG 0 CAR LD (1 . 0) TCALL 2)
.def go-on (ARG 1 CDR ARG 1 CAR LD (1 . 1) TCALL 2)
.def end-list (ARG 0 NIL EQ SEL (JOIN) (LDC %2E PRINT ARG 0 PRINT JOIN) LDC %29 PRINT go-on)
.def end-stream (ARG 0 NIL EQ SEL (JOIN) (ARG 0 PRINT JOIN) finish)`;

const ENTER = "DUM LDF input LDF start LDF rest LDF item FILL 4 ARG 2 TCALL 1";

const DEFINITIONS: Readonly<Record<Start, string>> = {
  value: `${PRINTER}
.def finish (NIL STOP)
.def start (ARG 0 CALL 0 LD (1 . 3) CALL 0 BIND 2 LDC (NIL)                         ; the program; then arguments, value
  ARG 0 ATOM SEL (ARG 1 JOIN) (ARG 0 ARG 1 AP JOIN) LD (2 . 0) TCALL 2)
.def input (MORE TSEL (READ BIND 1 LD (2 . 3) CALL 0 ARG 0 CONS RTN) (NIL RTN))`,
  stream: `${PRINTER}
.def finish (LDC %0D PRINT READ LD (1 . 2) TCALL 1)
.def start (NIL ARG 0 ATOM SEL (LDC F JOIN) (is-closure JOIN)                       ; the program
  SEL (LD (1 . 3) CALL 0 ARG 0 CALL 0 CALL 1 JOIN) (LDC (input is not a closure) JOIN) LD (1 . 1) TCALL 2)
.def is-closure (ARG 0 CAR ATOM SEL (LDC F JOIN) (ARG 0 CAR CAR ARG 0 CAR CAR LDC 0 ADD EQ JOIN))
.def input (LDE (LD (1 . 3) CALL 0 READ CONS UPD) RTN)`,
  boot: "",
};

/** What must follow the code that pushes the program's closure. */
export function loaderText(start: Start): string {
  return `\n; the loader\n${start === "boot" ? "BOOT" : ENTER}${DEFINITIONS[start]}\n`;
}
