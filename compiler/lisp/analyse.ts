/** From S-expressions to forms. All that can be known to be wrong before a run is refused here. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { counted, shortened, suggestion } from "../../base/wording.js";
import type { Datum, ListDatum, SymbolDatum } from "../../grammar/datum.js";
import { diagnose, refuse, type Warn } from "../../grammar/diagnostic.js";
import { type Span, textOf } from "../../grammar/source.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import { datumValue } from "../../values/value.js";
import type { Listener } from "../listener.js";
import { Scope } from "../scope.js";
import { arityOf, bindingsOf, parametersOf } from "./bindings.js";
import type { Form, Primitive } from "./form.js";
import { FOREIGN, keywordOf, SHAPES } from "./keywords.js";
import { containsThunk, type Surroundings, settleLone } from "./lone-bindings.js";

interface Variable {
  /** Its frame, counted from the outermost. */
  readonly depth: number;
  readonly item: number;
  /** How many parameters it has, if it is bound to a LAMBDA. */
  readonly arity?: number;
  readonly span: Span;
}

const spelling = (symbol: SymbolDatum): string => shortened(textOf(symbol.span));

class Analyser {
  readonly #scope = new Scope<Variable>();
  readonly #warn: Warn;
  readonly #listener?: Listener;
  /** The first spelling of each name. */
  readonly #spellings = new Map<string, string>();
  readonly #warned = new Set<string>();
  #depth = 0;
  /** The names of the plain LETs whose values are being read. */
  readonly #defining = new Scope<true>();
  readonly #surroundings: Surroundings;

  constructor(program: Datum, warn: Warn, listener?: Listener) {
    let hasThunk: boolean | undefined;
    this.#warn = warn;
    this.#listener = listener;
    this.#surroundings = {
      lookUp: (name) => this.#scope.lookUp(name),
      hasThunk: () => (hasThunk ??= containsThunk(program)),
      warn,
    };
  }

  *form(datum: Datum): Deep<Form> {
    const { span } = datum;
    if (datum.kind === "symbol") return this.#name(datum);
    const [head, ...operands] = datum.kind === "list" ? datum.items : [];
    if (datum.kind === "number" || !head) return { kind: "constant", value: datumValue(datum), span };
    if (datum.tail) refuse("an expression cannot end in a dot and an atom", datum.tail.span);

    const isVariable = head.kind === "symbol" && this.#scope.has(head.name);
    const keyword = head.kind === "symbol" && keywordOf(head.name, isVariable);
    if (!keyword) return yield* this.#call(head, operands, span);
    if (isVariable) {
      const note = "a variable cannot hide a keyword; give it another name";
      const message = `this ${keyword} is the built-in form, not the variable`;
      this.#warnOnce(`(${keyword}`, message, head.span, note);
    }
    return yield* this.#special(keyword, datum, operands);
  }

  *#forms(data: readonly Datum[]): Deep<Form[]> {
    const forms: Form[] = [];
    for (const datum of data) forms.push(yield* descend(this.form(datum)));
    return forms;
  }

  *#special(keyword: string, form: ListDatum, operands: readonly Datum[]): Deep<Form> {
    const [shape = "", { span }] = [SHAPES.get(keyword), form];
    if (keyword === "LET" || keyword === "LETREC") return yield* this.#let(form, shape, keyword === "LETREC");
    const wanted = shape.split(" ").length - 1;
    if (operands.length !== wanted) {
      const message = `${keyword} takes ${counted(wanted, "operand")}, but has ${operands.length}`;
      refuse(message, span, `write ${shape}`);
    }
    const [first, second] = operands as [Datum, Datum];
    if (keyword === "QUOTE") return { kind: "constant", value: datumValue(first), span };
    if (keyword === "LAMBDA") return yield* this.#lambda(first, second, shape, span);
    const forms = yield* this.#forms(operands);
    const [test, yes, no] = forms as [Form, Form, Form];
    if (keyword === "IF") return { kind: "if", test, yes, no, span };
    if (keyword === "DELAY") return { kind: "delay", body: test, span };
    return { kind: "primitive", operator: keyword as Primitive, operands: forms, span };
  }

  *#lambda(parameters: Datum, body: Datum, shape: string, span: Span): Deep<Form> {
    const malformed = (datum: Datum): never =>
      refuse("the parameters of LAMBDA are a list of names", datum.span, `write ${shape}`);
    const symbols = (parametersOf(parameters) ?? malformed(parameters)).map((datum) =>
      datum.kind === "symbol" ? datum : malformed(datum),
    );
    const names = this.#open(symbols.map((name) => ({ name })));
    const form: Form = { kind: "lambda", names, body: yield* descend(this.form(body)), span };
    this.#close(names);
    return form;
  }

  *#let(form: ListDatum, shape: string, recursive: boolean): Deep<Form> {
    const { bindings: written, body } = bindingsOf(form, shape, (name) => this.#scope.has(name));
    const bindings = settleLone(written, this.#surroundings);
    const data = bindings.map(({ value }) => value);
    for (const { name } of bindings) this.#defining.bind(name.name, true);
    const outside = recursive ? undefined : yield* this.#forms(data);
    for (const { name } of bindings) this.#defining.unbind(name.name);
    const names = this.#open(bindings);
    const inner = yield* descend(this.form(body));
    const values = outside ?? (yield* this.#forms(data));
    this.#close(names);
    return { kind: "let", recursive, names, values, body: inner, span: form.span };
  }

  *#call(head: Datum, operands: readonly Datum[], span: Span): Deep<Form> {
    if (head.kind === "number")
      refuse("a number is not a function", head.span, "a list of data needs QUOTE, as in (QUOTE (1 2))");
    const callee = yield* descend(this.form(head));
    const arity = head.kind === "symbol" ? this.#scope.lookUp(head.name)?.arity : arityOf(head);
    if (arity !== undefined && operands.length !== arity) {
      const name = head.kind === "symbol" ? spelling(head) : "this function";
      const message = `${name} takes ${counted(arity, "argument")}, but gets ${operands.length}`;
      if (operands.length < arity) refuse(message, span);
      this.#warnOnce(message, message, span, "the rest are worked out, and not used");
    }
    return { kind: "call", callee, operands: yield* this.#forms(operands), span };
  }

  #name(symbol: SymbolDatum): Form {
    const { name, span } = symbol;
    const variable = this.#scope.lookUp(name);
    if (variable) {
      this.#noteSpelling(symbol);
      this.#listener?.used(span, variable.span);
      return { kind: "variable", name, frame: this.#depth - variable.depth, item: variable.item, span };
    }
    if (RESERVED_SYMBOLS.includes(name)) return { kind: "constant", value: name, span };
    const advice = FOREIGN.get(name);
    const shape = SHAPES.get(keywordOf(name, false) ?? "");
    const unbound = `unbound variable ${spelling(symbol)}`;
    if (this.#defining.has(name))
      refuse(unbound, span, "the bindings of LET cannot see one another; those of LETREC can");
    if (advice) refuse(`${name} is a form of other Lisp dialects, which this one lacks`, span, advice);
    if (shape)
      refuse(`${name} is a form, not a value`, span, `write ${shape}; to pass it, wrap it in a LAMBDA`);
    const known = [...this.#scope.names(), ...SHAPES.keys()];
    return refuse(unbound, span, ...suggestion(name, known));
  }

  /** Binds last to first, so that of two equal names the first counts, as in Henderson's compiler. */
  #open(bindings: readonly { readonly name: SymbolDatum; readonly value?: Datum }[]): string[] {
    this.#depth++;
    for (const { name, value } of bindings) {
      this.#noteSpelling(name);
      const kind = !value ? "parameter" : arityOf(value) === undefined ? "variable" : "function";
      this.#listener?.defined(name.span, kind);
    }
    for (const [item, { name, value }] of [...bindings.entries()].reverse())
      this.#scope.bind(name.name, {
        depth: this.#depth,
        item,
        arity: value && arityOf(value),
        span: name.span,
      });
    return bindings.map(({ name }) => name.name);
  }

  #close(names: readonly string[]): void {
    for (const name of names) this.#scope.unbind(name);
    this.#depth--;
  }

  #noteSpelling(symbol: SymbolDatum): void {
    const { name, span } = symbol;
    const now = spelling(symbol);
    const first = this.#spellings.get(name) ?? now;
    this.#spellings.set(name, first);
    if (first !== now)
      this.#warnOnce(name, `${first} and ${now} are one name`, span, "names fold to upper case");
  }

  #warnOnce(key: string, message: string, span: Span, note: string): void {
    if (!this.#warned.has(key)) this.#warn(diagnose(message, span, note));
    this.#warned.add(key);
  }
}

export function analyse(datum: Datum, warn: Warn, listener?: Listener): Form {
  return runDeep(new Analyser(datum, warn, listener).form(datum));
}
