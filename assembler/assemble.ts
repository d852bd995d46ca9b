/** The assembler's front door. */

import { parseAssembly } from "../grammar/assembly.js";
import { makeSource } from "../grammar/source.js";
import { assembleClassic } from "./classic.js";
import { type Image, makeImage } from "./image.js";
import { checkTyped } from "./typed/check.js";
import { isTyped, readTyped } from "./typed/syntax.js";

export interface AssembleOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Arguments to store in the image, each an S-expression. */
  readonly args?: readonly string[];
}

/** Assembles `.secd` text. Throws a `SecdError` if the text is at fault. */
export function assemble(text: string, { file = "program", args = [] }: AssembleOptions = {}): Image {
  const source = makeSource(file, text);
  const entries = parseAssembly(source);
  if (!isTyped(entries)) return makeImage(assembleClassic(source, entries), source, args);
  const { code, resultType } = checkTyped(readTyped(source, entries));
  return makeImage(code, source, args, resultType);
}
