/** Henderson's LispKit. */
import { argumentValues } from "../../../assembler/image/image.js";
import { compileLisp } from "../../../compiler/lisp/compile.js";
import { evaluateLisp } from "../../../compiler/lisp/evaluate.js";
import { HIDEABLE, SHAPES } from "../../../compiler/lisp/keywords.js";
import { readLisp } from "../../../compiler/lisp/program.js";
import { mayBeFunction, plainFunction } from "../../../compiler/lisp/result.js";
import { printValue } from "../../../values/print.js";
import type { Evaluator, Language } from "../language.js";
import { SYMBOLIC } from "../text-kind.js";

const BIG_STEP: Evaluator = {
  name: "big",
  title: "big-step",
  prepare(source, options, meter) {
    const program = readLisp(source, options);
    const args = argumentValues({}, options.args ?? []);
    return () => printValue(evaluateLisp(program, args, meter, options.wrap === true));
  },
};

export const LISP: Language = {
  name: "lisp",
  title: "LispKit source",
  label: "LispKit",
  endings: [".lisp", ".lsp", ".lks", ".lkl"],
  opening: /^\(\s*(LETREC\b|LAMBDA\b|LET\s*\()/i,
  mode: {
    ...SYMBOLIC,
    id: "lispkit",
    name: "LispKit Lisp",
    words: () => [...SHAPES.keys()],
    scopes: { ...SYMBOLIC.scopes, "keyword.operator": [...HIDEABLE.keys()] },
  },
  manual: "lispkit.md",
  traits: { isCompiled: true, optimizes: "when-asked", hidesFrames: true },
  compile: (source, options) => compileLisp(readLisp(source, options), options.optimize),
  evaluators: [BIG_STEP],
  takesArguments(source) {
    const { form } = readLisp(source, {});
    return plainFunction(form) !== undefined || mayBeFunction(form);
  },
  changesWith(image, args, onWarning) {
    if (args.length === 0) return false;
    // This reading is only for its doubts about the new arguments.
    if (onWarning) readLisp(image.source, { args, onWarning });
    // The code of a program that was only evaluated has no call at its end.
    return !readLisp(image.source, { args: image.args }).applied;
  },
  prompt: async () => (await import("./prompt.js")).PROMPT,
  editor: async () => (await import("./editor.js")).READER,
};
