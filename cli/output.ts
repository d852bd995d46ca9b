/** Output files, which are written whole or not at all, and never over an input. */
import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { refuse } from "../grammar/diagnostic.js";
import { causeOf, isInput } from "./files.js";
import { written } from "./stream.js";

const drafts = new Set<string>();
process.on("exit", () => {
  for (const draft of drafts) rmSync(draft, { force: true });
});

/** Open it before the work, so that a bad path is refused before any time is lost. `-` is standard output. */
export class Output {
  readonly #path: string;
  readonly #descriptor?: number;
  /** The file that the draft will replace. A device or a pipe has none, and is written directly. */
  readonly #target?: string;
  #pending = "";

  constructor(path = "-") {
    this.#path = path;
    if (path === "-") return;
    try {
      if (path === "") throw new Error("the name is empty");
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing?.isFile() && isInput(existing)) throw new Error("it is an input of this command");
      if (!existing || existing.isFile()) this.#target = existing ? realpathSync(path) : resolve(path);
      if (drafts.has(this.#draft)) throw new Error("it is named for two outputs");
      if (path.endsWith("/") && !existing) throw new Error("there is no such folder");
      this.#descriptor = openSync(this.#target ? this.#draft : path, "w", existing?.mode);
      if (this.#target) drafts.add(this.#draft);
    } catch (error) {
      this.#refuse(error);
    }
  }

  get isStandard(): boolean {
    return this.#path === "-";
  }

  add(text: string): void {
    this.#pending += text;
  }

  async flush(more = ""): Promise<void> {
    const text = this.#pending + more;
    this.#pending = "";
    if (this.#descriptor === undefined) return text ? written(text) : undefined;
    try {
      writeFileSync(this.#descriptor, text);
    } catch (error) {
      this.#refuse(error);
    }
  }

  async finish(text = ""): Promise<void> {
    await this.flush(text);
    try {
      if (this.#descriptor !== undefined) closeSync(this.#descriptor);
      if (this.#target) renameSync(this.#draft, this.#target);
      drafts.delete(this.#draft);
    } catch (error) {
      this.#refuse(error);
    }
  }

  get #draft(): string {
    return `${this.#target}.${process.pid}.part`;
  }

  #refuse(error: unknown): never {
    return refuse(`cannot write ${this.#path}: ${causeOf(error)}`);
  }
}

export function optionalOutput(path: string | undefined): Output | undefined {
  return path === undefined ? undefined : new Output(path);
}

export function writeOutput(path: string | undefined, text: string): Promise<void> {
  return new Output(path).finish(text);
}

/** No file is put in place until all have been written. */
export async function writeFolder(path: string, files: ReadonlyMap<string, string>): Promise<void> {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    refuse(`cannot make the folder ${path}: ${causeOf(error)}`);
  }
  const outputs = Array.from(files, ([name, text]) => ({ output: new Output(join(path, name)), text }));
  for (const { output, text } of outputs) await output.flush(text);
  for (const { output } of outputs) await output.finish();
}
