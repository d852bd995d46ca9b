/** The assembler's front door. */

import { parseAssembly } from "../grammar/assembly.js";
import type { Declaration } from "../grammar/micro-tree.js";
import { makeSource, type Source } from "../grammar/source.js";
import { assembleClassic } from "./classic.js";
import { declaredSet } from "./declared.js";
import { type Image, makeImage } from "./image.js";
import { checkTyped } from "./typed/check.js";
import { isTyped, readTyped } from "./typed/syntax.js";

export interface AssembleOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Arguments to store in the image, each an S-expression. */
  readonly args?: readonly string[];
  /** A microprogram whose own instructions the text may use. */
  readonly microcode?: { readonly instructions: readonly Declaration[] };
}

/** Assembles `.secd` text. Throws a `SecdError` if the text is at fault. */
export function assemble(
  text: string,
  { file = "program", args = [], microcode }: AssembleOptions = {},
): Image {
  return assembleSource(makeSource(file, text), args, microcode?.instructions);
}

export function assembleSource(
  source: Source,
  args: readonly string[] = [],
  declared: readonly Declaration[] = [],
): Image {
  const entries = parseAssembly(source);
  if (!isTyped(entries))
    return { ...makeImage(assembleClassic(source, entries, declaredSet(declared)), source, args), declared };
  const { code, resultType } = checkTyped(readTyped(source, entries));
  return makeImage(code, source, args, resultType);
}
