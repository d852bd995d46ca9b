/** The user's files: from the editor if they are open there, and otherwise from the disk. */
import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { refuse } from "../../grammar/diagnostic.js";
import { decodeText } from "../../index.js";
import { type Files, isMicrocodeFile } from "../../toolchain/editor/index.js";
import { causeOf } from "../io/files.js";
import { addressOf, fileAt, includedFile, nameFromBytes, pathOf } from "./addresses.js";

const MOST_BYTES: number = 2 ** 24;
/** The search for a file's includers goes this far up from it, and into this many of the workspace's folders. */
const FOLDERS_ABOVE = 2;
const MOST_FOLDERS = 300;

export interface Editor {
  /** The addresses of the workspace's folders. */
  readonly folders: readonly string[];
  documents(): readonly { readonly uri: string; getText(): string }[];
}

export const NO_EDITOR: Editor = { folders: [], documents: () => [] };

function statOf(file: string): Stats | undefined {
  const path = pathOf(file);
  try {
    return path && statSync(path);
  } catch {
    return undefined;
  }
}

function readDisk(file: string): string | undefined {
  const [path, stats] = [pathOf(file), statOf(file)];
  if (!path || !stats) return undefined;
  // Reading a pipe or a device might never end.
  if (!stats.isFile()) refuse(`cannot read ${file}: it is not a plain file`);
  if (stats.size > MOST_BYTES) refuse(`cannot read ${file}: it is too large`);
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    refuse(`cannot read ${file}: ${causeOf(error)}`);
  }
  return decodeText(bytes, file);
}

function entriesOf(folder: string): { readonly file: string; readonly isSearched: boolean }[] {
  const path = pathOf(folder);
  try {
    return (path ? readdirSync(path, { withFileTypes: true, encoding: "buffer" }) : []).flatMap((entry) => {
      const name = nameFromBytes(entry.name);
      const isSearched = entry.isDirectory() && !name.startsWith(".") && name !== "node_modules";
      return isSearched || isMicrocodeFile(name)
        ? [{ file: includedFile(name, `${folder}/_`), isSearched }]
        : [];
    });
  } catch {
    return [];
  }
}

/** Serves one reading of one file, and remembers its answers, so that it can tell when the reading is out of date. */
export class Workspace implements Files {
  readonly resolve = includedFile;
  readonly #editor: Editor;
  readonly #stamps = new Map<string, string>();
  readonly #texts = new Map<string, string | undefined>();
  #search?: { readonly file: string; readonly found: readonly string[] };

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  get hasChanged(): boolean {
    const search = this.#search;
    return (
      [...this.#stamps].some(([file, stamp]) => stamp !== this.#stampOf(file)) ||
      (search !== undefined && `${search.found}` !== `${this.#near(search.file)}`)
    );
  }

  read(file: string): string | undefined {
    if (!this.#stamps.has(file)) this.#stamps.set(file, this.#stampOf(file));
    const text = this.#texts.get(file) ?? this.#opened(file)?.getText() ?? readDisk(file);
    this.#texts.set(file, text);
    return text;
  }

  near(file: string): readonly string[] {
    this.#search ??= { file, found: this.#near(file) };
    return this.#search.found;
  }

  /** As the editor spells it, if it can. A built-in file has none. */
  addressOf(file: string): string | undefined {
    return this.#opened(file)?.uri ?? addressOf(file);
  }

  #opened(file: string): ReturnType<Editor["documents"]>[number] | undefined {
    return this.#editor.documents().find(({ uri }) => fileAt(uri) === file);
  }

  #stampOf(file: string): string {
    const opened = this.#opened(file);
    if (opened) return `open ${opened.getText()}`;
    const { ino, size, ctimeMs } = statOf(file) ?? {};
    return `saved ${ino} ${size} ${ctimeMs}`;
  }

  #near(file: string): string[] {
    const above = Array.from({ length: FOLDERS_ABOVE + 1 }, (_, up) =>
      includedFile(`${"../".repeat(up)}.`, file),
    );
    const entries = above.flatMap(entriesOf);
    const folders = new Set(this.#editor.folders.map(fileAt));
    for (const folder of folders)
      for (const entry of entriesOf(folder)) {
        entries.push(entry);
        if (entry.isSearched && folders.size < MOST_FOLDERS) folders.add(entry.file);
      }
    const open = this.#editor
      .documents()
      .filter((document) => /\.include\b/i.test(document.getText()))
      .map(({ uri }) => fileAt(uri));
    const saved = entries.filter(({ isSearched }) => !isSearched).map((entry) => entry.file);
    return [...new Set([...saved, ...open])];
  }
}
