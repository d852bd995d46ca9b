/** A lambda program, applied to its arguments and checked. */
import { parseLambda } from "../../grammar/lambda.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { makeSource, type Source } from "../../grammar/source.js";
import type { Type } from "../../values/types.js";
import { toCore } from "./de-bruijn.js";
import { inferType } from "./infer.js";
import type { Term } from "./term.js";

export interface LambdaProgram {
  readonly term: Term;
  /** Missing when the check was skipped. */
  readonly type?: Type;
}

export function readLambda(source: Source, args: readonly string[] = [], untyped = false): LambdaProgram {
  const expression = args.reduce((callee, text, at): Expression => {
    const argument = parseLambda(makeSource(`argument ${at + 1}`, text));
    return { kind: "apply", callee, argument, span: callee.span };
  }, parseLambda(source));
  return { term: toCore(expression), type: untyped ? undefined : inferType(expression) };
}
