/**
 * Small-step semantics by substitution, call by value, left to right. Each step costs one unit of fuel.
 * The evaluation context is kept from step to step, so that a step's cost does not grow with its depth.
 */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Evaluation, Meter } from "../../values/evaluation.js";
import * as primitives from "../../values/primitives.js";
import { lazyData, lazyValue, printTyped, type TypedValue } from "../../values/typed-value.js";
import { printTerm } from "./print.js";
import { armFor, bindersIn, type Literal, literal, type Term, withParts } from "./term.js";

const SHOWN_LENGTH = 2000;

/** The values are closed, so no index needs shifting, and a closed part needs no visit. */
function* substitute(term: Term, values: readonly Term[], depth: number): Deep<Term> {
  if (term.kind === "variable") return values[term.index - depth] ?? term;
  const parts: Term[] = [];
  for (const [at, part] of term.parts.entries()) {
    const inner = depth + bindersIn(term, at);
    parts.push(part.reach <= inner ? part : yield* descend(substitute(part, values, inner)));
  }
  return withParts(term, parts);
}

function instantiate(body: Term, ...values: Term[]): Term {
  return body.reach === 0 ? body : runDeep(substitute(body, values, 0));
}

const views = new WeakMap<Term, TypedValue>();

/** A term that is a value, seen as one. A term has one view, so that shared parts stay shared. */
function view(term: Term): TypedValue {
  if (term.kind === "literal") return term.value;
  if (term.kind === "construct" && !views.has(term))
    views.set(
      term,
      lazyData(term.variant, () => term.parts.map(view)),
    );
  if (!("operator" in term)) return views.get(term) ?? { tag: "function", closure: term };
  const [first, second] = term.parts;
  const value =
    views.get(term) ?? lazyValue(term.operator as "pair", () => view(first), second && (() => view(second)));
  views.set(term, value);
  return value;
}

const PROJECTIONS: Readonly<Record<string, number>> = { fst: 0, head: 0, snd: 1, tail: 1 };

/** The reduction rules. The parts that are evaluated first are values already. */
function contract(redex: Term, wrap: boolean): Term {
  const { span } = redex;
  switch (redex.kind) {
    case "apply": {
      const [callee, argument] = redex.parts;
      primitives.asClosure(view(callee), span);
      return instantiate(callee.parts[0] ?? callee, argument, callee);
    }
    case "let":
      return instantiate(redex.parts[1], redex.parts[0]);
    case "if":
      return redex.parts[primitives.asBoolean(view(redex.parts[0]), "if", span) ? 1 : 2];
    case "case": {
      const [subject, left, right] = redex.parts;
      const { tag } = primitives.asSum(view(subject), span);
      return instantiate(tag === "inl" ? left : right, ...subject.parts);
    }
    case "match": {
      const [subject, ...arms] = redex.parts;
      const { variant } = primitives.asData(view(subject), redex.type, span);
      return instantiate(arms[armFor(redex.variants, variant)] as Term, ...subject.parts.toReversed());
    }
    case "fail":
      return primitives.fail(span);
    case "unary": {
      const [operand] = redex.parts;
      const result = primitives.applyUnary(redex.operator, view(operand), span);
      return operand.parts[PROJECTIONS[redex.operator] ?? -1] ?? literal(result as Literal, span);
    }
    case "binary": {
      const [left, right] = redex.parts;
      const result = primitives.applyBinary(redex.operator, view(left), view(right), wrap, span);
      return literal(result as Literal, span);
    }
    default:
      throw new RangeError(`a ${redex.kind} is not a redex`);
  }
}

/** A term with a hole for one of its parts. */
interface Frame {
  readonly term: Term;
  readonly hole: number;
}

function plug({ term, hole }: Frame, part: Term): Term {
  return withParts(term, (term.parts as readonly Term[]).with(hole, part));
}

/** A row is the whole term; the first is the term before any step. */
export function* evaluateSmallStep(program: Term, meter: Meter, wrap: boolean): Evaluation {
  const context: Frame[] = [];
  let focus = program;
  const whole = (): Term => context.reduceRight((part, frame) => plug(frame, part), focus);
  const row = (): string[] => [printTerm(whole(), "names", SHOWN_LENGTH)];
  if (meter.tracing) yield row();
  for (;;) {
    if (focus.isValue) {
      const frame = context.pop();
      if (!frame) return printTyped(view(focus));
      focus = plug(frame, focus);
      continue;
    }
    const strictParts = ["apply", "binary", "construct"].includes(focus.kind) ? focus.parts.length : 1;
    const hole = focus.parts.findIndex((part, at) => at < strictParts && !part.isValue);
    const part = focus.parts[hole];
    if (part) {
      meter.checkDepth(context.push({ term: focus, hole }), focus.span);
      focus = part;
      continue;
    }
    meter.spend(focus.span);
    focus = contract(focus, wrap);
    meter.steps++;
    if (meter.tracing) yield row();
  }
}
