/** Rows in little space, and quick to read: each field's distinct values, and for each row which of them it has. */
import type { Row } from "../rtl/chip.js";

/** `picks` has a character for each row. Its code is `FIRST` if the row lacks the field, and otherwise counts on through `values`. */
export type Column = [field: string, values: unknown[], picks: string];

const FIRST = 35;

export function packRows(rows: readonly Row[]): Column[] {
  return Array.from(new Set(rows.flatMap(Object.keys)), (field) => {
    const texts = rows.map((row): string | undefined => JSON.stringify(row[field as keyof Row]));
    const distinct = [...new Set(texts)].filter((text) => text !== undefined);
    const picks = texts.map((text) => FIRST + 1 + distinct.indexOf(text ?? ""));
    return [field, distinct.map((text) => JSON.parse(text)), String.fromCharCode(...picks)];
  });
}

export function unpackRows(columns: readonly Column[]): Row[] {
  const rows = Array.from({ length: columns[0]?.[2].length ?? 0 }, (): Record<string, unknown> => ({}));
  for (const [field, values, picks] of columns)
    for (let address = 0; address < rows.length; address++) {
      const pick = picks.charCodeAt(address) - FIRST;
      if (pick > 0) (rows[address] as Record<string, unknown>)[field] = values[pick - 1];
    }
  return rows as object[] as Row[];
}
