/** The menus of the chip, its microprograms and its collectors. Each offers only what goes with the chip. */
import { CATALOGUES, type Catalogue } from "../microcode/catalogue.js";
import { byId, html } from "./dom.js";
import type { Loaded } from "./protocol.js";
import type { MachineSettings, OwnMicrocode, Settings } from "./workbench/settings.js";
import type { Original } from "./workbench/workbench.js";

function fill(
  id: string,
  names: readonly string[],
  own: OwnMicrocode | undefined,
  value: string,
  isEdited = false,
): void {
  const menu = byId<HTMLSelectElement>(id);
  const option = (name: string, text: string): HTMLElement =>
    html("option", { value: name }, [isEdited && name === value ? `${text} (edited)` : text]);
  menu.replaceChildren(
    ...names.map((name) => option(name, name || "its own")),
    ...(own ? [option("own", own.file)] : []),
  );
  menu.value = value;
}

export class MachineMenus {
  #settings?: Settings;
  /** Only the worker can tell which chip a user's microprogram is for. */
  #loadedChip?: string;
  /** So too which collector is the microprogram's own. */
  #loadedCollector = "";
  /** So too which files the machine is made of. */
  #files: readonly Original[] = [];

  constructor(change: (changes: Partial<MachineSettings>) => void) {
    const on = (id: string, changesFor: (value: string) => Partial<MachineSettings>): void =>
      byId(id).addEventListener("input", () => change(changesFor(byId<HTMLSelectElement>(id).value)));
    on("chip", (chip) => {
      const { microprograms, collectors } = CATALOGUES.get(chip) as Catalogue;
      const { collector = "" } = this.#settings as Settings;
      return {
        microcode: microprograms[0],
        collector: collectors.includes(collector) ? collector : undefined,
      };
    });
    on("microcode", (microcode) => ({ microcode }));
    on("collector", (collector) => ({ collector: collector || undefined }));
  }

  set loaded({ chip, collector }: Loaded) {
    this.#loadedChip = chip;
    this.#loadedCollector = collector;
    if (this.#settings) this.show(this.#settings);
  }

  set files(files: readonly Original[]) {
    this.#files = files;
    if (this.#settings) this.show(this.#settings);
  }

  /** The files of this machine that have been edited. The settings may hold edits of other machines too. */
  get edited(): Original[] {
    return this.#files.filter(({ file }) => this.#settings?.edits?.some((edit) => edit.file === file));
  }

  show(settings: Settings): void {
    const { microcode, own, collector = "", ownCollector } = settings;
    const chips = [...CATALOGUES.keys()];
    const all = [...CATALOGUES];
    const [chip = this.#loadedChip ?? chips[0] ?? ""] =
      all.find(([, { microprograms }]) => microprograms.includes(microcode)) ?? [];
    const { microprograms, collectors } = CATALOGUES.get(chip) as Catalogue;
    this.#settings = settings;
    const { edited } = this;
    const parts = edited.map(({ part }) => (collector === "" ? "microprogram" : part));
    fill("chip", chips, undefined, chip);
    fill("microcode", microprograms, own, microcode, parts.includes("microprogram"));
    fill("collector", ["", ...collectors], ownCollector, collector, parts.includes("collector"));
    const summary = [microcode === "own" ? chip : microcode, this.#loadedCollector, `${settings.heap} cells`];
    byId("machine-summary").textContent =
      summary.filter(Boolean).join(" · ") + (edited.length > 0 ? " (edited)" : "");
    const names = edited.map(({ file }) => file).join(", ");
    byId("unedit").hidden = edited.length === 0;
    byId("unedit").dataset.help =
      `You have edited ${names}. This takes the edits back, and keeps them in a draft.`;
  }
}
