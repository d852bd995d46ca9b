/** A text with highlighting, errors in place, and a mark on the line that is running. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, type Extension, StateEffect, StateField, Transaction } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  type ViewUpdate,
} from "@codemirror/view";
import type { Diagnostic, Language, Place } from "../../index.js";
import { SOURCE_NAME } from "../protocol.js";
import { highlighting } from "./languages.js";

const setCurrent = StateEffect.define<DecorationSet>();

const current = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setCurrent))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

type Position = Pick<Place, "line"> & Partial<Pick<Place, "column" | "length">>;

/** Whether the user has changed the text, and not the page. */
export function isEdit({ transactions }: ViewUpdate): boolean {
  return transactions.some((change) => change.docChanged && !change.annotation(Transaction.remote));
}

export class CodeView {
  readonly view: EditorView;
  readonly #language = new Compartment();
  readonly #history = new Compartment();

  constructor(parent: HTMLElement, label: string, extensions: Extension) {
    const common = [
      this.#history.of(history()),
      bracketMatching(),
      highlightSpecialChars(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      current,
    ];
    const labelled = EditorView.contentAttributes.of({ "aria-label": label });
    this.view = new EditorView({ parent, extensions: [extensions, common, labelled, this.#language.of([])] });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Another text altogether, so undoing does not lead back from it. */
  set text(insert: string) {
    if (insert === this.text) return;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert },
      effects: this.#history.reconfigure([]),
      annotations: Transaction.remote.of(true),
      scrollIntoView: true,
      selection: { anchor: 0 },
    });
    this.view.dispatch({ effects: this.#history.reconfigure(history()) });
  }

  set language(language: Language) {
    this.view.dispatch({ effects: this.#language.reconfigure(highlighting(language)) });
  }

  showCurrent(position: Position | undefined): void {
    const range = position && this.#rangeOf(position);
    const marks = range ? [Decoration.line({ class: "current-line" }).range(range.lineStart)] : [];
    if (range && range.to > range.from)
      marks.push(Decoration.mark({ class: "current-span" }).range(range.from, range.to));
    const scroll = range ? [EditorView.scrollIntoView(range.from, { yMargin: 40, xMargin: 60 })] : [];
    this.view.dispatch({ effects: [setCurrent.of(Decoration.set(marks, true)), ...scroll] });
  }

  showProblems(error: Diagnostic | undefined, warnings: readonly Diagnostic[]): void {
    const placed = [...(error ? [error] : []), ...warnings].flatMap((problem) => {
      const range = problem.place?.file === SOURCE_NAME && this.#rangeOf(problem.place);
      const severity = problem === error ? ("error" as const) : ("warning" as const);
      return range ? [{ ...range, severity, message: [problem.message, ...problem.notes].join("\n") }] : [];
    });
    this.view.dispatch(setDiagnostics(this.view.state, placed));
  }

  /** Places count characters, and the editor counts UTF-16 units. */
  #rangeOf({
    line,
    column = 1,
    length = 0,
  }: Position): { lineStart: number; from: number; to: number } | undefined {
    const { doc } = this.view.state;
    if (line > doc.lines) return undefined;
    const { from: lineStart, text } = doc.line(line);
    const offset = (characters: number): number => lineStart + [...text].slice(0, characters).join("").length;
    return { lineStart, from: offset(column - 1), to: offset(column - 1 + length) };
  }
}
