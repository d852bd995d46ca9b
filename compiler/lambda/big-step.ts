/** Big-step semantics with environments and closures. Each call costs one unit of fuel. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { type Chain, itemAt, link } from "../../values/chain.js";
import type { Meter } from "../../values/evaluation.js";
import * as primitives from "../../values/primitives.js";
import type { TypedValue } from "../../values/typed-value.js";
import { armFor, type Term } from "./term.js";

interface Closure {
  readonly lambda: Extract<Term, { kind: "lambda" }>;
  readonly environment: Chain<Result>;
}

type Result = TypedValue<Closure>;

export function evaluateBigStep(program: Term, meter: Meter, wrap: boolean): TypedValue {
  /** A rule whose last premise gives its value goes round the loop, so tail calls take no room. */
  function* evaluate(start: Term, outer: Chain<Result>, depth: number): Deep<Result> {
    let [term, environment] = [start, outer];
    meter.checkDepth(depth, term.span);
    const premise = (part: Term): Deep<Result> => descend(evaluate(part, environment, depth + 1));
    for (;;) {
      meter.steps++;
      switch (term.kind) {
        case "literal":
          return term.value;
        case "variable":
          return itemAt(environment, term.index) as Result;
        case "lambda":
          return { tag: "function", closure: { lambda: term, environment } };
        case "unary":
          return primitives.applyUnary(term.operator, yield* premise(term.parts[0]), term.span);
        case "binary": {
          const left = yield* premise(term.parts[0]);
          return primitives.applyBinary(term.operator, left, yield* premise(term.parts[1]), wrap, term.span);
        }
        case "let":
          environment = link(yield* premise(term.parts[0]), environment);
          term = term.parts[1];
          break;
        case "if":
          term = term.parts[primitives.asBoolean(yield* premise(term.parts[0]), "if", term.span) ? 1 : 2];
          break;
        case "case": {
          const { tag, first } = primitives.asSum(yield* premise(term.parts[0]), term.span);
          environment = link(first, environment);
          term = term.parts[tag === "inl" ? 1 : 2];
          break;
        }
        case "construct": {
          const fields: Result[] = [];
          for (const part of term.parts) fields.push(yield* premise(part));
          return { tag: "data", variant: term.variant, fields };
        }
        case "match": {
          const subject: Result = yield* premise(term.parts[0]);
          const { variant, fields } = primitives.asData<Closure>(subject, term.type, term.span);
          const arm = armFor(term.variants, variant);
          if (arm < term.variants.length) for (const field of fields) environment = link(field, environment);
          term = term.parts[1 + arm] as Term;
          break;
        }
        case "fail":
          return primitives.fail(term.span);
        case "apply": {
          const callee: Result = yield* premise(term.parts[0]);
          const argument: Result = yield* premise(term.parts[1]);
          meter.spend(term.span);
          const { lambda, environment: captured }: Closure = primitives.asClosure(callee, term.span);
          environment = link(argument, lambda.self === undefined ? captured : link(callee, captured));
          term = lambda.parts[0];
        }
      }
    }
  }
  return runDeep(evaluate(program, undefined, 0));
}
