/** The compiler for Oxford LispKit. Its code is the original's exactly: every argument, binding and component is delayed. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { counted, shortened, suggestion } from "../../base/wording.js";
import { type Datum, escapedName, isNil, type ListDatum } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type Source, type Span, spanning, textOf } from "../../grammar/source.js";
import { checkedNumber, NIL } from "../../values/value.js";
import { AssemblyText, type Compiled } from "../assembly-text.js";
import { Scope } from "../scope.js";

/** Those that evaluate their operands in order: how many, and the instructions that follow. */
// biome-ignore format: a table
const STRICT: ReadonlyMap<string, readonly [number, ...string[]]> = new Map([
  ["add", [2, "ADD"]], ["sub", [2, "SUB"]], ["mul", [2, "MUL"]], ["div", [2, "DIV"]], ["rem", [2, "REM"]],
  ["leq", [2, "LEQ"]], ["eq", [2, "EQ"]], ["head", [1, "CAR", "AP0"]], ["tail", [1, "CDR", "AP0"]], ["atom", [1, "ATOM"]],
]);

export const LINKING =
  'the librarian binds names from .lib files in a program: see "Libraries" in docs/oxford.md';

interface Binding {
  readonly name: string;
  readonly value: Datum;
}

/** Every atom can be a variable, a number too. */
function nameOf(datum: Datum): string | undefined {
  if (datum.kind === "list") return isNil(datum) ? NIL : undefined;
  return datum.kind === "symbol" ? datum.name : String(datum.value);
}

function* writeConstant(datum: Datum, parts: string[]): Deep<void> {
  if (datum.kind !== "list")
    return void parts.push(datum.kind === "number" ? String(checkedNumber(datum)) : escapedName(datum.name));
  parts.push("(");
  for (const [at, item] of datum.items.entries()) {
    parts.push(at > 0 ? " " : "");
    yield* descend(writeConstant(item, parts));
  }
  if (datum.tail) parts.push(" . ");
  if (datum.tail) yield* writeConstant(datum.tail, parts);
  parts.push(")");
}

function operandsOf({ items, span }: ListDatum, count: number): [Datum, Datum, Datum] {
  const [keyword, ...operands] = items as [Datum, ...Datum[]];
  if (operands.length < count)
    refuse(`${nameOf(keyword)} takes ${counted(count, "operand")}, but has ${operands.length}`, span);
  return operands as [Datum, Datum, Datum];
}

function itemsOf(datum: Datum, what: string): readonly Datum[] {
  if (isNil(datum)) return [];
  return datum.kind === "list" && !datum.tail
    ? datum.items
    : refuse(`${what} must be a list with no dot`, datum.span);
}

/** A binding is a pair, so its value is all that follows the name. */
function bindingOf(datum: Datum): Binding {
  const [variable, first, ...more] = datum.kind === "list" ? datum.items : [];
  const name = variable && nameOf(variable);
  if (datum.kind !== "list" || name === undefined) refuse("a binding is (name . expression)", datum.span);
  if (!first) return { name, value: datum.tail ?? { kind: "symbol", name: NIL, span: datum.span } };
  const span = spanning(first.span, (datum.tail ?? more.at(-1) ?? first).span);
  return { name, value: { ...datum, items: [first, ...more], span } };
}

class Compiler {
  readonly #out: AssemblyText;
  readonly #scope = new Scope<{ readonly frame: number; readonly item: number }>();
  #frames = 0;

  constructor(out: AssemblyText) {
    this.#out = out;
  }

  *block(mnemonic: string, datum: Datum, last: string, span: Span = datum.span): Deep<void> {
    this.#out.open(mnemonic, span);
    yield* descend(this.#expression(datum));
    this.#emit(datum.span, last);
    this.#out.close();
  }

  #emit(span: Span, ...instructions: string[]): void {
    for (const text of instructions) this.#out.instruction(text, span);
  }

  #variable(name: string, span: Span): void {
    const { frame, item } = this.#scope.lookUp(name) ?? this.#unbound(name, span);
    this.#out.instruction(`LD (${this.#frames - frame} . ${item})`, span, `"${escapedName(name)}"`);
    this.#emit(span, "AP0");
  }

  #unbound(name: string, span: Span): never {
    const near = suggestion(name, this.#scope.names());
    const notes = /^(NIL|T|F|-?\d+)$/.test(name)
      ? [`every atom is a variable; the constant is (quote ${name})`]
      : near.length > 0
        ? near
        : ["nothing is built in but the keywords", LINKING];
    return refuse(`unbound variable ${shortened(name)}`, span, ...notes);
  }

  *#expression(datum: Datum): Deep<void> {
    const [head] = datum.kind === "list" ? datum.items : [];
    const { span } = datum;
    if (datum.kind !== "list" || !head) return this.#variable(nameOf(datum) ?? NIL, span);
    const keyword = head.kind === "symbol" ? head.name : "";
    const [count, ...instructions] = STRICT.get(keyword) ?? [];
    if (count) {
      for (const operand of operandsOf(datum, count).slice(0, count))
        yield* descend(this.#expression(operand));
      return this.#emit(span, ...instructions);
    }
    switch (keyword) {
      case "quote": {
        const parts = ["LDC "];
        yield* writeConstant(operandsOf(datum, 1)[0], parts);
        return this.#emit(span, parts.join(""));
      }
      case "cons":
        for (const operand of operandsOf(datum, 2).slice(0, 2).reverse())
          yield* this.block("LDE", operand, "UPD");
        return this.#emit(span, "CONS");
      case "if":
        return yield* this.#conditional(operandsOf(datum, 3), span);
      case "lambda": {
        const [parameters, body] = operandsOf(datum, 2);
        const names = itemsOf(parameters, "the parameters").map(
          (item) =>
            nameOf(item) ?? refuse(`a parameter is a name, not ${shortened(textOf(item.span))}`, item.span),
        );
        return yield* this.#inFrame(names, this.block("LDF", body, "RTN", span));
      }
      case "let":
      case "letrec":
        return yield* this.#bind(datum, keyword === "letrec");
      default: {
        const operands = itemsOf(datum, "a call").map((value) => ({ value }));
        yield* this.#delayedList(operands.slice(1), span);
        yield* descend(this.#expression(head));
        return this.#emit(span, "AP");
      }
    }
  }

  *#conditional([test, whenTrue, whenFalse]: readonly [Datum, Datum, Datum], span: Span): Deep<void> {
    yield* descend(this.#expression(test));
    this.#out.open("SEL", span);
    for (const [at, branch] of [whenTrue, whenFalse].entries()) {
      if (at > 0) this.#out.separate();
      yield* descend(this.#expression(branch));
      this.#emit(branch.span, "JOIN");
    }
    this.#out.close();
  }

  *#bind(datum: ListDatum, isRecursive: boolean): Deep<void> {
    const [body] = operandsOf(datum, 1);
    const { span } = datum;
    const bindings = itemsOf(datum, "the bindings").slice(2).map(bindingOf);
    const names = bindings.map(({ name }) => name);
    if (isRecursive) this.#emit(span, "DUM");
    const values = this.#delayedList(bindings, span);
    yield* isRecursive ? this.#inFrame(names, values) : values;
    yield* this.#inFrame(names, this.block("LDF", body, "RTN", span));
    this.#emit(span, isRecursive ? "RAP" : "AP");
  }

  /** The code of a value that has a name is charged to that name. */
  *#delayedList(items: readonly (Partial<Binding> & Pick<Binding, "value">)[], span: Span): Deep<void> {
    const { owner } = this.#out;
    this.#emit(span, "LDC NIL");
    for (const { name, value } of items.toReversed()) {
      this.#out.open("LDE", value.span);
      this.#out.owner = name ?? owner;
      yield* descend(this.#expression(value));
      this.#emit(value.span, "UPD");
      this.#out.owner = owner;
      this.#out.close();
      this.#emit(span, "CONS");
    }
  }

  /** Where a name comes twice, the first counts. */
  *#inFrame(names: readonly string[], work: Deep<void>): Deep<void> {
    const frame = ++this.#frames;
    for (const [item, name] of [...names.entries()].reverse()) this.#scope.bind(name, { frame, item });
    yield* this.#out.binding(names, work);
    for (const name of names) this.#scope.unbind(name);
    this.#frames--;
  }
}

/** Assembly that pushes the program's closure. */
export function compileOxford(program: Datum, source: Source): Compiled {
  const out = new AssemblyText(source, [".oxford"]);
  runDeep(new Compiler(out).block("LDF", program, "RTN"));
  return out.finish();
}
