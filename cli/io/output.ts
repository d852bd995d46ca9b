/** Output files, which are written whole or not at all, and never over an input. */

import { type BigIntStats, fstatSync, mkdirSync, openSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { refuse } from "../../grammar/diagnostic.js";
import { Draft } from "./draft.js";
import { causeOf, isInput, isSameFile } from "./files.js";
import { stderr, stdout } from "./standard.js";
import { unfinished, written } from "./stream.js";

/** The descriptor that the shell has opened on this file, as in `-o /dev/stdout >> log`. It knows where to write. */
function inheritedDescriptor(path: string, file: BigIntStats): number | undefined {
  const named = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  const standard = path === "/dev/null" ? [] : path === "/dev/stderr" ? [2] : [1, 2];
  const candidates = named ? [Number(named)] : standard;
  return candidates.find((descriptor) => isSameFile(fstatSync(descriptor, { bigint: true }), file));
}

/** The file that has this name now, if any. It must be no input. */
function existingAt(path: string): BigIntStats | undefined {
  const existing = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (existing?.isFile() && isInput(existing)) throw new Error("it is an input of this command");
  return existing;
}

/** A device or a pipe is written directly. */
function open(path: string): Draft | number {
  if (path === "") throw new Error("the name is empty");
  const existing = existingAt(path);
  if (path.endsWith("/") && !existing) throw new Error("there is no such folder");
  const inherited = existing && inheritedDescriptor(path, existing);
  return (
    inherited ??
    (existing && !existing.isFile() ? openSync(path, "w") : new Draft(path, existing && statSync(path)))
  );
}

/** Open it before the work, so that a bad path is refused before any time is lost. `-` is standard output. */
export class Output {
  readonly #path: string;
  readonly #sink: Draft | number;
  #pending = "";

  constructor(path = "-") {
    this.#path = path;
    this.#sink = path === "-" ? 1 : this.#attempt(() => open(path));
    if (!this.isStandard) unfinished.add(this);
  }

  get isStandard(): boolean {
    return this.#sink === 1;
  }

  add(text: string): void {
    this.#pending += text;
  }

  async flush(more = ""): Promise<void> {
    const [sink, text] = [this.#sink, this.#pending + more];
    this.#pending = "";
    if (!text) return;
    if (sink === 1 || sink === 2) await written(text, sink === 1 ? stdout : stderr);
    else this.#attempt(() => writeFileSync(sink instanceof Draft ? sink.descriptor : sink, text));
  }

  async finish(text = ""): Promise<void> {
    await this.flush(text);
    const sink = this.#sink;
    if (sink instanceof Draft) {
      // The work may have read more files since this one was opened.
      this.#attempt(() => existingAt(this.#path));
      this.#attempt(() => sink.commit());
    }
    unfinished.delete(this);
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      return refuse(`cannot write ${this.#path}: ${causeOf(error)}`);
    }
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
