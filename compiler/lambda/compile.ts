/**
 * Krupička's compiler, extended, to typed assembly. `f x` is f, x, ap; `a op b` is b, a, op.
 * In tail position a call is `rap`, branches and the body of a `let` stay in tail position, and the rest ends in `rtn`.
 */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Source, Span } from "../../grammar/source.js";
import { type DataTypes, dataDirectives, sidesOf } from "../../values/data-types.js";
import { AssemblyText, type Compiled } from "../assembly-text.js";
import type { LambdaProgram } from "./program.js";
import { asSums, type Term, UNUSED_FIELD } from "./term.js";

/** One of the parts of an entry that holds nested pairs. */
interface Field {
  readonly at: number;
  readonly of: number;
}

/** Where a variable is kept: which entry of the environment or which enclosing function, counted from the outermost. */
interface Slot {
  readonly load: "ld" | "ldr";
  readonly position: number;
  readonly field?: Field;
}

type Lambda = Extract<Term, { kind: "lambda" }>;

/** The code that a case shares is bound to a name such as `_3`, which means nothing to the user. */
const MADE_UP_NAME = /^_\d+$/;

/** A field is reached by a `snd` for each before it in its entry, so a wide record is spread over several entries. */
const FIELDS_TO_AN_ENTRY = 8;

/** The terms that only take the parameter apart, and the function that then waits for the next one. */
function prologueOf({ prologue, parts: [body] }: Lambda): Term[] {
  const isInPrologue = ({ kind, span }: Term): boolean =>
    kind === "lambda" || (span === prologue && kind !== "fail");
  const terms = [body].filter(isInPrologue);
  for (const { kind, parts } of terms)
    for (const part of kind === "lambda" ? [] : parts) if (isInPrologue(part)) terms.push(part);
  return terms;
}

class Compiler {
  readonly out: AssemblyText;
  /** By De Bruijn index, backwards. */
  readonly #slots: Slot[] = [];
  readonly #counts = { ld: 0, ldr: 0 };
  readonly #prologues = new Set<Term>();

  constructor(source: Source, data: DataTypes) {
    this.out = new AssemblyText(source, [".typed", ...dataDirectives(data)]);
  }

  /** `name` is what a `let` calls the term. */
  *term(term: Term, tail: boolean, name?: string): Deep<void> {
    const { out } = this;
    const span = this.#spanOf(term);
    switch (term.kind) {
      case "apply":
        yield* this.#operands(...term.parts);
        return out.instruction(tail ? "rap" : "ap", span);
      case "let":
        yield* descend(this.term(term.parts[0], false, MADE_UP_NAME.test(term.name) ? undefined : term.name));
        return yield* this.#binding([term.name], term.parts[1], tail, term);
      case "if":
        yield* this.#operands(term.parts[0]);
        out.open("if", span);
        yield* descend(this.term(term.parts[1], tail));
        out.separate();
        yield* descend(this.term(term.parts[2], tail));
        return out.close();
      case "case":
        yield* this.#operands(term.parts[0]);
        return yield* this.#sum(
          this.#binding([term.names[0]], term.parts[1], tail, term),
          this.#binding([term.names[1]], term.parts[2], tail, term),
          term,
        );
      case "match":
        yield* this.#operands(term.parts[0]);
        out.instruction(`unfold ${term.type.name}`, span);
        return yield* asSums(
          term.type,
          term.variants,
          (at) => this.#binding(term.names[at] ?? [], term.parts[at + 1] as Term, tail, term),
          (left, right) => this.#sum(left, right, term),
        );
      case "construct":
        if (term.parts.length === 0) out.instruction("unit", span);
        for (const [at, field] of term.parts.toReversed().entries()) {
          yield* this.#operands(field);
          if (at > 0) out.instruction("pair", span);
        }
        for (const side of sidesOf(term.variant).reverse()) out.instruction(side, span);
        out.instruction(`fold ${term.variant.owner.name}`, span, term.variant.name);
        break;
      case "fail":
        out.instruction("fail", span);
        break;
      case "literal":
        out.instruction(typeof term.value === "object" ? term.value.tag : `ldc ${term.value}`, span);
        break;
      case "variable": {
        const { load, position, field } = this.#slots.at(-1 - term.index) as Slot;
        out.instruction(`${load} ${this.#counts[load] - 1 - position}`, span, term.name);
        if (field) this.#select(field, span);
        break;
      }
      case "lambda":
        yield* this.#lambda(term, term.label ?? name);
        break;
      default:
        yield* this.#operands(...term.parts.toReversed());
        out.instruction(term.operator === "null" ? "nil?" : term.operator, span);
    }
    if (tail) out.instruction("rtn", span);
  }

  /** The source map marks a prologue with empty spans. */
  #spanOf(term: Term): Span {
    const { source, start } = term.span;
    return this.#prologues.has(term) ? { source, start, end: start } : term.span;
  }

  *#operands(...terms: Term[]): Deep<void> {
    for (const term of terms) yield* descend(this.term(term, false));
  }

  *#sum(left: Deep<void>, right: Deep<void>, term: Term): Deep<void> {
    this.out.open("case", this.#spanOf(term));
    yield* left;
    this.out.separate();
    yield* right;
    this.out.close();
  }

  /** Binds the top of the stack in `body`, or the fields that it has as nested pairs. In tail position the return ends the binding. */
  *#binding(fields: readonly string[], body: Term, tail: boolean, term: Term): Deep<void> {
    // The return also drops a value that has nothing to bind.
    if (tail && fields.length === 0) return yield* descend(this.term(body, tail));
    const span = this.#spanOf(term);
    const isSpread = fields.findLastIndex((field) => field !== UNUSED_FIELD) > FIELDS_TO_AN_ENTRY;
    const own = isSpread ? fields.slice(0, FIELDS_TO_AN_ENTRY) : fields;
    const names = isSpread ? [...own, UNUSED_FIELD] : own;
    const name = own.join(" ") || undefined;
    const position = this.#counts.ld++;
    this.out.instruction("lett", span, name);
    for (const at of own.keys()) this.#slots.push({ load: "ld", position, field: { at, of: names.length } });
    const rest = isSpread ? this.#spread(fields.slice(own.length), body, tail, term) : this.term(body, tail);
    yield* this.out.binding(names, rest);
    this.#slots.length -= own.length;
    this.#counts.ld--;
    if (!tail) this.out.instruction("unlet", span, name);
  }

  /** Gives the fields at the end of the innermost entry an entry of their own. */
  *#spread(fields: readonly string[], body: Term, tail: boolean, term: Term): Deep<void> {
    const span = this.#spanOf(term);
    this.out.instruction("ld 0", span);
    this.#select({ at: FIELDS_TO_AN_ENTRY, of: FIELDS_TO_AN_ENTRY + 1 }, span);
    yield* this.#binding(fields, body, tail, term);
  }

  #select({ at, of }: Field, span: Span): void {
    for (let skipped = 0; skipped < at; skipped++) this.out.instruction("snd", span);
    if (at < of - 1) this.out.instruction("fst", span);
  }

  *#lambda(lambda: Lambda, name?: string): Deep<void> {
    const { name: parameter, self, parts } = lambda;
    const span = this.#spanOf(lambda);
    for (const term of prologueOf(lambda)) this.#prologues.add(term);
    const { out } = this;
    const [outerOwner, outerSlots] = [out.owner, this.#slots.length];
    out.open("ldf", span, name === undefined ? `\\${parameter}` : `${name} = \\${parameter}`);
    // A function without a name of its own, such as the inner part of a curried one, counts to the one around it.
    out.owner = name ?? outerOwner;
    if (self !== undefined) this.#slots.push({ load: "ldr", position: this.#counts.ldr });
    this.#slots.push({ load: "ld", position: this.#counts.ld });
    this.#counts.ld++;
    this.#counts.ldr++;
    yield* out.binding([parameter], this.term(parts[0], true));
    this.#counts.ld--;
    this.#counts.ldr--;
    this.#slots.length = outerSlots;
    out.owner = outerOwner;
    out.close();
  }
}

export function compileLambda({ term, data }: LambdaProgram, source: Source): Compiled {
  const compiler = new Compiler(source, data);
  runDeep(compiler.term(term, false));
  return compiler.out.finish();
}
