/** The assembler's front door. */

import { parseAssembly } from "../grammar/assembly.js";
import type { Datum, Directive } from "../grammar/datum.js";
import type { Warn } from "../grammar/diagnostic.js";
import type { Declaration } from "../grammar/micro-tree.js";
import { makeSource, type Source } from "../grammar/source.js";
import { type Assembled, type Image, makeImage } from "./image/image.js";
import type { InstructionSet } from "./instructions/classic.js";
import { declaredSet } from "./instructions/declared.js";
import { conventionsOf, DIALECT_SETS, DIALECTS, type DialectName } from "./instructions/dialects.js";
import { WRITTEN_SET } from "./instructions/typed.js";
import type { Block } from "./read/blocks.js";
import { classicCode, readClassic } from "./read/classic.js";
import { doubtSemicolons, refuseAddresses } from "./read/doubts.js";
import { checkTyped } from "./typed/check.js";
import { isTyped, readTyped, type TypedProgram } from "./typed/syntax.js";

export interface AssembleOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Arguments to store in the image, each an S-expression. */
  readonly args?: readonly string[];
  /** A microprogram whose own instructions the text may use. */
  readonly microcode?: { readonly instructions: readonly Declaration[] };
  /** Is told of anything in the text that is allowed but doubtful. */
  readonly onWarning?: Warn;
}

/** Assembles `.secd` text. Throws a `SecdError` if the text is at fault. */
export function assemble(
  text: string,
  { file = "program", args = [], microcode, onWarning }: AssembleOptions = {},
): Image {
  return assembleSource(makeSource(file, text), args, microcode?.instructions, onWarning);
}

/** Semicolons are doubted first, since they may be why the text does not parse. */
export function readAssembly(
  source: Source,
  declared: readonly Declaration[] = [],
  warn: Warn = () => {},
): (Datum | Directive)[] {
  if (source.isCompiled) return parseAssembly(source);
  const set = /^[ \t]*\.typed\b/im.test(source.text) ? WRITTEN_SET : declaredSet(declared);
  doubtSemicolons(source, set, warn);
  const entries = parseAssembly(source);
  if (!isTyped(entries)) refuseAddresses(entries, set);
  return entries;
}

/** A text's first directive is looked for before parsing, since it changes how symbols are read. */
function firstWord({ text }: Source): string {
  return /^[ \t]*([^\s;]+)/m.exec(text)?.[1]?.toLowerCase() ?? "";
}

export function dialectOf(source: Source): DialectName | undefined {
  const first = firstWord(source);
  return DIALECTS.find((name) => first === `.${name}`);
}

export function startsTyped(source: Source): boolean {
  return /^\.typed($|[,(])/.test(firstWord(source));
}

/** `assumed` is the dialect of a text that names none. */
export function assembleSource(
  written: Source,
  args: readonly string[] = [],
  declared: readonly Declaration[] = [],
  warn?: Warn,
  assumed?: DialectName,
): Image {
  const named = dialectOf(written);
  const dialect = named ?? assumed;
  const source = dialect ? { ...written, isVerbatim: conventionsOf(dialect).isVerbatim } : written;

  // Each stage is a function, so that a long program's tree can be collected once the next has been made.
  const read = (): TypedProgram | { main: Block; set: InstructionSet } => {
    const entries = readAssembly(source, dialect ? [] : declared, warn);
    if (!dialect && isTyped(entries)) return readTyped(source, entries);
    const set = dialect ? DIALECT_SETS[dialect] : declaredSet(declared);
    return { main: readClassic(source, named ? entries.slice(1) : entries, set, warn), set };
  };
  const lower = (): Assembled => {
    const program = read();
    if ("set" in program)
      return { code: classicCode(program.main, program.set), ...(dialect ? { dialect } : { declared }) };
    return { ...checkTyped(program), ...(program.data.types.size > 0 && { data: program.data }) };
  };
  return makeImage(lower(), source, args);
}
