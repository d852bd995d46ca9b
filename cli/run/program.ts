/** From a command's `FILE [ARG…]` to a program. */

import { usesTerminal } from "../../assembler/image/image.js";
import { diagnose, refuse } from "../../grammar/diagnostic.js";
import {
  type BuildOptions,
  build,
  type Image,
  type Microprogram,
  type RunOptions,
  readImage,
  splitArguments,
  withArguments,
} from "../../index.js";
import { isImage, type Language, programIn } from "../../toolchain/languages/index.js";
import { displayName, readText } from "../io/files.js";
import { warn } from "../io/terminal.js";
import { loadMicrocode } from "../microcode/load.js";
import type { Flags } from "../usage/command.js";
import { type MICROCODE, type PROGRAM, runOptions } from "../usage/options.js";
import { type InputPolicy, splitInput } from "./conversation.js";

export interface Program {
  /** Source text, or an image that already has its arguments. */
  readonly program: string | Image;
  readonly language: Language;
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
  return programOf(path, await readText(path), given, flags);
}

export async function programOf(
  path: string,
  text: string,
  given: readonly string[],
  flags: ProgramFlags,
): Promise<Program> {
  const argsFile = flags["args-file"];
  const file = displayName(path);
  const image = isImage(path, text) ? readImage(text, file) : undefined;
  const { language, source } = programIn(text, { file, language: image?.language ?? flags.lang });
  const { optimize, apply } = flags;
  const start = flags.boot ? "boot" : flags.stream ? "stream" : undefined;
  const options = { file, language: language.name, optimize, apply, start, onWarning: warn } as const;
  const fromFile = argsFile === undefined ? [] : [await readText(argsFile)];

  if (image ? usesTerminal(image) : language.readsTerminal?.(source)) {
    if (image && start)
      refuse("--stream and --boot change nothing in an image, which has its loader already");
    const named = [...given, ...fromFile];
    const isStream = language.startOf?.(image?.source.name ?? file, start) === "stream";
    const isFed = isStream && named.length === 0 && !image?.args.length;
    const readsByItself = path !== "-" && (start === "boot" || isFed);
    const { now, later } = await splitInput(named, readsByItself, flags.stdin ?? "read");
    if (!image) return { program: text, language, options: { ...options, args: now }, later };
    return { program: now.length > 0 ? withArguments(image, now) : image, language, options: {}, later };
  }
  const args = [
    ...given,
    ...fromFile.flatMap((more) => splitArguments(more, displayName(argsFile ?? ""), language.name)),
  ];
  if (!image) return { program: text, language, options: { ...options, args } };
  if (optimize || apply)
    warn(diagnose("-O and --apply change nothing in an image, which is compiled already"));
  const hasOthers = args.length > 0 || argsFile !== undefined;
  return { program: hasOthers ? withArguments(image, args, warn) : image, language, options: {} };
}

export function imageOf({ program, options }: Program, microcode?: Microprogram): Image {
  return typeof program === "string" ? build(program, { ...options, microcode }) : program;
}

/** The program is assembled once, with the instructions that any of the microprograms adds. */
export async function loadProgramFor(
  operands: readonly string[],
  flags: ProgramFlags,
  all: readonly Microprogram[],
): Promise<Image> {
  const adding = all.find(({ instructions }) => instructions.length > 0);
  return imageOf(await readProgram(operands, flags), adding);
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
