/** From source in any language to assembly, and on to an image. A compiler's output goes through the assembler as text. */
import { assemble } from "../assembler/assemble.js";
import type { Origin } from "../assembler/code.js";
import type { Image, Language } from "../assembler/image.js";
import type { Compiled } from "../compiler/assembly-text.js";
import { compileLambda } from "../compiler/lambda/compile.js";
import { printTerm } from "../compiler/lambda/print.js";
import { readLambda } from "../compiler/lambda/program.js";
import { refuse } from "../grammar/diagnostic.js";
import { lineOf, type Source } from "../grammar/source.js";
import { MAX_PRINTED_LENGTH } from "../values/print.js";
import { TypePrinter } from "../values/types.js";
import { languageOf, type ProgramOptions, sourceOf } from "./language.js";

export type BuildOptions = ProgramOptions;

export interface CompileOptions extends BuildOptions {
  /** `assembly` unless given. */
  readonly emit?: "assembly" | "type" | "debruijn";
}

/** Points the image's source map past the assembly, at the source that it was compiled from. */
function relocated(image: Image, { origins }: Compiled, source: Source, language: Language): Image {
  const moved = new Map<number, Origin>();
  for (const [address, { span }] of image.origins) {
    const origin = origins.get(lineOf(span));
    if (origin?.span.source === source) moved.set(address, origin);
  }
  return { ...image, language, source, origins: moved };
}

/** Compiles as needed, and assembles. Throws a `SecdError` if the text is at fault. */
export function build(text: string, options: BuildOptions = {}): Image {
  const language = languageOf(options);
  if (language === "secd") return assemble(text, options);
  const source = sourceOf(text, options);
  const compiled = compileLambda(readLambda(source, options.args).term, source);
  return relocated(
    assemble(compiled.text, { file: `${source.name} (compiled)` }),
    compiled,
    source,
    language,
  );
}

/** The image with other arguments. Those of a lambda program are part of its code, so it is compiled again. */
export function withArguments(image: Image, args: readonly string[]): Image {
  const { language, source } = image;
  return language === "lam" ? build(source.text, { file: source.name, language, args }) : { ...image, args };
}

/** Compiles source to text. */
export function compile(text: string, options: CompileOptions = {}): string {
  const { emit = "assembly" } = options;
  const [language, source] = [languageOf(options), sourceOf(text, options)];
  const term =
    language === "lam" && emit !== "type" && readLambda(source, options.args, emit === "debruijn").term;
  if (term && emit === "assembly") return compileLambda(term, source).text;
  if (term && emit === "debruijn") return `${printTerm(term, "indices")}\n`;
  const type =
    emit === "type" &&
    (language === "lam" ? readLambda(source, options.args).type : build(text, options).resultType);
  if (type) return `${new TypePrinter(MAX_PRINTED_LENGTH).print(type)}\n`;
  if (emit === "assembly")
    refuse(
      `${source.name} is assembly already`,
      undefined,
      "secd asm assembles it; --lang names another language",
    );
  return refuse(`--emit ${emit} does not apply to ${source.name}`);
}
