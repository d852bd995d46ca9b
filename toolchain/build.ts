/** From source in any language to assembly, and on to an image. A compiler's output goes through the assembler as text. */

import { type AssembleOptions, assemble, assembleSource, dialectOf } from "../assembler/assemble.js";
import { usesOwnOpcodes } from "../assembler/code-map.js";
import { codeOf, type Image, type Language, usesTerminal } from "../assembler/image.js";
import type { Compiled } from "../compiler/assembly-text.js";
import { compileLambda } from "../compiler/lambda/compile.js";
import { printTerm } from "../compiler/lambda/print.js";
import { readLambda } from "../compiler/lambda/program.js";
import { compileLisp } from "../compiler/lisp/compile.js";
import { type LispOptions, readLisp } from "../compiler/lisp/program.js";
import { diagnose, refuse, type Warn } from "../grammar/diagnostic.js";
import { lineOf, type Source } from "../grammar/source.js";
import { MAX_PRINTED_LENGTH, printValue } from "../values/print.js";
import { TypePrinter } from "../values/types.js";
import { languageOf, namingMixUps, type ProgramOptions, sourceOf } from "./language.js";
import {
  compileWithLoader,
  imageForObject,
  isOxfordObject,
  type OxfordOptions,
  objectCodeOf,
} from "./oxford.js";

export interface BuildOptions
  extends ProgramOptions,
    LispOptions,
    OxfordOptions,
    Pick<AssembleOptions, "microcode"> {
  /** Compiles LispKit to faster code, with tail calls. */
  readonly optimize?: boolean;
}

export interface CompileOptions extends BuildOptions {
  /** `assembly` unless given. */
  readonly emit?: "assembly" | "object" | "type" | "debruijn";
}

function compileSource(source: Source, options: BuildOptions): Compiled {
  const language = languageOf(options, source.text);
  if (language === "oxford") return compileWithLoader(source, options);
  return language === "lam"
    ? compileLambda(readLambda(source, { args: options.args, onWarning: options.onWarning }), source)
    : compileLisp(readLisp(source, options), options.optimize);
}

/** Points the image's source map past the assembly, at the source that it was compiled from. */
function relocated(image: Image, { origins }: Compiled, source: Source, language: Language): Image {
  image.origins.forEach(({ span, environment }, address) => {
    const origin = origins[lineOf(span)];
    if (origin?.span.source !== source) image.origins.set(address, undefined);
    else
      image.origins.set(
        address,
        environment ? { span: origin.span, owner: origin.owner, scope: origin.scope, environment } : origin,
      );
  });
  return { ...image, language, source };
}

/** Whether the program's arguments are the input of a terminal, and not values. This needs no parsing. */
export function readsTerminal(text: string, options: ProgramOptions): boolean {
  const language = languageOf(options, text);
  return usesTerminal({ dialect: language === "oxford" ? language : dialectOf(sourceOf(text, options)) });
}

/** Compiles as needed, and assembles. Throws a `SecdError` if the text is at fault. */
export function build(text: string, options: BuildOptions = {}): Image {
  return namingMixUps(text, options, () => buildImage(text, options));
}

function buildImage(text: string, options: BuildOptions): Image {
  const language = languageOf(options, text);
  const source = sourceOf(text, options);
  if (options.start && language !== "oxford") refuse("--stream and --boot are for Oxford programs");
  if (options.optimize && language !== "lisp" && language !== "lam")
    options.onWarning?.(
      diagnose(`-O changes nothing in ${language === "oxford" ? "Oxford LispKit" : "assembly"}`),
    );
  if (language === "secd") return assemble(text, options);
  if (language === "kogge")
    return { ...assembleSource(source, options.args, [], options.onWarning, language), language };
  if (language === "oxford" && isOxfordObject(source))
    return { ...imageForObject(source, options), args: options.args ?? [] };
  const compiled = compileSource(source, options);
  const args = language === "lam" ? [] : options.args;
  const image = assembleSource(
    { name: `${source.name} (compiled)`, text: compiled.text, isCompiled: true },
    args,
  );
  return relocated(image, compiled, source, language);
}

/** The image with other arguments. It is compiled again if its code depends on them. */
export function withArguments(image: Image, args: readonly string[], onWarning?: Warn): Image {
  const { language, source } = image;
  const wasExpression = language === "lisp" && args.length > 0 && !readLisp(source, image).applied;
  if (language === "lisp" && onWarning && args.length > 0) readLisp(source, { args, onWarning });
  if (language !== "lam" && !wasExpression) return { ...image, args };
  return build(source.text, { file: source.name, language, args, optimize: usesOwnOpcodes(image) });
}

/** Compiles source to text. */
export function compile(text: string, options: CompileOptions = {}): string {
  return namingMixUps(text, options, () => compileTo(text, options));
}

function compileTo(text: string, options: CompileOptions): string {
  const { emit = "assembly", args } = options;
  const language = languageOf(options, text);
  const source = sourceOf(text, options);
  const inapplicable = (): never => refuse(`--emit ${emit} does not apply to ${source.name}`);
  switch (emit) {
    case "assembly":
      if (language !== "secd" && language !== "kogge") return compileSource(source, options).text;
      return refuse(
        `${source.name} is assembly already`,
        undefined,
        "secd asm assembles it; --lang names another language",
      );
    case "object": {
      if (language === "oxford") return objectCodeOf(source, options);
      const image = buildImage(text, options);
      return image.resultType || image.dialect
        ? inapplicable()
        : `${printValue(codeOf(image), Number.POSITIVE_INFINITY).text}\n`;
    }
    case "type": {
      const type =
        language === "lam" ? readLambda(source, { args }).type : buildImage(text, options).resultType;
      return `${new TypePrinter(MAX_PRINTED_LENGTH).print(type ?? inapplicable())}\n`;
    }
    default:
      if (emit !== "debruijn" || language !== "lam") inapplicable();
      return `${printTerm(readLambda(source, { args, untyped: true }).term, "indices")}\n`;
  }
}
