/** From a text to the facts about it, and to what its lines cost. */

import { escaped } from "../../grammar/comments.js";
import { makeSource, type Source } from "../../grammar/source.js";
import { Profiler } from "../../inspect/profile/profiler.js";
import { build, imageOf } from "../build.js";
import { LANGUAGES, languageFor, textKinds, withMixUp } from "../languages/index.js";
import type { Language } from "../languages/language.js";
import { hasEnding, MICROCODE, type TextKind } from "../languages/text-kind.js";
import { Facts, type Reader } from "./facts.js";
import { MICROCODE_MENDER, readMicrocodeFacts } from "./microcode.js";
import type { Files } from "./microcode-context.js";
import { recover } from "./recovery.js";

/** A run from an editor should be over at once. */
const EDITOR_CYCLES = 200_000_000;

export interface Analysis {
  readonly facts: Facts;
  /** Missing if the text is not a program. */
  readonly profiler?: () => Profiler;
}

const readers = new Map<Language, Reader | undefined>();

/** Until this has been done, each language gives only what its compiler says. */
export async function loadReaders(): Promise<void> {
  for (const language of LANGUAGES) readers.set(language, await language.editor?.());
}

export function isMicrocodeFile(file: string): boolean {
  return hasEnding(MICROCODE, file);
}

function factsAbout(whole: Source, { mode, dialectOf }: TextKind, { read, mender }: Reader): Facts {
  const factsOf = (source: Source): Facts => {
    // A dialect has its language's colours, but may not have its words.
    const facts = new Facts(source, dialectOf ? [] : mode.words());
    if (source.text.trim()) read(facts);
    return facts;
  };
  const facts = factsOf(whole);
  if (mender && facts.slip) facts.recover = () => recover(facts, mender, factsOf);
  return facts;
}

export function programFacts(source: Source, language: Language): Facts {
  const compile = (facts: Facts): unknown =>
    facts.attempt(() => imageOf({ language, source }, { onWarning: facts.warn }));
  const facts = factsAbout(source, language, readers.get(language) ?? { read: compile });
  const { findings, slip } = facts;
  if (slip)
    findings[findings.indexOf(slip)] = { ...withMixUp(slip, { language, source }), severity: "error" };
  return facts;
}

function analyseAs(kind: TextKind, text: string, file: string, files: Files): Analysis {
  const source = makeSource(file, text);
  const language = LANGUAGES.find((known) => known === kind);
  if (language)
    return { facts: programFacts(source, language), profiler: () => profilerFor(text, file, language) };
  const read = (facts: Facts): void => readMicrocodeFacts(facts, files);
  return { facts: factsAbout(source, kind, { read, mender: MICROCODE_MENDER }) };
}

/** The editor's word counts for more than the ending. The second kind is for a text that is wrong as the first. */
function kindsFor(file: string, text: string, languageId: string): [TextKind, TextKind?] {
  const byEnding = (known?: string): TextKind =>
    isMicrocodeFile(file) ? MICROCODE : languageFor({ file }, known);
  const named = textKinds().find(
    ({ name, mode, dialectOf }) => !dialectOf && (languageId === mode.id || languageId === name),
  );
  // An editor has one name for a language and its dialects. The ending tells them apart.
  if (!named || named.mode === byEnding().mode) return [byEnding(text)];
  return named.mode.isCatchAll ? [named, byEnding(text)] : [named];
}

/** `languageId` is the editor's name for the language. */
export function analyse(text: string, file: string, languageId: string, files: Files): Analysis {
  const [kind, otherwise] = kindsFor(file, text, languageId);
  const analysis = analyseAs(kind, text, file, files);
  return otherwise && analysis.facts.slip ? analyseAs(otherwise, text, file, files) : analysis;
}

/** A file gives its own arguments in a comment such as `; secd run fib.lisp 20 -O`. Other flags there are passed over. */
function profilerFor(text: string, file: string, { name, mode }: Language): Profiler {
  const comment = new RegExp(`^[ \\t]*${escaped(mode.comment)}.*\\bsecd run +\\S+(.*)`, "m");
  const [, line = ""] = comment.exec(text) ?? [];
  const words = Array.from(
    line.replace(/ --[a-z].*/, "").matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([word, double, single]) => double ?? single ?? word,
  );
  const args = words.filter((word) => word !== "-O");
  const image = build(text, { file, language: name, args, optimize: / -O\b/.test(line) });
  return new Profiler(image, { maxCycles: EDITOR_CYCLES });
}
