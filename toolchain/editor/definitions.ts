/** What a prompt remembers. Each answer comes from a whole program, which is made of the definitions so far and the entry. */
import type { Image } from "../../assembler/image.js";
import { readLisp } from "../../compiler/lisp/program.js";
import { parseAssembly } from "../../grammar/assembly.js";
import { UnfinishedError, type Warn } from "../../grammar/diagnostic.js";
import { parseLambda } from "../../grammar/lambda.js";
import { makeSource, textOf } from "../../grammar/source.js";
import { analyseText } from "./analyse.js";
import { Composed } from "./composed.js";
import {
  type Definition,
  DIALECT,
  ENTRY,
  PROGRAM,
  type Prompted,
  READERS,
  refusalOf,
} from "./definition-readers.js";

/** A LispKit program that is plainly a function gets called. This hides that it is one. */
const AS_DATA: Definition = { before: [["(CAR (CONS"]], after: "NIL))" };

function isCalled(text: string): boolean {
  let applied = false;
  refusalOf(() => {
    ({ applied } = readLisp(makeSource(PROGRAM, text), {}));
  });
  return applied;
}

/** An entry that does nothing, to check definitions with. */
const NOTHING: Readonly<Record<Prompted, string>> = { lisp: "0", lam: "()", secd: "LDC 0" };

export interface Proposal {
  /** A program that makes the definitions, and does nothing with them. */
  readonly program: Composed;
  readonly trial: Image;
  keep(): void;
}

export class Definitions {
  readonly language: Prompted;
  #all: readonly Definition[] = [];
  /** The warnings that have been given, which each later program would repeat. */
  readonly #warned = new Set<string>();

  constructor(language: Prompted) {
    this.language = language;
  }

  /** Whether more lines could still make the text whole. */
  isUnfinished(text: string): boolean {
    const source = makeSource(ENTRY, text);
    const mayGoOn =
      refusalOf(() => (this.language === "lam" ? parseLambda(source) : parseAssembly(source))) instanceof
      UnfinishedError;
    return (
      mayGoOn &&
      !(this.language === "lam" && !/\bin\s*$/.test(text) && READERS.lam(text, ENTRY, false).length > 0)
    );
  }

  /** Undefined if the text holds no definitions. Otherwise they count once `keep` is called, which should wait until `trial` has run. */
  propose(text: string, file: string | undefined, warn: Warn): Proposal | undefined {
    const added = READERS[this.language](text, file ?? ENTRY, file !== undefined);
    if (added.length === 0) return undefined;
    const sameAs = ({ names }: Definition, others: readonly Definition[]): Definition | undefined =>
      others.find((other) => names !== undefined && other.names === names);
    const replaced = [
      ...this.#all.map((old) => sameAs(old, added) ?? old),
      ...added.filter((fresh) => !sameAs(fresh, this.#all)),
    ];
    const trying = (all: readonly Definition[]): Composed =>
      new Composed(this.language, all, NOTHING[this.language]);
    const inOrder = replaced.toSorted(
      (left, right) => Number(right.names === DIALECT) - Number(left.names === DIALECT),
    );
    // In its old place a definition changes those that use it. If it needs a later one, it can only hide the old.
    const all =
      this.language === "lisp" && refusalOf(() => trying(inOrder).build())
        ? [...this.#all, ...added]
        : inOrder;
    const keep = (): void => {
      this.#all = all;
    };
    const program = trying(all);
    return { program, trial: program.build(this.#once(warn)), keep };
  }

  programFor(entry: string): Composed {
    const plain = new Composed(this.language, this.#all, entry);
    return this.language === "lisp" && isCalled(plain.text)
      ? new Composed("lisp", [...this.#all, AS_DATA], entry)
      : plain;
  }

  imageFor(program: Composed, warn: Warn): Image {
    return program.build((warning) => (warning.place?.file === ENTRY ? warn : this.#once(warn))(warning));
  }

  words(): string[] {
    const { words, names } = analyseText(
      this.programFor(NOTHING[this.language]).text,
      `${PROGRAM}.${this.language}`,
    );
    return [
      ...words,
      ...(this.language === "lisp" ? ["DEFINE"] : []),
      ...names.filter(({ kind }) => kind !== "parameter").map(({ span }) => textOf(span)),
    ];
  }

  #once(warn: Warn): Warn {
    return (warning) => {
      const key = `${warning.message} ${warning.place?.lineText}`;
      if (this.#warned.size < this.#warned.add(key).size) warn(warning);
    };
  }
}
