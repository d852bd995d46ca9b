/** From source in any language to assembly, and on to an image. A compiler's output goes through the assembler as text. */

import { assembleSource } from "../assembler/assemble.js";
import { usesOwnOpcodes } from "../assembler/image/code-map.js";
import { codeOf, type Image } from "../assembler/image/image.js";
import { parseImage } from "../assembler/image/image-file.js";
import { diagnose, refuse, type Warn } from "../grammar/diagnostic.js";
import { lineOf } from "../grammar/source.js";
import { MAX_PRINTED_LENGTH, printValue } from "../values/print.js";
import { TypePrinter } from "../values/types.js";
import { findLanguage, LANGUAGES, languageNamed, namingMixUps, programIn } from "./languages/index.js";
import type { BuildOptions, Program } from "./languages/language.js";

export interface CompileOptions extends BuildOptions {
  /** `assembly` unless given. Others are `object`, `type`, and the lambda language's `debruijn`. */
  readonly emit?: string;
}

function compiledImage({ language, source }: Program, options: BuildOptions): Image {
  const { text, origins } = language.compile(source, options);
  const args = language.expressions ? [] : options.args;
  const image = assembleSource({ name: `${source.name} (compiled)`, text, isCompiled: true }, args);
  // The source map is pointed past the assembly, at the source. Code from elsewhere, such as an argument's, has no place.
  image.origins.forEach(({ span, environment }, address) => {
    const origin = origins[lineOf(span)];
    const own = origin?.span.source === source ? origin : undefined;
    image.origins.set(
      address,
      own && environment ? { span: own.span, owner: own.owner, scope: own.scope, environment } : own,
    );
  });
  return { ...image, source };
}

export function imageOf(program: Program, options: BuildOptions): Image {
  const { language, source } = program;
  const { name, title, traits } = language;
  if (options.start && !language.startOf) refuse("--stream and --boot are for Oxford programs");
  if (options.optimize && traits.optimizes === "never")
    options.onWarning?.(diagnose(`-O changes nothing in ${title}`));
  const image = language.assemble?.(source, options) ?? compiledImage(program, options);
  return { ...image, language: name, traits };
}

/** Compiles as needed, and assembles. Throws a `SecdError` if the text is at fault. */
export function build(text: string, options: BuildOptions = {}): Image {
  const program = programIn(text, options);
  return namingMixUps(program, () => imageOf(program, options));
}

/** `file` names the image in messages. */
export function readImage(text: string, file = "the image"): Image {
  return parseImage(text, file, (name) => findLanguage(name)?.traits);
}

/** The image with other arguments. It is compiled again if its code depends on them. */
export function withArguments(image: Image, args: readonly string[], onWarning?: Warn): Image {
  const { language, source } = image;
  const { expressions, changesWith } = languageNamed(language);
  if (!expressions && !changesWith?.(image, args, onWarning)) return { ...image, args };
  return build(source.text, { file: source.name, language, args, optimize: usesOwnOpcodes(image) });
}

/** What an image can give, whatever its language. Undefined where that does not apply. */
const FROM_IMAGE: Readonly<Record<string, (image: Image) => string | undefined>> = {
  object: (image) =>
    image.resultType || image.dialect ? undefined : printValue(codeOf(image), Number.POSITIVE_INFINITY).text,
  type: ({ resultType }) => resultType && new TypePrinter(MAX_PRINTED_LENGTH).print(resultType),
};

export function emitNames(): string[] {
  const tables = [FROM_IMAGE, ...LANGUAGES.map(({ emits = {} }) => emits)];
  return ["assembly", ...new Set(tables.flatMap(Object.keys))];
}

/** Compiles source to text. */
export function compile(text: string, options: CompileOptions = {}): string {
  const { emit = "assembly" } = options;
  const program = programIn(text, options);
  const { language, source } = program;
  const emitted = (): string | undefined =>
    language.emits?.[emit]?.(source, options) ?? FROM_IMAGE[emit]?.(imageOf(program, options));
  return namingMixUps(program, () => {
    if (emit === "assembly") return language.compile(source, options).text;
    const line = emitNames().includes(emit) ? emitted() : undefined;
    return `${line ?? refuse(`--emit ${emit} does not apply to ${source.name}`)}\n`;
  });
}
