/** From a text to the facts about it, and to what its lines cost. */

import type { Language } from "../../assembler/image.js";
import { readLambda } from "../../compiler/lambda/program.js";
import { keywordOf, SHAPES } from "../../compiler/lisp/keywords.js";
import { readLisp } from "../../compiler/lisp/program.js";
import { makeSource, type Source } from "../../grammar/source.js";
import { Profiler } from "../../inspect/profile/profiler.js";
import { type BuildOptions, build } from "../build.js";
import { namingMixUps } from "../language.js";
import { readAssemblyFacts } from "./assembly.js";
import { asCode, Facts } from "./facts.js";
import { languagesFor, type Readable } from "./language-ids.js";
import { LAMBDA_MENDER } from "./mend-lambda.js";
import { LISP_MENDER } from "./mend-lisp.js";
import { MICROCODE_MENDER, readMicrocodeFacts } from "./microcode.js";
import { type Files, NO_FILES } from "./microcode-context.js";
import { type Mender, recover } from "./recovery.js";
import { WORDS } from "./words.js";

/** A run from an editor should be over at once. */
const EDITOR_CYCLES = 200_000_000;

function remarkOnForms(facts: Facts): void {
  const { source } = facts;
  for (const { 1: word = "", index } of source.text.matchAll(/;.*|\(([^\s,;().']+)/g)) {
    const shape = SHAPES.get(keywordOf(word.toUpperCase(), false) ?? "");
    if (shape)
      facts.remarks.push({
        span: { source, start: index + 1, end: index + 1 + word.length },
        text: () => asCode(shape),
      });
  }
}

export interface Surroundings {
  /** The editor's name for the language. */
  readonly languageId?: string;
  readonly files?: Files;
}

interface Reader {
  read(facts: Facts, files: Files): void;
  readonly words?: readonly string[];
  /** For a reader that stops at the first slip. */
  readonly mender?: Mender;
}

function attemptAs(language: Language, facts: Facts, read: (options: BuildOptions) => unknown): void {
  const options = { file: facts.source.name, language, onWarning: facts.warn };
  facts.attempt(() => namingMixUps(facts.source.text, options, () => read(options)));
}

const READERS: Readonly<Record<Readable, Reader>> = {
  secd: { words: WORDS.secd, read: (facts) => readAssemblyFacts(facts) },
  kogge: { read: (facts) => readAssemblyFacts(facts, "kogge") },
  oxford: { read: (facts) => attemptAs("oxford", facts, (options) => build(facts.source.text, options)) },
  lisp: {
    words: WORDS.lisp,
    mender: LISP_MENDER,
    read(facts) {
      attemptAs("lisp", facts, (options) => readLisp(facts.source, options, facts));
      remarkOnForms(facts);
    },
  },
  lam: {
    words: WORDS.lam,
    mender: LAMBDA_MENDER,
    read: (facts) =>
      attemptAs("lam", facts, (options) => readLambda(facts.source, { ...options, listener: facts })),
  },
  mc: { words: WORDS.mc, mender: MICROCODE_MENDER, read: readMicrocodeFacts },
};

export interface Analysis {
  readonly facts: Facts;
  /** Missing if the text is not a program. */
  readonly profiler?: () => Profiler;
}

function analyseAs(language: Readable, text: string, file: string, files: Files): Analysis {
  const { read, words = [], mender } = READERS[language];
  const factsOf = (source: Source): Facts => {
    const facts = new Facts(source, words);
    if (source.text.trim()) read(facts, files);
    return facts;
  };
  const facts = factsOf(makeSource(file, text));
  if (mender && facts.slip) facts.recover = () => recover(facts, mender, factsOf);
  return language === "mc" ? { facts } : { facts, profiler: () => profilerFor(text, file, language) };
}

export function analyse(
  text: string,
  file: string,
  { languageId, files = NO_FILES }: Surroundings = {},
): Analysis {
  const [language, otherwise] = languagesFor(file, text, languageId);
  const analysis = analyseAs(language, text, file, files);
  return otherwise && analysis.facts.slip ? analyseAs(otherwise, text, file, files) : analysis;
}

export function analyseText(text: string, file: string): Facts {
  return analyse(text, file).facts;
}

/** A file gives its own arguments in a comment such as `; secd run fib.lisp 20 -O`. Other flags there are passed over. */
function profilerFor(text: string, file: string, language: Language): Profiler {
  const [, line = ""] = /^[ \t]*(?:;|--).*\bsecd run +\S+(.*)/m.exec(text) ?? [];
  const words = Array.from(
    line.replace(/ --[a-z].*/, "").matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([word, double, single]) => double ?? single ?? word,
  );
  const image = build(text, {
    file,
    language,
    args: words.filter((word) => word !== "-O"),
    optimize: / -O\b/.test(line),
  });
  return new Profiler(image, { maxCycles: EDITOR_CYCLES });
}
