/** Long output, a batch at a time, so that memory stays bounded and a closed pipe ends the command. */
import { formatTable } from "../grammar/table.js";

const ROWS_PER_BATCH = 500;

export function written(text: string): Promise<void> {
  // A failed write also raises the stream's error event, which ends the process.
  return new Promise((resolve) => process.stdout.write(text, () => setImmediate(resolve)));
}

/** Prints the rows as a table, and returns what their generator returns. Columns widen as they need to. */
export async function streamTable<Result>(
  rows: Generator<readonly string[], Result>,
  alignment: string,
): Promise<Result> {
  const widths: number[] = [];
  for (let next = rows.next(); ; ) {
    const batch: (readonly string[])[] = [];
    for (; !next.done && batch.length < ROWS_PER_BATCH; next = rows.next()) batch.push(next.value);
    await written(formatTable(batch, alignment, widths));
    if (next.done) return next.value;
  }
}
