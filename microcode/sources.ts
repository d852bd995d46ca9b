/** The texts of the built-in microprograms, which any microprogram may include. */
import { makeSource, type Source } from "../grammar/source.js";
import { TEXTS } from "./programs.generated.js";

const FOLDER = "<built-in>/";

export function builtInSource(name: string): Source | undefined {
  const text = TEXTS.get(name.toLowerCase());
  return text === undefined ? undefined : makeSource(`${FOLDER}${name.toLowerCase()}`, text);
}

export function isBuiltInSource({ name }: Source): boolean {
  return name.startsWith(FOLDER);
}
