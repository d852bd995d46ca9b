/** The source editor and the settings above it. */
import { EditorView, keymap } from "@codemirror/view";
import type { Language } from "../index.js";
import { byId, html } from "./dom.js";
import { breakpointGutter, breakpointLines, setBreakpoints } from "./editor/breakpoints.js";
import { CodeView } from "./editor/code-view.js";
import { EXAMPLES } from "./examples.js";
import type { OwnMicrocode, Settings } from "./protocol.js";

export interface FormEvents {
  changed(): void;
  breakpointsChanged(): void;
  run(): void;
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
  #own?: OwnMicrocode;

  constructor({ changed, breakpointsChanged, run }: FormEvents) {
    const runNow = (): boolean => {
      run();
      return true;
    };
    this.editor = new CodeView(byId("source"), "Source", [
      breakpointGutter(breakpointsChanged),
      keymap.of([{ key: "Mod-Enter", run: runNow }]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && changed()),
    ]);
    const menu = byId<HTMLSelectElement>("example");
    menu.append(
      html("option", { value: "" }, ["Examples…"]),
      ...Array.from(EXAMPLES.keys(), (name) => html("option", {}, [name])),
    );
    const form = byId("settings");
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) => {
      this.settings = { ...this.settings, ...(target === menu && EXAMPLES.get(menu.value)) };
      if (target === menu) this.breakpoints = [];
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
      own: this.#own,
    };
  }

  set settings(settings: Settings) {
    if (settings.own && !this.#own)
      this.#fields.microcode.append(html("option", { value: "own" }, [settings.own.file]));
    this.#own = settings.own;
    for (const [name, field] of Object.entries(this.#fields)) {
      const value = String(settings[name as keyof Settings]);
      if (field.value !== value) field.value = value;
    }
    byId<HTMLSelectElement>("example").value =
      [...EXAMPLES].find(([, { text }]) => text === settings.text)?.[0] ?? "";
    Object.assign(this.#optimize, { checked: settings.optimize, disabled: settings.language !== "lisp" });
    Object.assign(this.editor, { text: settings.text, language: settings.language });
  }

  get breakpoints(): number[] {
    return breakpointLines(this.editor.view.state);
  }

  set breakpoints(lines: readonly number[]) {
    this.editor.view.dispatch({ effects: setBreakpoints.of(lines) });
  }
}
