/** The forms that a view can take: a table or JSON on standard output, and a CSV file and a chart beside that. */

import type { Report } from "../../index.js";
import { type Output, optionalOutput } from "../io/output.js";
import { stdout } from "../io/standard.js";
import type { Flags } from "../usage/command.js";
import type { EXPORTS, JSON_OUTPUT } from "../usage/options.js";
import { exitStatusOf, printJson, reportJson, showTrouble } from "./report.js";

type Field = string | number | null | undefined;

/** A spreadsheet would take text that starts like a formula for one, so that gets an apostrophe. */
function csvField(field: Field): string {
  if (typeof field !== "string") return String(field ?? "");
  const text = /^[=+\-@\t\r]/.test(field) ? `'${field}` : field;
  return /[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(fields: readonly Field[]): string {
  return `${fields.map(csvField).join(",")}\n`;
}

/** A heading, and a line for each record. */
export function csvRows<Key extends string>(
  columns: readonly Key[],
  records: readonly Readonly<Partial<Record<Key, Field>>>[],
): Field[][] {
  return [[...columns], ...records.map((record) => columns.map((column) => record[column]))];
}

export interface Forms {
  readonly text: () => string;
  readonly json: () => object;
  readonly csv: () => readonly (readonly Field[])[];
  readonly svg: () => string;
}

/** Make it before the work, as any output. */
export class Exports {
  readonly csv?: Output;
  readonly svg?: Output;
  /** What goes to standard output, unless one of those does. */
  readonly shown?: "text" | "json";

  constructor(flags: Flags<typeof EXPORTS & typeof JSON_OUTPUT>) {
    this.csv = optionalOutput(flags.csv);
    this.svg = optionalOutput(flags.svg);
    this.shown = this.csv?.isStandard || this.svg?.isStandard ? undefined : flags.json ? "json" : "text";
  }

  async write({ text, json, csv, svg }: Forms): Promise<void> {
    await this.csv?.finish(csv().map(csvLine).join(""));
    await this.svg?.finish(svg());
    if (this.shown === "json") printJson(json());
    if (this.shown === "text") stdout.write(text());
  }

  /** For a view of one run: its JSON starts with the report, and other forms are followed by any trouble. Returns the exit status. */
  async writeRun(report: Report, forms: Forms): Promise<number> {
    await this.write({ ...forms, json: () => ({ ...reportJson(report), ...forms.json() }) });
    if (this.shown !== "json") showTrouble(report);
    return exitStatusOf(report);
  }
}
