/** Oxford LispKit, as source or as object code, with the loader around it. */

import { assembleSource } from "../../assembler/assemble.js";
import { codeOf, type Image } from "../../assembler/image/image.js";
import { Origins } from "../../assembler/image/origins.js";
import { listed } from "../../base/wording.js";
import type { Compiled } from "../../compiler/assembly-text.js";
import { compileOxford, LINKING } from "../../compiler/oxford/compile.js";
import { loaderText, STARTS, type Start } from "../../compiler/oxford/loader.js";
import { refuse } from "../../grammar/diagnostic.js";
import { parseOxford } from "../../grammar/oxford.js";
import type { Source } from "../../grammar/source.js";
import { printValue } from "../../values/print.js";
import { cons, firstItems, NIL } from "../../values/value.js";
import { ASSEMBLY } from "./assembly/language.js";
import type { BuildOptions, Language } from "./language.js";
import { LISP } from "./lisp/language.js";

/** No source starts by calling a number, since none is bound yet. */
function isOxfordObject({ name, text }: Source): boolean {
  return /\.(lob|cls)$/i.test(name) || /^\s*\(\s*\(\s*\d/.test(text);
}

function startOf(file: string, start?: Start): Start {
  if (start !== undefined && !STARTS.includes(start))
    refuse(`the start is ${listed(STARTS, "or")}, not ${start}`);
  return start ?? (/\.lob$/i.test(file) ? "stream" : "value");
}

function compileAlone(source: Source, { onWarning }: BuildOptions): Compiled {
  if (isOxfordObject(source)) refuse(`${source.name} is object code already`);
  return compileOxford(parseOxford(source, onWarning), source);
}

function assembled(text: string): Image {
  return assembleSource({ name: "the loader", text, isCompiled: true });
}

/** The closure alone, as in a `.cls` file. */
function objectCodeOf(source: Source, options: BuildOptions): string {
  const [, body = NIL] = firstItems(codeOf(assembled(compileAlone(source, options).text)), 2);
  return printValue(cons(body, NIL), Number.POSITIVE_INFINITY).text;
}

/** The image is only the loader. The chip reads the object code through its port, as the original machine did. */
function imageForObject(source: Source, { start, args = [] }: BuildOptions): Image {
  const how = startOf(source.name, start);
  if (!source.text.trim()) refuse(`${source.name} has no expression`);
  // The loader has its own answer to that.
  if (how !== "stream" && !/^\s*\(\s*\(/.test(source.text))
    refuse(
      `${source.name} does not start with a closure`,
      { source, start: 0, end: 1 },
      "a closure is ((code…) . environment)",
    );
  const loader = assembled(`.oxford READ ${loaderText(how)}`);
  const empty = { name: source.name, text: "" };
  return { ...loader, args, input: source.text, source: empty, origins: new Origins() };
}

/** Strict systems use Oxford's endings too. Their keywords are in upper case, and their object code is no closure. */
function strictLanguageOf(text: string): Language | undefined {
  if (/^\W*(\.(typed|def)\b|LD[CF]?\b|DUM\b)|^\s*\(\s*\d+\s.*\s21[\s)&]*$/s.test(text)) return ASSEMBLY;
  return /^[\s(]*(LETREC|LET|LAMBDA|QUOTE|IF|CONS|ADD)\b/.test(text.replace(/^\s*;.*/gm, ""))
    ? LISP
    : undefined;
}

export const OXFORD: Language = {
  name: "oxford",
  title: "Oxford LispKit",
  endings: [".lso", ".lob", ".cls"],
  mode: LISP.mode,
  dialectOf: LISP,
  manual: "oxford.md",
  traits: { isCompiled: true, optimizes: "never" },
  rivalFor: strictLanguageOf,
  compile(source, options) {
    const { text, origins } = compileAlone(source, options);
    return { text: text + loaderText(startOf(source.name, options.start)), origins };
  },
  assemble: (source, options) => (isOxfordObject(source) ? imageForObject(source, options) : undefined),
  emits: { object: objectCodeOf },
  readsTerminal: () => true,
  library: { title: "an Oxford library", ending: ".lib", opening: /^\(\s*\(/, linking: LINKING },
  startOf,
};
