/** What a prompt remembers. Each answer comes from a whole program, which is made of the definitions so far and the entry. */
import type { Image } from "../../assembler/image.js";
import { bindingsOf } from "../../compiler/lisp/bindings.js";
import { keywordOf } from "../../compiler/lisp/keywords.js";
import { readLisp } from "../../compiler/lisp/program.js";
import { parseAssembly, parseData } from "../../grammar/assembly.js";
import type { Datum } from "../../grammar/datum.js";
import { type Diagnostic, refuse, SecdError, type Warn } from "../../grammar/diagnostic.js";
import { parseLambda } from "../../grammar/lambda.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { makeSource, spanning, textOf } from "../../grammar/source.js";
import { build, compile } from "../build.js";
import { analyseText } from "./analyse.js";

export const PROMPTED = ["lisp", "lam", "secd"] as const;
export type Prompted = (typeof PROMPTED)[number];

interface Definition {
  /** One that has names replaces an earlier one of the same. */
  readonly names?: string;
  /** The program's text before and after what it scopes over. Of the lines before, those with a name are the user's own. */
  readonly before: readonly Piece[];
  readonly after?: string;
}

type Piece = readonly [text: string, name?: string];

const [PROGRAM, ENTRY, EARLIER] = ["<prompt>", "<entry>", "<definition>"];
/** Stands for the name of a directive such as `.typed`, of which there is one, and that comes first. */
const DIALECT = ".";

function refusalOf(read: () => unknown): Diagnostic | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof SecdError) return error.diagnostic;
    throw error;
  }
}

function headOf(datum: Datum | undefined): string | undefined {
  const [head] = datum?.kind === "list" ? datum.items : [];
  return head?.kind === "symbol" ? head.name : undefined;
}

/** `(DEFINE name value)` or `(DEFINE (name parameter…) body)`, as a name and the text of its value. */
function definedBy(datum: Datum): [name: string, value: string] {
  const [, target, value, extra] = headOf(datum) === "DEFINE" && datum.kind === "list" ? datum.items : [];
  const [name, ...parameters] = target?.kind === "list" ? target.items : [target];
  if (name?.kind !== "symbol" || !value || extra)
    refuse("write (DEFINE name value) or (DEFINE (name parameter…) body)", datum.span);
  const body = textOf(value.span);
  return [
    textOf(name.span),
    target === name
      ? body
      : `(LAMBDA (${parameters.map((item) => item && textOf(item.span)).join(" ")}) ${body})`,
  ];
}

/** Functions that come together may use one another. A value sees all that is before it. */
function lispDefinitions(bindings: readonly (readonly [string, string])[]): Definition[] {
  const groups: { readonly isRecursive: boolean; readonly members: (readonly [string, string])[] }[] = [];
  for (const binding of bindings) {
    const [isRecursive, last] = [
      keywordOf(headOf(parseData(makeSource(EARLIER, binding[1]))[0]) ?? "", false) === "LAMBDA",
      groups.at(-1),
    ];
    if (isRecursive && last?.isRecursive) last.members.push(binding);
    else groups.push({ isRecursive, members: [binding] });
  }
  return groups.map(({ isRecursive, members }) => ({
    names: members.map(([variable]) => variable.toUpperCase()).join(" "),
    before: [[isRecursive ? "(LETREC" : "(LET"]],
    after: `${members.map(([variable, value]) => `(${variable} . ${value})`).join("\n")})`,
  }));
}

function innerOf(expression: Expression): Expression | undefined {
  if (expression.kind === "case") return expression.isLet ? expression.arms[0]?.body : undefined;
  return expression.kind === "let" || expression.kind === "let rec" || expression.kind === "data"
    ? expression.body
    : undefined;
}

/** Each gives the definitions that a text holds. For a file, what comes after them is left out. */
const READERS: Readonly<Record<Prompted, (text: string, name: string, isFile: boolean) => Definition[]>> = {
  lisp(text, name, isFile) {
    const data = parseData(makeSource(name, text));
    const [form] = data;
    if (headOf(form) === "DEFINE") return lispDefinitions(data.map(definedBy));
    if (!isFile || form?.kind !== "list" || !/^LET(REC)?$/.test(headOf(form) ?? "")) return [];
    const { body } = bindingsOf(form, "(LETREC body (name . expression)…)", () => false);
    const { source, start, end } = form.span;
    return [
      { before: [[source.text.slice(start, body.span.start)]], after: source.text.slice(body.span.end, end) },
    ];
  },
  lam(text, name, isFile) {
    const shown = isFile ? name : EARLIER;
    const [source, closing] = [makeSource(name, text), /\bin\s*$/.test(text) ? "" : "in"];
    const parses = (whole: string): boolean => !refusalOf(() => parseLambda(makeSource(name, whole)));
    if (!parses(text))
      return parses(`${text}\n${closing} ()`) ? [{ before: [[source.text, shown], [closing]] }] : [];
    if (!isFile) return [];
    let body = parseLambda(source);
    for (let inner = innerOf(body); inner; inner = innerOf(body)) body = inner;
    return [{ before: [[source.text.slice(0, body.span.start), name]] }];
  },
  secd(text, name, isFile) {
    const entries = parseAssembly(makeSource(name, text));
    const found = entries.flatMap((entry, at): Definition[] => {
      const [label, last] = [entries[at + 1], entries[at + 2]];
      if (entry.kind !== "directive") return [];
      if (entry.name !== "def" && entry.name !== "data")
        return [{ names: DIALECT, before: [[textOf(entry.span)]] }];
      return label && last
        ? [
            {
              names: textOf(label.span).toUpperCase(),
              before: [[textOf(spanning(entry.span, last.span)), isFile ? name : EARLIER]],
            },
          ]
        : [];
    });
    return isFile ||
      found.reduce((count, { names }) => count + (names === DIALECT ? 1 : 3), 0) === entries.length
      ? found
      : [];
  },
};

/** An entry's program, and the way from its lines back to what the user typed. */
export class Composed {
  readonly text: string;
  readonly #pieces: readonly Piece[];
  readonly #language: Prompted;

  constructor(language: Prompted, definitions: readonly Definition[], entry: string) {
    const closings = definitions.flatMap(({ after }): Piece[] => (after ? [[after, EARLIER]] : [])).reverse();
    this.#pieces = [...definitions.flatMap(({ before }) => before), [entry, ENTRY], ...closings];
    this.#language = language;
    this.text = this.#pieces.map(([text]) => text).join("\n");
  }

  build(warn?: Warn): Image {
    const onWarning: Warn = (warning) => {
      if (!warning.message.includes("evaluated, and not called")) warn?.(this.located(warning));
    };
    return this.#locating(() => build(this.text, { file: PROGRAM, language: this.#language, onWarning }));
  }

  compile(emit: "assembly" | "type"): string {
    return this.#locating(() => compile(this.text, { file: PROGRAM, language: this.#language, emit }));
  }

  isInEntry(line: number): boolean {
    return this.#placeOf(line).file === ENTRY;
  }

  located({ message, place, notes }: Diagnostic): Diagnostic {
    const rewritten = (_: string, line: string): string =>
      Object.values(this.#placeOf(Number(line))).join(":");
    return {
      message: message.replaceAll(PROGRAM, ENTRY),
      ...(place && { place: place.file === PROGRAM ? { ...place, ...this.#placeOf(place.line) } : place }),
      notes: notes.map((note) => note.replace(/<prompt>:(\d+)/g, rewritten)),
    };
  }

  #placeOf(line: number): { file: string; line: number } {
    let rest = line;
    for (const [text, file = EARLIER] of this.#pieces) {
      const lines = text.split("\n").length;
      if (rest <= lines) return { file, line: rest };
      rest -= lines;
    }
    return { file: ENTRY, line: 1 };
  }

  #locating<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof SecdError ? new SecdError(this.located(error.diagnostic)) : error;
    }
  }
}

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
    const { message = "" } =
      refusalOf(() => (this.language === "lam" ? parseLambda(source) : parseAssembly(source))) ?? {};
    const mayGoOn = /never closed|has no |ends too early|must be followed by (?!.*, not by)/.test(message);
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
