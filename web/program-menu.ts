/** The menu of programs: the one that the page was opened with, the examples, and the user's drafts. */
import { shortened } from "../base/wording.js";
import { byId, html, onClick } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import type { Draft, Drafts } from "./storage/drafts.js";
import { machineIn, type Settings } from "./workbench/settings.js";

function nameOf({ settings: { name, text } }: Draft): string {
  return shortened(name || text.trim().replace(/\s+/g, " ") || "(empty)", 30);
}

function titleOf(draft: Draft): string {
  const { savedAt, settings } = draft;
  const time = savedAt
    ? new Date(savedAt).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" })
    : "earlier";
  return `${nameOf(draft)} (${time}${settings.edits?.length ? ", edited microcode" : ""})`;
}

/** All that decides a run. */
function essenceOf(settings: Settings): string {
  const { text, language, args, heap, optimize, start = "value" } = settings;
  return JSON.stringify([text, language, args, heap, optimize, start, machineIn(settings)]);
}

export class ProgramMenu {
  readonly #menu = byId<HTMLSelectElement>("example");
  readonly #drafts: Drafts;
  /** What the link in the address bar holds, or else what the server gave. */
  given?: Settings;

  constructor(drafts: Drafts, given: Settings | undefined, chosen: () => void, tell: (text: string) => void) {
    [this.#drafts, this.given] = [drafts, given];
    const choose = (value: string): void => {
      const draft = drafts.all().find(({ key }) => key === value);
      const example = EXAMPLES.get(value);
      if (draft) drafts.takeUp(draft);
      else if (example) drafts.show({ ...example, ...machineIn(drafts.settings) });
      else if (this.given) drafts.show(this.given);
      chosen();
    };
    this.#menu.addEventListener("input", () => choose(this.#menu.value));
    onClick("restore", () => choose("given"));
    onClick("forget", () => {
      const draft = drafts.delete();
      this.show();
      if (draft) tell(`The draft “${nameOf(draft)}” is deleted. You can undo that until you close this tab.`);
      byId("undelete").focus();
    });
    onClick("undelete", () => {
      const draft = drafts.undelete();
      this.show();
      if (draft) tell(`The draft “${nameOf(draft)}” is back in the first menu.`);
      this.#menu.focus();
    });
    addEventListener("storage", () => this.show());
  }

  /** Lists the drafts afresh, and names what is on the screen. */
  show(): void {
    const { given } = this;
    const { settings, key, lastDeleted } = this.#drafts;
    const drafts = this.#drafts.all();
    const option = (value: string, text: string = value): HTMLElement => html("option", { value }, [text]);
    const own = drafts.map((draft) => option(draft.key, titleOf(draft)));
    this.#menu.replaceChildren(
      html("option", { value: "", disabled: "" }, ["Programs…"]),
      ...(given ? [option("given", "as it was opened")] : []),
      ...Array.from(EXAMPLES.keys(), (name) => option(name)),
      ...(own.length > 0 ? [html("optgroup", { label: "Your drafts" }, own)] : []),
    );
    const isGiven = given !== undefined && essenceOf(given) === essenceOf(settings);
    const [example] =
      [...EXAMPLES].find(
        ([, { text, language }]) => text === settings.text && language === settings.language,
      ) ?? [];
    const draft = drafts.some((known) => known.key === key) ? key : undefined;
    this.#menu.value = (settings.name && draft) || (isGiven ? "given" : (example ?? draft ?? ""));
    byId("restore").hidden = !given || isGiven;
    byId("restore").textContent = location.hash.length > 1 ? "Back to the link" : "Back to the start";
    byId("forget").hidden = draft === undefined;
    byId("undelete").hidden = !lastDeleted;
    byId("undelete").dataset.help = lastDeleted ? `Brings back the draft “${nameOf(lastDeleted)}”.` : "";
  }
}
