/** The menus of the chip, its microprograms and its collectors. Each offers only what goes with the chip. */
import { CATALOGUES, type Catalogue } from "../microcode/catalogue.js";
import type { MachineSettings, OwnMicrocode } from "../toolchain/settings.js";
import { byId, html } from "./dom.js";

function fill(id: string, names: readonly string[], own: OwnMicrocode | undefined, value: string): void {
  const menu = byId<HTMLSelectElement>(id);
  const options = names.map((name) => html("option", { value: name }, [name || "its own"]));
  menu.replaceChildren(...options, ...(own ? [html("option", { value: "own" }, [own.file])] : []));
  menu.value = value;
}

export class MachineMenus {
  #settings?: MachineSettings;
  /** Only the worker can tell which chip a user's microprogram is for. */
  #loadedChip?: string;

  constructor(change: (changes: Partial<MachineSettings>) => void) {
    const on = (id: string, changesFor: (value: string) => Partial<MachineSettings>): void =>
      byId(id).addEventListener("input", () => change(changesFor(byId<HTMLSelectElement>(id).value)));
    on("chip", (chip) => {
      const { microprograms, collectors } = CATALOGUES.get(chip) as Catalogue;
      const { collector = "" } = this.#settings as MachineSettings;
      return {
        microcode: microprograms[0],
        collector: collectors.includes(collector) ? collector : undefined,
      };
    });
    on("microcode", (microcode) => ({ microcode }));
    on("collector", (collector) => ({ collector: collector || undefined }));
  }

  set loadedChip(chip: string) {
    this.#loadedChip = chip;
    if (this.#settings?.microcode === "own") this.show(this.#settings);
  }

  show(settings: MachineSettings): void {
    const { microcode, own, collector = "", ownCollector } = settings;
    const chips = [...CATALOGUES.keys()];
    const all = [...CATALOGUES];
    const [chip = this.#loadedChip ?? chips[0] ?? ""] =
      all.find(([, { microprograms }]) => microprograms.includes(microcode)) ?? [];
    const { microprograms, collectors } = CATALOGUES.get(chip) as Catalogue;
    this.#settings = settings;
    fill("chip", chips, undefined, chip);
    fill("microcode", microprograms, own, microcode);
    fill("collector", ["", ...collectors], ownCollector, collector);
  }
}
