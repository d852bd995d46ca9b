/** The languages, and which of them a text is in. */
import { type LanguageName, splitData } from "../../assembler/image/image.js";
import { listed, shortened } from "../../base/wording.js";
import { withoutComments } from "../../grammar/comments.js";
import { type Diagnostic, diagnose, refuse, SecdError } from "../../grammar/diagnostic.js";
import type { Remedy } from "../../grammar/remedy.js";
import { makeSource } from "../../grammar/source.js";
import { ASSEMBLY, KOGGE } from "./assembly/language.js";
import { LAMBDA } from "./lambda/language.js";
import type { BuildOptions, Language, Program } from "./language.js";
import { LISP } from "./lisp/language.js";
import { OXFORD } from "./oxford.js";
import { hasEnding, MICROCODE, type TextKind } from "./text-kind.js";

export { escaped, withoutComments } from "../../grammar/comments.js";
export type { Language } from "./language.js";
export { coloursOf, MICROCODE, type Mode, type TextKind } from "./text-kind.js";

export const LANGUAGES: readonly Language[] = [ASSEMBLY, LISP, LAMBDA, OXFORD, KOGGE];

/** The one that all compile to. A file is in it, unless something says otherwise. */
export const TARGET: Language = ASSEMBLY;
export const USUAL_AT_PROMPT: Language = LISP;

export function textKinds(): TextKind[] {
  return [MICROCODE, ...LANGUAGES];
}

export function findLanguage(name: unknown): Language | undefined {
  return LANGUAGES.find((language) => language.name === name);
}

export function languageNamed(name: LanguageName): Language {
  const names = LANGUAGES.map((language) => language.name);
  const known = `there are ${listed(names, "and")}`;
  return findLanguage(name) ?? refuse(`there is no language ${shortened(String(name))}`, undefined, known);
}

/** Undefined if no language has the file's ending. Given the text, it can tell apart those that share one. */
export function languageByEnding(file: string, text = ""): Language | undefined {
  const language = LANGUAGES.find((known) => hasEnding(known, file));
  return language?.rivalFor?.(makeSource(file, text).text) ?? language;
}

/** No program starts as a JSON object does, so an image needs no ending. A brace alone is not enough, since a comment may start with one. */
export function isImage(file: string, text: string): boolean {
  return /\.img$/i.test(file) || /^\s*\{\s*"[^"]*"\s*:/.test(text);
}

function libraryByEnding(file: string): Language["library"] {
  return LANGUAGES.find(({ library }) => library && file.toLowerCase().endsWith(library.ending))?.library;
}

/** Whether an argument for a terminal names a file to read there: a program for a loader, or a library. */
export function namesInputFile(argument: string): boolean {
  return (
    libraryByEnding(argument) !== undefined ||
    LANGUAGES.some((language) => language.startOf && hasEnding(language, argument))
  );
}

type Naming = Pick<BuildOptions, "file" | "language">;

export function languageFor({ file = "", language }: Naming, text?: string): Language {
  return language == null ? (languageByEnding(file, text) ?? TARGET) : languageNamed(language);
}

/** Given the text, it can tell apart the languages that share an ending. */
export function languageOf(options: Naming, text?: string): LanguageName {
  return languageFor(options, text).name;
}

export function programIn(text: string, options: Naming): Program {
  return { language: languageFor(options, text), source: makeSource(options.file ?? "program", text) };
}

/** Splits a text that holds one argument after another. `file` names it in messages. */
export function splitArguments(text: string, file: string, language?: LanguageName): string[] {
  return languageFor({ language }).expressions?.split(makeSource(file, text)) ?? splitData(text, file);
}

/** The inverse, on one line. */
export function joinArguments(args: readonly string[], { mode, expressions }: Language): string {
  return args
    .map((arg) => withoutComments(arg, mode).replace(/\s+/g, " "))
    .map((arg) => (expressions && arg.includes(" ") ? expressions.enclosed(arg) : arg))
    .join(" ");
}

/** If the text that was refused starts like something else, this says so first. */
export function withMixUp(refusal: Diagnostic, { language: given, source }: Program): Diagnostic {
  if (refusal.place?.file !== source.name) return refusal;
  const start = source.text.replace(/;.*/g, "").trimStart();
  const seen = textKinds().find(({ opening }) => opening?.test(start));
  const library = libraryByEnding(source.name);
  if (!seen && library?.opening.test(start)) {
    const message = `${source.name} is ${library.title}: a list of bindings, and not a program`;
    return diagnose(message, undefined, library.linking);
  }
  // A language with no opening of its own may start as another does.
  if (!seen || !given.opening || seen === given) return refusal;
  const [ending = ""] = seen.endings;
  const remedy: Remedy =
    seen === MICROCODE ? { kind: "as-microprogram" } : { kind: "language", language: seen.name, ending };
  const message = `${source.name} looks like ${seen.title}, not ${given.title}`;
  const asGiven = `as ${given.title}: ${refusal.message}`;
  return { ...diagnose(message, undefined, remedy, asGiven), place: refusal.place };
}

export function namingMixUps<Result>(program: Program, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    const named = withMixUp(error.diagnostic, program);
    throw named === error.diagnostic ? error : new SecdError(named);
  }
}
