/** Which language a file is in. */

import type { Language } from "../assembler/image.js";
import { splitData } from "../assembler/image.js";
import { LINKING } from "../compiler/oxford/compile.js";
import { refuse, SecdError } from "../grammar/diagnostic.js";
import { splitExpressions } from "../grammar/lambda.js";
import { makeSource, type Source } from "../grammar/source.js";

export interface ProgramOptions {
  /** The name that messages give the text. Its ending gives the language, unless that is stated. */
  readonly file?: string;
  readonly language?: Language;
  /** S-expressions, or for the lambda language, expressions that the program is applied to. */
  readonly args?: readonly string[];
}

const ENDINGS = [
  ["lam", /\.lam$/i],
  ["lisp", /\.(lisp|lks|lkl|lsp)$/i],
  ["kogge", /\.kogge$/i],
  ["oxford", /\.(lso|lob|cls)$/i],
] as const;

/** Strict systems use Oxford's endings too. Their keywords are in upper case, and their object code is no closure. */
function strictLanguageOf(text: string): Language | undefined {
  if (/^\W*(\.(typed|def)\b|LD[CF]?\b|DUM\b)|^\s*\(\s*\d+\s.*\s21[\s)&]*$/s.test(text)) return "secd";
  return /^[\s(]*(LETREC|LET|LAMBDA|QUOTE|IF|CONS|ADD)\b/.test(text.replace(/^\s*;.*/gm, ""))
    ? "lisp"
    : undefined;
}

/** Given the text, it can tell apart the languages that share an ending. */
export function languageOf({ file = "", language }: ProgramOptions, text = ""): Language {
  const [byEnding = "secd"] = ENDINGS.find(([, ending]) => ending.test(file)) ?? [];
  return (
    language ??
    (byEnding === "oxford" ? strictLanguageOf(makeSource(file, text).text) : undefined) ??
    byEnding
  );
}

export function sourceOf(text: string, { file = "program" }: ProgramOptions): Source {
  return makeSource(file, text);
}

/** Splits a text that holds one argument after another. `file` names it in messages. */
export function splitArguments(text: string, file: string, language: Language = "secd"): string[] {
  return language === "lam" ? splitExpressions(makeSource(file, text)) : splitData(text, file);
}

const KINDS: readonly { readonly language?: Language; readonly name: string; readonly start: RegExp }[] = [
  { name: "a microprogram", start: /^(\.(include|opcode|instruction)\b|\d+\s*\n\s*0\s+0\s)/i },
  {
    language: "secd",
    name: "assembly",
    start: /^(\.(typed|def)\b|\(?\s*(NIL\s+)?(LD[CFE]?|DUM)[\s,(]|\(?\s*\d+\s.*\s21[\s)&]*$)/is,
  },
  { language: "lisp", name: "LispKit source", start: /^\(\s*(LETREC\b|LAMBDA\b|LET\s*\()/i },
  { language: "lam", name: "the lambda language", start: /^(--|let\s|\(*[\\λ]\p{L})/u },
];

/** Does `read`. If that refuses a text that starts like something else, this says so first. */
export function namingMixUps<Result>(text: string, options: ProgramOptions, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { name, text: clean } = sourceOf(text, options);
    const start = clean.replace(/;.*/g, "").trimStart();
    const given = KINDS.find((kind) => kind.language === languageOf(options, text));
    const seen = KINDS.find((kind) => kind.start.test(start));
    if (!(error instanceof SecdError) || error.diagnostic.place?.file !== name) throw error;
    if (!seen && /\.lib$/i.test(name) && /^\(\s*\(/.test(start))
      refuse(`${name} is an Oxford library: a list of bindings, and not a program`, undefined, LINKING);
    if (!seen || !given || seen === given) throw error;
    const remedy = seen.language
      ? `give the file the ending .${seen.language}, or add --lang ${seen.language}`
      : "name it with --microcode";
    const notes = [remedy, `as ${given?.name}: ${error.message}`];
    throw new SecdError({
      ...error.diagnostic,
      message: `${name} looks like ${seen.name}, not ${given?.name}`,
      notes,
    });
  }
}
