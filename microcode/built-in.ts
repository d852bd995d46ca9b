/** The microprograms that come with the chip. Their text is in `programs/`. */
import { makeSource, type Source } from "../grammar/source.js";
import { assembleMicrocode } from "./assemble.js";
import type { Microprogram } from "./microprogram.js";
import { TEXTS } from "./programs.generated.js";

export function builtInSource(name: string): Source | undefined {
  const text = TEXTS.get(name);
  return text === undefined ? undefined : makeSource(name, text);
}

let assembled: Microprogram | undefined;

export function calgary(): Microprogram {
  assembled ??= assembleMicrocode(makeSource("calgary", '.include "calgary.mc"'), builtInSource);
  return assembled;
}
