/** From a command's `FILE [ARG…]` to a program. */

import { diagnose, refuse } from "../grammar/diagnostic.js";
import {
  type BuildOptions,
  build,
  type Image,
  languageOf,
  type Microprogram,
  type RunOptions,
  readImage,
  splitArguments,
  withArguments,
} from "../index.js";
import type { Flags } from "./command.js";
import { displayName, readText } from "./files.js";
import { loadMicrocode } from "./microcode.js";
import { type MICROCODE, type PROGRAM, runOptions } from "./options.js";
import { warn } from "./terminal.js";

export interface Program {
  /** Source text, or an image that already has its arguments. */
  readonly program: string | Image;
  readonly options: BuildOptions;
}

export async function readProgram(
  [path, ...given]: readonly string[],
  flags: Flags<typeof PROGRAM>,
): Promise<Program> {
  if (path === undefined) refuse("name a file, or - for standard input");
  const argsFile = flags["args-file"];

  const [file, text] = [displayName(path), await readText(path)];
  // No program starts with a brace, so an image needs no ending.
  const image = /\.img$/i.test(path) || /^\s*\{/.test(text) ? readImage(text, file) : undefined;
  const language = image?.language ?? languageOf({ file, language: flags.lang });
  const more =
    argsFile === undefined ? [] : splitArguments(await readText(argsFile), displayName(argsFile), language);
  const args = [...given, ...more];
  if (image && (flags.optimize || flags.apply))
    warn(diagnose("-O and --apply change nothing in an image, which is compiled already"));
  if (image)
    return {
      program: args.length > 0 || argsFile !== undefined ? withArguments(image, args, warn) : image,
      options: {},
    };
  const { optimize, apply } = flags;
  return { program: text, options: { file, language, args, optimize, apply, onWarning: warn } };
}

export async function loadProgram(
  operands: readonly string[],
  flags: Flags<typeof PROGRAM>,
  microcode?: Microprogram,
): Promise<Image> {
  const { program, options } = await readProgram(operands, flags);
  return typeof program === "string" ? build(program, { ...options, microcode }) : program;
}

/** The program is assembled once, with the instructions that any of them adds. */
export function loadProgramFor(
  operands: readonly string[],
  flags: Flags<typeof PROGRAM>,
  all: readonly Microprogram[],
): Promise<Image> {
  return loadProgram(
    operands,
    flags,
    all.find(({ instructions }) => instructions.length > 0),
  );
}

export interface Run {
  readonly image: Image;
  readonly options: RunOptions & { readonly microcode: Microprogram };
}

export async function loadRun(
  operands: readonly string[],
  flags: Flags<typeof PROGRAM> & Flags<typeof MICROCODE> & Parameters<typeof runOptions>[0],
): Promise<Run> {
  const options = { ...runOptions(flags), microcode: await loadMicrocode(flags) };
  return { image: await loadProgram(operands, flags, options.microcode), options };
}
