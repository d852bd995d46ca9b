/** What editors call our languages, and which a file is read in. */
import type { Language } from "../../assembler/image.js";
import { languageOf } from "../language.js";
import { EDITED, type Edited } from "./words.js";

export type Readable = Language | Edited;

export const LANGUAGE_IDS: Readonly<Record<Edited, string>> = {
  secd: "secd",
  lisp: "lispkit",
  lam: "secd-lambda",
  mc: "secd-microcode",
};

/** An editor has one name for a language and its dialects. The ending tells them apart. */
const EDITED_AS: Readonly<Partial<Record<Readable, Edited>>> = { kogge: "secd", oxford: "lisp" };

/** An editor that has one mode for all our files gives them the name of the command. */
const COMMAND = "secd";

export function isMicrocodeFile(file: string): boolean {
  return /\.mc$/i.test(file);
}

/** The editor's word counts for more than the ending. The second language is for a text that is wrong in the first. */
export function languagesFor(file: string, text: string, languageId?: string): [Readable, Readable?] {
  const byEnding = (known?: string): Readable => (isMicrocodeFile(file) ? "mc" : languageOf({ file }, known));
  const named = EDITED.find((language) => languageId === LANGUAGE_IDS[language] || languageId === language);
  if (!named || named === (EDITED_AS[byEnding()] ?? byEnding())) return [byEnding(text)];
  return languageId === COMMAND ? [named, byEnding(text)] : [named];
}
