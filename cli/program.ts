/** From a command's `FILE [ARG…]` to a program. */

import { usesTerminal } from "../assembler/image.js";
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
import { readsTerminal } from "../toolchain/build.js";
import { startOf } from "../toolchain/oxford.js";
import type { Flags } from "./command.js";
import { type InputPolicy, splitInput } from "./conversation.js";
import { displayName, readText } from "./files.js";
import { loadMicrocode } from "./microcode.js";
import { type MICROCODE, type PROGRAM, runOptions } from "./options.js";
import { warn } from "./terminal.js";

export interface Program {
  /** Source text, or an image that already has its arguments. */
  readonly program: string | Image;
  readonly options: BuildOptions;
  /** Present for an Oxford program: the input that is left until it asks. */
  readonly later?: readonly string[];
}

type ProgramFlags = Flags<typeof PROGRAM> & { readonly stdin?: InputPolicy };

export async function readProgram(
  [path, ...given]: readonly string[],
  flags: ProgramFlags,
): Promise<Program> {
  if (path === undefined) refuse("name a file, or - for standard input");
  const argsFile = flags["args-file"];

  const file = displayName(path);
  const text = await readText(path);
  // No program starts as a JSON object does, so an image needs no ending.
  const image = /\.img$/i.test(path) || /^\s*\{\s*"[^"]*"\s*:/.test(text) ? readImage(text, file) : undefined;
  const language = image?.language ?? languageOf({ file, language: flags.lang }, text);
  const start = flags.boot ? "boot" : flags.stream ? "stream" : undefined;
  if (image ? usesTerminal(image) : readsTerminal(text, { file, language })) {
    if (image && start)
      refuse("--stream and --boot change nothing in an image, which has its loader already");
    const named = argsFile === undefined ? given : [...given, await readText(argsFile)];
    const isFed =
      named.length === 0 && !image?.args.length && startOf(image?.source.name ?? file, start) === "stream";
    const { now, later } = await splitInput(
      named,
      path !== "-" && (start === "boot" || isFed),
      flags.stdin ?? "read",
    );
    if (image) return { program: now.length > 0 ? withArguments(image, now) : image, options: {}, later };
    return {
      program: text,
      options: { file, language, args: now, start, optimize: flags.optimize, onWarning: warn },
      later,
    };
  }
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
  return { program: text, options: { file, language, args, optimize, apply, start, onWarning: warn } };
}

function imageOf({ program, options }: Program, microcode?: Microprogram): Image {
  return typeof program === "string" ? build(program, { ...options, microcode }) : program;
}

export async function loadProgram(
  operands: readonly string[],
  flags: ProgramFlags,
  microcode?: Microprogram,
): Promise<Image> {
  return imageOf(await readProgram(operands, flags), microcode);
}

/** The program is assembled once, with the instructions that any of them adds. */
export function loadProgramFor(
  operands: readonly string[],
  flags: ProgramFlags,
  all: readonly Microprogram[],
): Promise<Image> {
  return loadProgram(
    operands,
    flags,
    all.find(({ instructions }) => instructions.length > 0),
  );
}

export interface Run extends Pick<Program, "later"> {
  readonly image: Image;
  readonly options: RunOptions & { readonly microcode: Microprogram };
}

export async function loadRun(
  operands: readonly string[],
  flags: ProgramFlags & Flags<typeof MICROCODE> & Parameters<typeof runOptions>[0],
): Promise<Run> {
  const options = { ...runOptions(flags), microcode: await loadMicrocode(flags) };
  const program = await readProgram(operands, flags);
  return { image: imageOf(program, options.microcode), options, later: program.later };
}
