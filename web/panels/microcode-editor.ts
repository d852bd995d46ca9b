/** The files of the microprogram and its collector. An edit is a copy of one file, which takes the original's place. */

import type { Diagnostic, Place } from "../../index.js";
import { MICROCODE } from "../../toolchain/languages/index.js";
import { byId, html, onClick } from "../dom.js";
import { CodeView } from "../editor/code-view.js";
import type { Form } from "../form.js";
import type { Files } from "../protocol.js";
import { baseName, download } from "../storage/files.js";

const PARTS = ["microprogram", "collector"] as const;

export class MicrocodeEditor {
  readonly #form: Form;
  readonly #view: CodeView;
  readonly #menu = byId<HTMLSelectElement>("micro-file");
  #files: Files["files"] = [];
  #rows: Files["rows"] = [];
  #file = "";
  /** Of the row that is about to run. */
  #address = -1;
  #error?: Diagnostic;

  constructor(form: Form) {
    this.#form = form;
    this.#view = new CodeView(byId("micro-source"), "Microcode", {
      edited: () => this.#keep(this.#view.text),
      toggled: (line) =>
        form.toggle(
          "rows",
          this.#rows.flatMap((row) => (row?.file === this.#file && row.line === line ? [row.place] : [])),
        ),
    });
    this.#view.mode = MICROCODE.mode;
    this.#menu.addEventListener("input", () => this.#turnTo(this.#menu.value));
    onClick("micro-revert", () => this.#view.replace(this.#original ?? ""));
    onClick("micro-save", () => download(baseName(this.#file), this.#view.text));
  }

  get names(): string[] {
    return this.#files.map(({ file }) => file);
  }

  load({ files, rows, error }: Files): void {
    // A mistake hides the files that come after it, but they are still there.
    const known = error && this.#files.some(({ file }) => file === files[0]?.file) ? this.#files : [];
    this.#files = [...known, ...files.filter(({ file }) => !known.some((other) => other.file === file))];
    this.#rows = rows;
    this.#error = error;
    const wanted = [
      !this.#view.hasFocus && error?.place?.file,
      this.#file,
      rows[this.#address]?.file,
      this.#files[0]?.file,
    ];
    this.#turnTo(wanted.find((file) => file && this.names.includes(file)) || "");
  }

  /** It follows the run from file to file, but stays where it is when an edit starts the run again. */
  show(address: number, isAtStart: boolean): void {
    const [row, hasMoved] = [this.#rows[address], address !== this.#address && !isAtStart];
    this.#address = address;
    if (hasMoved && row && row.file !== this.#file && this.names.includes(row.file)) this.#turnTo(row.file);
    this.#mark(hasMoved);
  }

  goTo(place: Place): void {
    if (!this.names.includes(place.file)) return;
    this.#turnTo(place.file);
    this.#view.goTo(place);
  }

  get #original(): string | undefined {
    return this.#files.find(({ file }) => file === this.#file)?.text;
  }

  #editOf(name: string): string | undefined {
    return this.#form.settings.edits?.find(({ file }) => file === name)?.text;
  }

  #keep(text: string): void {
    const others = (this.#form.settings.edits ?? []).filter(({ file }) => file !== this.#file);
    const edits = text === this.#original ? others : [...others, { file: this.#file, text }];
    this.#rows = [];
    this.#form.change({ edits: edits.length > 0 ? edits : undefined });
  }

  #turnTo(name: string): void {
    const isAnother = name !== this.#file;
    this.#file = name;
    const option = ({ file }: Files["files"][number]): HTMLElement =>
      html("option", { value: file }, [`${baseName(file)}${this.#editOf(file) === undefined ? "" : " •"}`]);
    this.#menu.replaceChildren(
      ...PARTS.map((label) =>
        html("optgroup", { label }, this.#files.filter(({ part }) => part === label).map(option)),
      ),
    );
    this.#menu.value = name;
    byId<HTMLButtonElement>("micro-revert").disabled = this.#editOf(name) === undefined;
    this.#view.text = this.#editOf(name) ?? this.#original ?? "";
    this.#view.showProblems(name, this.#error);
    this.#mark(isAnother);
  }

  #mark(follows: boolean): void {
    const current = this.#rows[this.#address];
    const { rows } = this.#form.breakpoints;
    this.#view.showCurrent(current?.file === this.#file ? current : undefined, follows);
    if (this.#rows.length > 0)
      this.#view.breakpoints = this.#rows.flatMap((row) =>
        row?.file === this.#file && rows.includes(row.place) ? [row.line] : [],
      );
  }
}
