/** A lambda program, applied to its arguments and checked. */

import type { Warn } from "../../grammar/diagnostic.js";
import { parseLambda } from "../../grammar/lambda.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { makeSource, type Source } from "../../grammar/source.js";
import type { DataTypes } from "../../values/data-types.js";
import type { Type } from "../../values/types.js";
import type { Listener } from "../listener.js";
import { toCore } from "./de-bruijn.js";
import { doubtConstructors } from "./doubts.js";
import { inferType } from "./infer.js";
import { survey } from "./survey.js";
import { doubtTailsByText, doubtTailsByType } from "./tails.js";
import type { Term } from "./term.js";
import { usageIn } from "./usage.js";

export interface LambdaProgram {
  readonly term: Term;
  readonly data: DataTypes;
  /** Missing when the check was skipped. */
  readonly type?: Type;
}

interface LambdaOptions {
  readonly args?: readonly string[];
  readonly untyped?: boolean;
  readonly onWarning?: Warn;
  readonly listener?: Listener;
}

export function readLambda(
  source: Source,
  { args = [], untyped, onWarning, listener }: LambdaOptions = {},
): LambdaProgram {
  const constructors = new Map<string, number>();
  const expression = args.reduce(
    (callee, text, at): Expression => {
      const argument = parseLambda(makeSource(`argument ${at + 1}`, text), constructors);
      return { kind: "apply", callee, argument, span: callee.span };
    },
    parseLambda(source, constructors),
  );
  const uses = survey(expression);
  // Each doubt comes before the stage whose error it would explain.
  if (onWarning) for (const doubt of doubtTailsByText(uses)) onWarning(doubt);
  const { term, data, warnings } = toCore(expression, uses.used);
  if (onWarning) {
    const usageOf = usageIn(expression, data);
    for (const doubt of doubtTailsByType(uses, usageOf)) onWarning(doubt);
    for (const doubt of doubtConstructors(uses, data, usageOf)) onWarning(doubt);
  }
  const type = untyped ? undefined : inferType(expression, data, listener);
  for (const warning of warnings) onWarning?.(warning);
  return { term, data, type };
}
