/** The texts of the built-in microcode, which any microprogram may include. */
import { makeSource, type Source } from "../grammar/source.js";
import { CATALOGUES } from "./catalogue.js";
import { TEXTS } from "./texts.stored.generated.js";

const FOLDER = "<built-in>/";

/** A file is known by its name alone. The chip's own come first. */
export function builtInSource(name: string, chip = ""): Source | undefined {
  const path = [chip, ...CATALOGUES.keys()]
    .map((folder) => `${folder}/${name.toLowerCase()}`)
    .find((key) => TEXTS.has(key));
  return path === undefined ? undefined : makeSource(FOLDER + path, TEXTS.get(path) ?? "");
}

export function builtInSources(chip: string): Source[] {
  return [...TEXTS.keys()]
    .filter((path) => path.startsWith(`${chip}/`))
    .map((path) => makeSource(FOLDER + path, TEXTS.get(path) ?? ""));
}

export function isBuiltInSource({ name }: Source): boolean {
  return name.startsWith(FOLDER);
}
