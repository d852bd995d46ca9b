/** From a text to the facts about it, and to what its lines cost. */
import { readLambda } from "../../compiler/lambda/program.js";
import { keywordOf, SHAPES } from "../../compiler/lisp/keywords.js";
import { readLisp } from "../../compiler/lisp/program.js";
import { makeSource } from "../../grammar/source.js";
import { Profiler } from "../../inspect/profile/profiler.js";
import { build } from "../build.js";
import { languageOf, namingMixUps } from "../language.js";
import type { MicrocodeOptions } from "../microcode.js";
import { readAssemblyFacts } from "./assembly.js";
import { asCode, Facts } from "./facts.js";
import { readMicrocodeFacts } from "./microcode.js";
import { WORDS } from "./words.js";

/** A run from an editor should be over at once. */
const EDITOR_CYCLES = 200_000_000;

export function isMicrocodeFile(file: string): boolean {
  return /\.mc$/i.test(file);
}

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

export function analyseText(text: string, file: string, include?: MicrocodeOptions["include"]): Facts {
  const source = makeSource(file, text);
  const language = isMicrocodeFile(file) ? "mc" : languageOf({ file }, text);
  const facts = new Facts(source, language === "oxford" || language === "kogge" ? [] : WORDS[language]);
  const reading = (read: () => unknown): unknown => facts.attempt(() => namingMixUps(text, { file }, read));
  if (!source.text.trim()) return facts;
  if (language === "mc") readMicrocodeFacts(facts, include);
  else if (language === "lam") reading(() => readLambda(source, { onWarning: facts.warn, listener: facts }));
  else if (language === "oxford") reading(() => build(text, { file, onWarning: facts.warn }));
  else if (language !== "lisp") readAssemblyFacts(facts, language === "kogge" ? language : undefined);
  else {
    reading(() => readLisp(source, { onWarning: facts.warn }, facts));
    remarkOnForms(facts);
  }
  return facts;
}

/** A file gives its own arguments in a comment such as `; secd run fib.lisp 20 -O`. Other flags there are passed over. */
export function profilerFor(text: string, file: string): Profiler {
  const [, line = ""] = /^[ \t]*(?:;|--).*\bsecd run +\S+(.*)/m.exec(text) ?? [];
  const words = Array.from(
    line.replace(/ --[a-z].*/, "").matchAll(/"([^"]*)"|'([^']*)'|\S+/g),
    ([word, double, single]) => double ?? single ?? word,
  );
  const image = build(text, {
    file,
    args: words.filter((word) => word !== "-O"),
    optimize: / -O\b/.test(line),
  });
  return new Profiler(image, { maxCycles: EDITOR_CYCLES });
}
