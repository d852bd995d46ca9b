/** The menu of programs: the one that the page was opened with, the examples, and the user's drafts. */
import { shortened } from "../grammar/wording.js";
import type { Settings } from "../toolchain/settings.js";
import { byId, html } from "./dom.js";
import type { Draft, Drafts } from "./drafts.js";
import { EXAMPLES } from "./examples.js";

function titleOf({ settings: { text }, savedAt }: Draft): string {
  const time = new Date(savedAt).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" });
  return `${savedAt ? time : "earlier"}: ${shortened(text.trim().replace(/\s+/g, " ") || "(empty)", 30)}`;
}

export class ProgramMenu {
  readonly #menu = byId<HTMLSelectElement>("example");
  readonly #group = html("optgroup", { label: "Your drafts" });
  readonly #drafts: Drafts;

  constructor(drafts: Drafts, given: Settings | undefined, choose: (program: Partial<Settings>) => void) {
    this.#drafts = drafts;
    this.#menu.append(
      html("option", { value: "" }, ["Programs…"]),
      ...(given ? [html("option", { value: "given" }, ["as it was opened"])] : []),
      ...Array.from(EXAMPLES.keys(), (name) => html("option", {}, [name])),
      this.#group,
    );
    this.#menu.addEventListener("input", () => {
      const { value } = this.#menu;
      const stored = value === "given" ? given : drafts.all().find(({ key }) => key === value)?.settings;
      const program = stored
        ? { own: undefined, chip: undefined, collector: undefined, ownCollector: undefined, ...stored }
        : EXAMPLES.get(value);
      if (program) choose(program);
    });
    addEventListener("storage", () => this.#list());
  }

  /** Lists the drafts afresh, and names the example if that is what the editor holds. */
  show(text: string): void {
    this.#list();
    this.#menu.value = [...EXAMPLES].find(([, example]) => example.text === text)?.[0] ?? "";
  }

  #list(): void {
    const drafts = this.#drafts.all();
    this.#group.hidden = drafts.length === 0;
    this.#group.replaceChildren(
      ...drafts.map((draft) => html("option", { value: draft.key }, [titleOf(draft)])),
    );
  }
}
