/** Which language a file is in. */

import type { Language } from "../assembler/image.js";
import { splitData } from "../assembler/image.js";
import { splitExpressions } from "../grammar/lambda.js";
import { makeSource, type Source } from "../grammar/source.js";

export interface ProgramOptions {
  /** The name that messages give the text. Its ending gives the language, unless that is stated. */
  readonly file?: string;
  readonly language?: Language;
  /** S-expressions, or for the lambda language, expressions that the program is applied to. */
  readonly args?: readonly string[];
}

const ENDINGS = { lam: /\.lam$/i, lisp: /\.(lisp|lks|lkl|lsp)$/i } as const;

export function languageOf({ file = "", language }: ProgramOptions): Language {
  return language ?? (["lam", "lisp"] as const).find((name) => ENDINGS[name].test(file)) ?? "secd";
}

export function sourceOf(text: string, { file = "program" }: ProgramOptions): Source {
  return makeSource(file, text);
}

/** Splits a text that holds one argument after another. `file` names it in messages. */
export function splitArguments(text: string, file: string, language: Language = "secd"): string[] {
  return language === "lam" ? splitExpressions(makeSource(file, text)) : splitData(text, file);
}
