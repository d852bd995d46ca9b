/** Draws a diagnostic, with the line that it points at. */

import { widthOf } from "../base/width.js";
import { printable } from "../base/wording.js";
import type { Diagnostic } from "./diagnostic.js";
import { type Place, placeName } from "./source.js";

type Paint = (text: string) => string;

export interface DiagnosticStyle {
  readonly severity?: "error" | "warning";
  /** Colours the severity and the carets. */
  readonly accent?: Paint;
  /** Colours the margin. */
  readonly margin?: Paint;
}

const plain: Paint = (text) => text;

/** Object code is often one very long line, so only this much is shown around a span. */
const CONTEXT = 48;

function excerpt({ lineText, column, length }: Place): { text: string; indent: number; width: number } {
  const characters = [...lineText];
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  const part = (from: number, to: number): string =>
    printable(characters.slice(Math.max(0, from), to).join(""));
  const before = (start > CONTEXT ? "…" : "") + part(start - CONTEXT, start);
  const after = part(end, end + CONTEXT) + (characters.length > end + CONTEXT ? "…" : "");
  const marked = part(start, end);
  return {
    text: before + marked + after,
    indent: widthOf(before),
    width: Math.max(1, widthOf(marked)),
  };
}

export function formatDiagnostic({ message, place, notes }: Diagnostic, style: DiagnosticStyle = {}): string {
  const { severity = "error", accent = plain, margin = plain } = style;
  const gutter = " ".repeat(String(place?.line ?? "").length + 1);
  const lines = [`${accent(severity)}: ${printable(message)}`];
  if (place) {
    const { text, indent, width } = excerpt(place);
    lines.push(
      `${gutter}${margin("-->")} ${printable(placeName(place))}`,
      `${gutter} ${margin("|")}`,
      ` ${margin(`${place.line} |`)} ${text}`.trimEnd(),
      `${gutter} ${margin("|")} ${" ".repeat(indent)}${accent("^".repeat(width))}`,
    );
  }
  return [...lines, ...notes.map((note) => `${gutter} ${margin("=")} ${printable(note)}`)].join("\n");
}
