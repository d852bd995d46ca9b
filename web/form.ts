/** The source editor and the settings above it. */
import { EditorView, keymap } from "@codemirror/view";
import type { Language } from "../index.js";
import { CATALOGUES } from "../microcode/catalogue.js";
import type { OwnMicrocode, Settings } from "../toolchain/settings.js";
import { byId, html } from "./dom.js";
import { breakpointGutter, breakpointLines, setBreakpoints } from "./editor/breakpoints.js";
import { CodeView, isEdit } from "./editor/code-view.js";

export interface FormEvents {
  /** The user has edited the text or a setting. */
  changed(): void;
  breakpointsChanged(): void;
  run(): void;
}

function choices(kind: "microprograms" | "collectors", own: OwnMicrocode | undefined): HTMLElement[] {
  const names = new Set([...CATALOGUES.values()].flatMap((catalogue) => catalogue[kind]));
  return [
    ...Array.from(names, (name) => html("option", {}, [name])),
    ...(own ? [html("option", { value: "own" }, [own.file])] : []),
  ];
}

export class Form {
  readonly editor: CodeView;
  readonly #fields = {
    language: byId<HTMLSelectElement>("language"),
    args: byId<HTMLInputElement>("args"),
    heap: byId<HTMLInputElement>("heap"),
    microcode: byId<HTMLSelectElement>("microcode"),
  };
  readonly #optimize = byId<HTMLInputElement>("optimize");
  readonly #collector = byId<HTMLSelectElement>("collector");
  /** What the page has no field for. */
  #given: Pick<Settings, "own" | "chip" | "ownCollector"> = {};

  constructor({ changed, breakpointsChanged, run }: FormEvents) {
    const runNow = (): boolean => {
      run();
      return true;
    };
    this.editor = new CodeView(byId("source"), "Source", [
      breakpointGutter(breakpointsChanged),
      keymap.of([{ key: "Mod-Enter", run: runNow }]),
      EditorView.updateListener.of((update) => isEdit(update) && changed()),
    ]);
    const form = byId("settings");
    form.addEventListener("submit", (event) => event.preventDefault());
    for (const field of [...Object.values(this.#fields), this.#optimize, this.#collector])
      field.addEventListener("input", () => {
        this.#showLanguage();
        changed();
      });
  }

  get settings(): Settings {
    const { language, args, heap, microcode } = this.#fields;
    return {
      text: this.editor.text,
      language: language.value as Language,
      args: args.value,
      heap: heap.value,
      microcode: microcode.value,
      optimize: this.#optimize.checked,
      ...this.#given,
      collector: this.#collector.value || undefined,
    };
  }

  set settings(settings: Settings) {
    const { own, chip, ownCollector, collector = "" } = settings;
    this.#given = { own, chip, ownCollector };
    this.#fields.microcode.replaceChildren(...choices("microprograms", own));
    this.#collector.replaceChildren(
      html("option", { value: "" }, ["its own"]),
      ...choices("collectors", ownCollector),
    );
    this.#collector.value = collector;
    for (const [name, field] of Object.entries(this.#fields))
      field.value = String(settings[name as keyof Settings]);
    this.#optimize.checked = settings.optimize;
    this.editor.text = settings.text;
    this.breakpoints = [];
    this.#showLanguage();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.editor.view.state);
  }

  set breakpoints(lines: readonly number[]) {
    this.editor.view.dispatch({ effects: setBreakpoints.of(lines) });
  }

  #showLanguage(): void {
    const { language } = this.settings;
    this.#optimize.disabled = language !== "lisp";
    this.editor.language = language;
  }
}
