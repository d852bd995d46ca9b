/** Opening and saving files on the user's disk. */

import { refuse } from "../../grammar/diagnostic.js";
import { decodeText, languageOf, readImage } from "../../index.js";
import { isCollector } from "../../microcode/outline.js";
import { isImage, languageFor, languageNamed } from "../../toolchain/languages/index.js";
import { html } from "../dom.js";
import type { Settings } from "../workbench/settings.js";

const MOST_BYTES: number = 2 ** 23;

export function baseName(file: string): string {
  return file.split("/").at(-1) ?? file;
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveSource({ name, language, text }: Settings): void {
  const stem = name || "program";
  const hasEnding = /\.\w+$/.test(stem) && languageOf({ file: stem }) === language;
  download(hasEnding ? stem : `${stem}${languageNamed(language).endings[0]}`, text);
}

function programIn(file: string, text: string): Partial<Settings> {
  const image = isImage(file, text) ? readImage(text, file) : undefined;
  const name = image?.source.name ?? file;
  const language = languageFor({ file, language: image?.language }, text);
  return {
    name,
    text: image ? (image.input ?? image.source.text) : text,
    language: language.name,
    start: language.startOf?.(name),
    breakpoints: undefined,
    ...(image && { args: image.args.join(" ") }),
  };
}

/** What the file changes. A file of microcode with the name of one in `known` is an edit of that. */
export async function opened(
  chosen: File,
  { edits = [] }: Settings,
  known: () => Promise<readonly string[]>,
): Promise<Partial<Settings>> {
  const { name } = chosen;
  if (chosen.size > MOST_BYTES) refuse(`${name} is too large for the lab, which opens files of up to 8 MB`);
  const text = decodeText(new Uint8Array(await chosen.arrayBuffer()), name).replace(/^\uFEFF/, "");
  if (!/\.(mc|rom)$/i.test(name)) return programIn(name, text);
  const file = (await known()).find((other) => baseName(other) === name);
  const others = edits.filter((edit) => edit.file !== (file ?? name));
  if (file) return { edits: [...others, { file, text }] };
  const own = { file: name, text, includes: [] };
  return {
    edits: others,
    ...(isCollector(text)
      ? { collector: "own", ownCollector: own }
      : { microcode: "own", own, collector: undefined }),
  };
}
