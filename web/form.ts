/** The settings, and the fields and the editor in which they are changed. */

import { EditorView, keymap } from "@codemirror/view";
import { LANGUAGES, languageNamed } from "../toolchain/languages/index.js";
import { byId, html } from "./dom.js";
import { CodeView } from "./editor/code-view.js";
import { MachineMenus } from "./machine-menus.js";
import type { Breakpoints, Settings } from "./workbench/settings.js";

/**
 * What a change calls for: another run, other breakpoints in this one, a draft to bear the name, or nothing.
 * Another `machine` is another run too, but is no work to keep in a draft.
 */
export type Change = "run" | "machine" | "breakpoints" | "name" | "note";

const TEXT_FIELDS = ["language", "args", "heap", "start", "name"] as const;
const CHANGES: Partial<Record<keyof Settings, Change>> = { name: "name", heap: "machine" };
const USUAL: Partial<Settings> = { start: "value", name: "" };

export class Form {
  readonly editor: CodeView;
  readonly menus: MachineMenus = new MachineMenus((changes) => this.change(changes, "machine"));
  readonly #changed: (change: Change) => void;
  #settings: Settings;

  constructor(settings: Settings, changed: (change: Change) => void) {
    this.#settings = settings;
    this.#changed = changed;
    const run = (): boolean => {
      byId("run").click();
      return true;
    };
    this.editor = new CodeView(byId("source"), "Source", {
      edited: () =>
        this.change({
          text: this.editor.text,
          breakpoints: { ...this.breakpoints, lines: this.editor.breakpoints },
        }),
      toggled: (line) => this.toggle("lines", [line]),
      extensions: [keymap.of([{ key: "Mod-Enter", run }]), EditorView.lineWrapping],
    });
    for (const { name, title, label = title } of LANGUAGES)
      byId("language").append(html("option", { value: name }, [label]));
    for (const name of TEXT_FIELDS)
      byId(name).addEventListener("input", () =>
        this.change({ [name]: byId<HTMLInputElement>(name).value }, CHANGES[name] ?? "run"),
      );
    byId("optimize").addEventListener("input", () =>
      this.change({ optimize: byId<HTMLInputElement>("optimize").checked }),
    );
    this.settings = settings;
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** Another program altogether. */
  set settings(settings: Settings) {
    this.#settings = settings;
    this.#show();
  }

  get breakpoints(): Breakpoints {
    return this.#settings.breakpoints ?? { lines: [], rows: [] };
  }

  /** A link's cycle and layout mean nothing once anything has changed. */
  change(changes: Partial<Settings>, change: Change = "run"): void {
    this.settings = { ...this.#settings, cycle: undefined, layout: undefined, ...changes };
    this.#changed(change);
  }

  /** Sets them all, unless one is set. */
  toggle<Kind extends keyof Breakpoints>(kind: Kind, places: readonly Breakpoints[Kind][number][]): void {
    const set: readonly Breakpoints[Kind][number][] = this.breakpoints[kind];
    const others = set.filter((place) => !places.includes(place));
    const toggled = others.length < set.length ? others : [...set, ...new Set(places)];
    this.change({ breakpoints: { ...this.breakpoints, [kind]: toggled } }, "breakpoints");
  }

  /** For lines that the run has no breakpoint at anyway. */
  dropBreakpoints(gone: readonly number[]): void {
    const lines = this.breakpoints.lines.filter((line) => !gone.includes(line));
    this.change({ breakpoints: { ...this.breakpoints, lines } }, "note");
  }

  #show(): void {
    const settings = this.#settings;
    for (const name of TEXT_FIELDS) {
      const field = byId<HTMLInputElement>(name);
      const value = String(settings[name] ?? USUAL[name]);
      if (field.value !== value) field.value = value;
    }
    const { traits, mode } = languageNamed(settings.language);
    Object.assign(byId("optimize"), {
      checked: settings.optimize,
      disabled: traits.optimizes !== "when-asked",
    });
    this.editor.text = settings.text;
    this.editor.mode = mode;
    this.editor.breakpoints = this.breakpoints.lines;
    this.menus.show(settings);
  }
}
