/** A text with highlighting, errors in place, and a mark on the line that is running. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import {
  Compartment,
  EditorState,
  type Extension,
  StateEffect,
  StateField,
  Transaction,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  type ViewUpdate,
} from "@codemirror/view";
import { reworded } from "../../grammar/diagnostic.js";
import type { Diagnostic, Place } from "../../index.js";
import type { Mode } from "../../toolchain/languages/index.js";
import { IN_THE_LAB } from "../wording.js";
import { breakpointGutter, breakpointLines, setBreakpoints } from "./breakpoints.js";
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
function isEdit({ transactions }: ViewUpdate): boolean {
  return transactions.some((change) => change.docChanged && !change.annotation(Transaction.remote));
}

export interface Editing {
  edited(): void;
  /** The user wants a breakpoint on the line, or wants it gone. */
  toggled(line: number): void;
  readonly extensions?: Extension;
}

function editable({ edited, toggled, extensions = [] }: Editing): Extension {
  return [
    breakpointGutter(toggled),
    extensions,
    EditorView.updateListener.of((update) => isEdit(update) && edited()),
  ];
}

/** In pixels, how near to the edge the running line may come. */
const MARGIN = 40;

export class CodeView {
  readonly #view: EditorView;
  readonly #language = new Compartment();
  readonly #history = new Compartment();
  #mode?: Mode;

  /** Without `editing` it can only be read. */
  constructor(parent: HTMLElement, label: string, editing?: Editing) {
    const extensions = [
      editing ? editable(editing) : EditorState.readOnly.of(true),
      this.#history.of(history()),
      bracketMatching(),
      highlightSpecialChars(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      current,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      this.#language.of([]),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get breakpoints(): number[] {
    return breakpointLines(this.#view.state);
  }

  set breakpoints(lines: readonly number[]) {
    this.#view.dispatch({ effects: setBreakpoints.of(lines) });
  }

  get hasFocus(): boolean {
    return this.#view.hasFocus;
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Another text altogether, so undoing does not lead back from it. */
  set text(insert: string) {
    if (insert.replace(/\r\n?/g, "\n") === this.text) return;
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert },
      effects: this.#history.reconfigure([]),
      annotations: Transaction.remote.of(true),
      selection: { anchor: 0 },
    });
    this.#view.dispatch({ effects: this.#history.reconfigure(history()) });
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /** As if the user had typed it. */
  replace(insert: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  /** Likewise, in place of what is at `position`. */
  write(position: Position, insert: string): void {
    const range = this.#rangeOf(position);
    if (range) this.#view.dispatch({ changes: { from: range.from, to: range.to, insert } });
  }

  /** Puts the cursor there. */
  goTo(position: Position): void {
    const range = this.#rangeOf(position);
    if (range)
      this.#view.dispatch({ selection: { anchor: range.from, head: range.to }, scrollIntoView: true });
    this.#view.focus();
  }

  set mode(mode: Mode) {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#view.dispatch({ effects: this.#language.reconfigure(highlighting(mode)) });
  }

  showCurrent(position: Position | undefined, follows = true): void {
    const range = position && this.#rangeOf(position);
    const marks = range ? [Decoration.line({ class: "current-line" }).range(range.lineStart)] : [];
    if (range && range.to > range.from)
      marks.push(Decoration.mark({ class: "current-span" }).range(range.from, range.to));
    this.#view.dispatch({ effects: setCurrent.of(Decoration.set(marks, true)) });
    if (range && follows) this.#reveal(range.from);
  }

  /** Those that are in `file`. */
  showProblems(file: string, error: Diagnostic | undefined, warnings: readonly Diagnostic[] = []): void {
    const placed = [...(error ? [error] : []), ...warnings].flatMap((problem) => {
      const range = problem.place?.file === file && this.#rangeOf(problem.place);
      const severity = problem === error ? ("error" as const) : ("warning" as const);
      const { message, notes } = reworded(problem, IN_THE_LAB);
      return range ? [{ ...range, severity, message: [message, ...notes].join("\n") }] : [];
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, placed));
  }

  /** The editor's own way of doing this would scroll the page too. */
  #reveal(offset: number): void {
    this.#view.requestMeasure({
      key: this,
      read: (view) => view.lineBlockAt(Math.min(offset, view.state.doc.length)),
      write({ top, bottom }, { scrollDOM: pane }) {
        if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight - MARGIN)
          pane.scrollTop = top - pane.clientHeight / 3;
      },
    });
  }

  /** Places count characters, and the editor counts UTF-16 units. */
  #rangeOf(position: Position): { lineStart: number; from: number; to: number } | undefined {
    const { line, column = 1, length = 0 } = position;
    const { doc } = this.#view.state;
    if (line > doc.lines) return undefined;
    const { from: lineStart, text } = doc.line(line);
    const offset = (characters: number): number => lineStart + [...text].slice(0, characters).join("").length;
    return { lineStart, from: offset(column - 1), to: offset(column - 1 + length) };
  }
}
