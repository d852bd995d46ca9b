/** Standard output and standard error. Opening Node's streams takes a tenth of a short run, so that waits until one is needed. */
import { fstatSync, writeSync } from "node:fs";
import { EXIT } from "../usage/command.js";

export class Standard {
  readonly #descriptor: 1 | 2;
  readonly #onError: (error: NodeJS.ErrnoException) => void;
  #stream?: NodeJS.WriteStream;

  constructor(descriptor: 1 | 2, onError: (error: NodeJS.ErrnoException) => void = () => {}) {
    this.#descriptor = descriptor;
    this.#onError = onError;
  }

  get stream(): NodeJS.WriteStream {
    this.#stream ??= (this.#descriptor === 1 ? process.stdout : process.stderr).on("error", this.#onError);
    return this.#stream;
  }

  /** Whether a stream may still have something to write. */
  get isOpen(): boolean {
    return this.#stream !== undefined;
  }

  get isTerminal(): boolean {
    return fstatSync(this.#descriptor).isCharacterDevice() && this.stream.isTTY === true;
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    let done = 0;
    try {
      while (!this.#stream && !this.isTerminal && done < bytes.length)
        done += writeSync(this.#descriptor, bytes, done);
    } catch {
      // The stream waits for a pipe that is full, and reports anything else.
    }
    if (done < bytes.length) this.stream.write(bytes.subarray(done));
  }
}

export const stderr: Standard = new Standard(2);

export const stdout: Standard = new Standard(1, ({ code, message }) => {
  if (code === "EPIPE") return;
  stderr.write(`error: cannot write the output: ${message}\n`);
  process.exit(EXIT.badInput);
});
