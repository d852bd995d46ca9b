/** Oxford LispKit, as source or as object code, with the loader around it. */

import { assembleSource } from "../assembler/assemble.js";
import { codeOf, type Image } from "../assembler/image.js";
import { Origins } from "../assembler/origins.js";
import type { Compiled } from "../compiler/assembly-text.js";
import { compileOxford } from "../compiler/oxford/compile.js";
import { loaderText, STARTS, type Start } from "../compiler/oxford/loader.js";
import { refuse, type Warn } from "../grammar/diagnostic.js";
import { parseOxford } from "../grammar/oxford.js";
import type { Source } from "../grammar/source.js";
import { listed } from "../grammar/wording.js";
import { printValue } from "../values/print.js";
import { cons, firstItems, NIL } from "../values/value.js";

export interface OxfordOptions {
  /** How an Oxford program is run: `value`, unless its file ends in `.lob`. */
  readonly start?: Start;
  readonly onWarning?: Warn;
}

/** No source starts by calling a number, since none is bound yet. */
export function isOxfordObject({ name, text }: Source): boolean {
  return /\.(lob|cls)$/i.test(name) || /^\s*\(\s*\(\s*\d/.test(text);
}

export function startOf(file: string, start?: Start): Start {
  if (start !== undefined && !STARTS.includes(start))
    refuse(`the start is ${listed(STARTS, "or")}, not ${start}`);
  return start ?? (/\.lob$/i.test(file) ? "stream" : "value");
}

function compileAlone(source: Source, { onWarning }: OxfordOptions): Compiled {
  if (isOxfordObject(source)) refuse(`${source.name} is object code already`);
  return compileOxford(parseOxford(source, onWarning), source);
}

export function compileWithLoader(source: Source, options: OxfordOptions): Compiled {
  const { text, origins } = compileAlone(source, options);
  return { text: text + loaderText(startOf(source.name, options.start)), origins };
}

function assembled(text: string): Image {
  return assembleSource({ name: "the loader", text, isCompiled: true });
}

/** The closure alone, as in a `.cls` file. */
export function objectCodeOf(source: Source, options: OxfordOptions): string {
  const [, body = NIL] = firstItems(codeOf(assembled(compileAlone(source, options).text)), 2);
  return `${printValue(cons(body, NIL), Number.POSITIVE_INFINITY).text}\n`;
}

/** The image is only the loader. The chip reads the object code through its port, as the original machine did. */
export function imageForObject(source: Source, { start }: OxfordOptions): Image {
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
  return {
    ...loader,
    language: "oxford",
    input: source.text,
    source: { name: source.name, text: "" },
    origins: new Origins(),
  };
}
