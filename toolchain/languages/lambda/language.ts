/** The typed lambda language. */
import { evaluateBigStep } from "../../../compiler/lambda/big-step.js";
import { compileLambda } from "../../../compiler/lambda/compile.js";
import { printTerm } from "../../../compiler/lambda/print.js";
import { readLambda } from "../../../compiler/lambda/program.js";
import { evaluateSmallStep } from "../../../compiler/lambda/small-step.js";
import type { Term } from "../../../compiler/lambda/term.js";
import { runVm } from "../../../compiler/lambda/vm.js";
import { compileForVm } from "../../../compiler/lambda/vm-code.js";
import { COMMENTS, KEYWORDS, splitExpressions } from "../../../grammar/lambda.js";
import type { Source } from "../../../grammar/source.js";
import type { Meter } from "../../../values/evaluation.js";
import { UNARY_SIGNATURES } from "../../../values/primitives.js";
import { MAX_PRINTED_LENGTH } from "../../../values/print.js";
import { printTyped } from "../../../values/typed-value.js";
import { resolved, type Type, TypePrinter } from "../../../values/types.js";
import type { Evaluator, Language } from "../language.js";

function onTerm(
  run: (term: Term, meter: Meter, wrap: boolean) => ReturnType<Evaluator["prepare"]>,
): Evaluator["prepare"] {
  return (source, options, meter) => run(readLambda(source, options).term, meter, options.wrap === true);
}

const EVALUATORS: readonly Evaluator[] = [
  { name: "small", title: "small-step", columns: ["term"], prepare: onTerm(evaluateSmallStep) },
  {
    name: "big",
    title: "big-step",
    prepare: onTerm((term, meter, wrap) => () => printTyped(evaluateBigStep(term, meter, wrap))),
  },
  {
    name: "vm",
    title: "dumpless VM",
    columns: ["after", "stack", "environment"],
    prepare: onTerm((term, meter, wrap) => runVm(compileForVm(term), meter, wrap)),
  },
];

function typeOf(source: Source, args?: readonly string[]): Type {
  return readLambda(source, { args }).type as Type;
}

export const LAMBDA: Language = {
  name: "lam",
  title: "the lambda language",
  label: "lambda",
  endings: [".lam"],
  opening: /^(--|\{-|let\s|\(*[\\λ]\p{L})/u,
  mode: {
    id: "secd-lambda",
    name: "SECD lambda",
    ...COMMENTS,
    letters: "\\p{L}\\d_'",
    ignoresCase: false,
    words: () => [...KEYWORDS, "data", "and", "as", ...Object.keys(UNARY_SIGNATURES)],
    scopes: { "keyword.operator": "[\\\\λ→]|->", "entity.name.type": "(?<![\\w'])[A-Z][\\w']*" },
  },
  manual: "lambda.md",
  traits: { isCompiled: true, optimizes: "always" },
  compile: (source, options) => compileLambda(readLambda(source, options), source),
  isTyped: () => true,
  emits: {
    type: (source, { args }) => new TypePrinter(MAX_PRINTED_LENGTH).print(typeOf(source, args)),
    debruijn: (source, { args }) => printTerm(readLambda(source, { args, untyped: true }).term, "indices"),
  },
  evaluators: EVALUATORS,
  expressions: { split: splitExpressions, enclosed: (text) => `(${text})` },
  takesArguments: (source) => ["->", "variable"].includes(resolved(typeOf(source)).kind),
  prompt: async () => (await import("./prompt.js")).PROMPT,
  editor: async () => (await import("./editor.js")).READER,
};
