/** Random classic programs, for the check and for the tests. */
import { MAX_NUMBER, MIN_NUMBER } from "../../rtl/word.js";
import type { Choices } from "./choices.js";

const DEEPEST_VALUE = 3;
const DEEPEST_CODE = 4;
const DEEPEST_SOUP = 2;

const PLAIN: readonly string[] =
  "AP RTN DUM RAP JOIN CAR CDR ATOM CONS EQ ADD SUB MUL DIV REM LEQ STOP UPD AP0 UNBIND".split(" ");

type Form = () => string;

/** Each method takes how much deeper it may go. The simplest form comes first. */
class Writer {
  readonly #choices: Choices;

  constructor(choices: Choices) {
    this.#choices = choices;
  }

  value(depth: number = DEEPEST_VALUE): string {
    const inner: Form = () => this.value(depth - 1);
    return this.#oneOf(
      depth,
      [() => this.#number(), () => this.#choices.pick(["NIL", "T", "F", "A"])],
      [() => `(${this.#several(4, inner)})`, () => `(${inner()} . ${inner()})`],
    );
  }

  /** Code that pushes one value. Most of it runs, and all of it has a number as item 0 of frame 0. */
  sound(): string {
    return this.#choices.below(2) === 0 ? this.#numeric(DEEPEST_CODE) : this.#anything(DEEPEST_CODE);
  }

  /** Instructions in any order, and code made at run time. Nearly all of it faults. */
  soup(depth: number = DEEPEST_SOUP): string {
    const { below, pick } = this.#choices;
    const soup: Form = () => this.soup(depth - 1);
    const word: Form = () =>
      pick([() => `${below(25)}`, () => `${pick([1, 2, 8, 64, 71, 96, 97])}`, () => this.value(1)])();
    const plain: Form[] = [
      () => pick(PLAIN),
      () => `LD (${below(3)} . ${below(3)})`,
      () => `${pick(["ARG", "CALL", "TCALL", "BIND", "FILL"])} ${below(3)}`,
      () => this.#anything(1),
      () => `LDC (7) LDC ((${this.#several(4, word)}) . ${this.value(2)}) AP`,
    ];
    const nested: Form[] = [
      () => `LDE (${soup()}) ${pick(["", "AP0"])}`,
      () => `TSEL (${soup()}) (${soup()})`,
      () => `NIL LDF (${soup()}) ${pick(["", "AP", "RAP"])}`,
      () => `LDC T SEL (${soup()}) (${soup()})`,
    ];
    return this.#several(6, () => this.#oneOf(depth, plain, nested));
  }

  #oneOf(depth: number, plain: readonly Form[], nested: readonly Form[]): string {
    return this.#choices.pick(depth > 0 ? [...plain, ...nested] : plain)();
  }

  #several(most: number, form: Form): string {
    return Array.from({ length: this.#choices.below(most + 1) }, form).join(" ");
  }

  #number(): string {
    const { below, pick } = this.#choices;
    const kind = below(8);
    if (kind < 6) return String(below(13) - 3);
    if (kind === 6) return String(pick([MAX_NUMBER, MIN_NUMBER, 11_585, -1]));
    const digits = [below(512), below(512), below(512), below(2)];
    return String(MIN_NUMBER + digits.reduceRight((high, digit) => 512 * high + digit));
  }

  #numeric(depth: number): string {
    const { below, pick } = this.#choices;
    const n: Form = () => this.#numeric(depth - 1);
    const x: Form = () => this.#anything(depth - 1);
    const recursion: Form = () =>
      `DUM NIL LDF (LD (0 . 0) LDC 0 LEQ SEL (${n()} JOIN) (NIL LD (0 . 0) LDC 1 SUB CONS LD (1 . 0) AP LD (0 . 0) ADD JOIN) RTN) CONS ` +
      `LDF (LDC (${below(13)}) LD (0 . 0) AP RTN) RAP`;
    return this.#oneOf(
      depth,
      [() => `LDC ${this.#number()}`, () => "LD (0 . 0)"],
      [
        () => `${n()} ${n()} ${pick(["ADD", "SUB", "MUL", "DIV", "REM"])}`,
        () => `${x()} SEL (${n()} JOIN) (${n()} JOIN)`,
        () => `NIL ${x()} CONS ${n()} CONS LDF (${n()} RTN) AP`,
        () => `${x()} ${n()} CONS CAR`,
        recursion,
      ],
    );
  }

  #anything(depth: number): string {
    const { pick } = this.#choices;
    const n: Form = () => this.#numeric(depth - 1);
    const x: Form = () => this.#anything(depth - 1);
    return this.#oneOf(
      depth,
      [() => `LDC ${this.value()}`, n],
      [
        () => `${n()} ${n()} LEQ`,
        () => `${x()} ${x()} ${pick(["EQ", "CONS", "CONS CDR"])}`,
        () => `${x()} ATOM`,
        () => `LDE (${x()} UPD) ${pick(["", "AP0"])}`,
        () => `${x()} ${n()} BIND 2 ${x()} UNBIND`,
        () => `${x()} ${n()} LDF (${x()} RTN) CALL 2`,
        () => `LDF (${x()} RTN)`,
      ],
    );
  }
}

function applied(body: string): string {
  return `LDC (5 (A B) 0) LDF (${body} RTN) AP`;
}

export function randomValue(choices: Choices): string {
  return new Writer(choices).value();
}

export function soundProgram(choices: Choices): string {
  return applied(new Writer(choices).sound());
}

export function classicProgram(choices: Choices): string {
  const writer = new Writer(choices);
  const forms: Form[] = [() => applied(writer.sound()), () => writer.soup(), () => applied(writer.soup())];
  return `${choices.pick(forms)()} STOP`;
}
