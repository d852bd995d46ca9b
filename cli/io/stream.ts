/** Long output, a batch at a time, so that memory stays bounded and a closed pipe ends the command. */

import { formatTable } from "../../base/table.js";
import { type Standard, stdout } from "./standard.js";

const ROWS_PER_BATCH = 500;

/** Outputs that the user is still waiting for, whatever happens to standard output. */
export const unfinished: Set<object> = new Set();

/** A reader such as `head` may close the pipe when it has seen enough. That ends a command with nothing else to write. */
export function written(text: string, { stream }: Standard = stdout): Promise<void> {
  return new Promise((resolve) =>
    stream.write(text, (error) =>
      setImmediate(() => (error && unfinished.size === 0 ? process.exit() : resolve())),
    ),
  );
}

/** A table whose columns widen as they need to. */
export class TableStream {
  readonly #alignment: string;
  readonly #stream: Standard;
  readonly #widths: number[] = [];
  #batch: (readonly string[])[] = [];

  constructor(alignment: string, stream: Standard = stdout) {
    this.#alignment = alignment;
    this.#stream = stream;
  }

  add(row: readonly string[]): void {
    this.#batch.push(row);
  }

  get isFull(): boolean {
    return this.#batch.length >= ROWS_PER_BATCH;
  }

  async flush(): Promise<void> {
    const text = formatTable(this.#batch, this.#alignment, this.#widths);
    this.#batch = [];
    if (text) await written(text, this.#stream);
  }
}

/** Prints the rows as a table, and returns what their generator returns. */
export async function streamTable<Result>(
  rows: Generator<readonly string[], Result>,
  alignment: string,
): Promise<Result> {
  const table = new TableStream(alignment);
  for (;;) {
    const next = rows.next();
    if (!next.done) table.add(next.value);
    if (next.done || table.isFull) await table.flush();
    if (next.done) return next.value;
  }
}
