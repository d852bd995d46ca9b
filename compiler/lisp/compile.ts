/**
 * LispKit to classic assembly. The plain code is Henderson's. The optimised code has the same frames and evaluates
 * in the same order, but leaves arguments on the stack, binds without a call, and makes tail calls.
 */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Source, Span } from "../../grammar/source.js";
import { printValue } from "../../values/print.js";
import { AssemblyText, type Compiled } from "../assembly-text.js";
import { type Form, type FormOf, inOrder } from "./form.js";
import type { LispProgram } from "./program.js";

class Compiler {
  readonly out: AssemblyText;
  readonly #optimize: boolean;

  constructor(source: Source, optimize: boolean) {
    this.out = new AssemblyText(source);
    this.#optimize = optimize;
  }

  /** Code that pushes the value or, with `returns`, returns it. `name` is what a binding calls the form. */
  *form(form: Form, returns = false, name?: string): Deep<void> {
    const { out } = this;
    const { span } = form;
    const tail = returns && this.#optimize;
    switch (form.kind) {
      case "constant":
        out.instruction(`LDC ${printValue(form.value, Number.POSITIVE_INFINITY).text}`, span);
        break;
      case "variable": {
        const isArgument = this.#optimize && form.frame === 0;
        const text = isArgument ? `ARG ${form.item}` : `LD (${form.frame} . ${form.item})`;
        out.instruction(text, span, form.name);
        break;
      }
      case "primitive":
        for (const operand of inOrder(form)) yield* descend(this.form(operand));
        out.instruction(form.operator === "FORCE" ? "AP0" : form.operator, span);
        break;
      case "lambda":
        yield* this.#lambda(form, name);
        break;
      case "delay":
        out.open("LDE", span);
        yield* descend(this.form(form.body));
        out.instruction("UPD", span);
        out.close();
        break;
      case "if":
        yield* this.#if(form, tail);
        if (tail) return;
        break;
      case "call":
        yield* this.#arguments(form.operands, span);
        yield* descend(this.form(form.callee));
        out.instruction(this.#optimize ? `${tail ? "TCALL" : "CALL"} ${form.operands.length}` : "AP", span);
        if (tail) return;
        break;
      case "let":
        yield* this.#let(form, tail);
        if (tail) return;
    }
    if (returns) out.instruction("RTN", span);
  }

  /** Last to first. */
  *#arguments(forms: readonly Form[], span: Span, names: readonly string[] = []): Deep<void> {
    if (!this.#optimize) this.out.instruction("LDC NIL", span);
    for (const [at, form] of [...forms.entries()].reverse()) {
      yield* descend(this.form(form, false, names[at]));
      if (!this.#optimize) this.out.instruction("CONS", span);
    }
  }

  *#lambda({ names, body, span }: FormOf<"lambda">, name?: string): Deep<void> {
    const { out } = this;
    const outer = out.owner;
    out.open("LDF", span, `${name ?? "LAMBDA"} (${names.join(" ")})`);
    // A function without a name counts to the one around it.
    out.owner = name ?? outer;
    yield* out.binding(names, this.form(body, true));
    out.owner = outer;
    out.close();
  }

  *#if({ test, yes, no, span }: FormOf<"if">, tail: boolean): Deep<void> {
    yield* descend(this.form(test));
    this.out.open(tail ? "TSEL" : "SEL", span);
    for (const [at, branch] of [yes, no].entries()) {
      if (at > 0) this.out.separate();
      yield* descend(this.form(branch, tail));
      if (!tail) this.out.instruction("JOIN", branch.span);
    }
    this.out.close();
  }

  *#let({ recursive, names, values, body, span }: FormOf<"let">, tail: boolean): Deep<void> {
    const { out } = this;
    const note = `${recursive ? "LETREC" : "LET"} (${names.join(" ")})`;
    if (recursive) out.instruction("DUM", span);
    const bound = this.#arguments(values, span, names);
    yield* recursive ? out.binding(names, bound) : bound;
    if (this.#optimize) {
      out.instruction(`${recursive ? "FILL" : "BIND"} ${values.length}`, span, note);
      yield* out.binding(names, this.form(body, tail));
      if (!tail) out.instruction("UNBIND", span);
      return;
    }
    out.open("LDF", span, note);
    yield* out.binding(names, this.form(body, true));
    out.close();
    out.instruction(recursive ? "RAP" : "AP", span);
  }
}

export function compileLisp({ form, applied }: LispProgram, optimize = false): Compiled {
  const compiler = new Compiler(form.span.source, optimize);
  runDeep(compiler.form(form));
  if (applied) compiler.out.instruction("AP", form.span, "to the program's arguments");
  compiler.out.instruction("STOP", form.span);
  return compiler.out.finish();
}
