/** Rows in little space. Microprograms that differ in their collector share nearly every row, but for the addresses in it. */
import type { Row } from "../rtl/chip.js";

/** Each row becomes the number of its shape, and then its fields that are numbers and not 0. */
export type PackedRow = [shape: number, ...numbers: number[]];

/** `shapes` gains the JSON of each new one, which has null where a number was. */
export function packRows(rows: readonly Row[], shapes: Map<string, number>): PackedRow[] {
  const isPacked = (value: unknown): value is number => typeof value === "number" && value !== 0;
  return rows.map((row) => {
    const shape = JSON.stringify(
      Object.fromEntries(Object.entries(row).map(([key, value]) => [key, isPacked(value) ? null : value])),
    );
    shapes.set(shape, shapes.get(shape) ?? shapes.size);
    return [shapes.get(shape) ?? 0, ...Object.values<unknown>({ ...row }).filter(isPacked)];
  });
}

export function unpackRows(packed: readonly PackedRow[], shapes: readonly Row[]): Row[] {
  return packed.map((numbers) => {
    const row: Record<string, unknown> = { ...shapes[numbers[0]] };
    let taken = 0;
    if (numbers.length > 1) for (const key in row) row[key] ??= numbers[++taken];
    return row as object as Row;
  });
}
