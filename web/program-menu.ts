/** The menu of programs: the one that the page was opened with, the examples, and the user's drafts. */
import { shortened } from "../base/wording.js";
import { languageNamed } from "../toolchain/languages/index.js";
import { byId, html, onClick } from "./dom.js";
import { EXAMPLES, exampleIn, GROUPS } from "./examples.js";
import type { Draft, Drafts } from "./storage/drafts.js";
import { machineIn, type Settings } from "./workbench/settings.js";

function nameOf({ settings: { name, text, language } }: Draft): string {
  const { comment } = languageNamed(language).mode;
  const code = text.split("\n").filter((line) => !line.trim().startsWith(comment));
  return shortened(name || (code.join(" ").trim() || text.trim()).replace(/\s+/g, " ") || "(empty)", 30);
}

function titleOf(draft: Draft): string {
  const { savedAt, settings } = draft;
  const time = savedAt
    ? new Date(savedAt).toLocaleString(undefined, { dateStyle: "short", timeStyle: "short" })
    : "earlier";
  return `${nameOf(draft)} (${time}${settings.edits?.length ? ", edited microcode" : ""})`;
}

/** `drafts` has the latest first. Those that would read alike are numbered from the oldest. */
function titlesOf(drafts: readonly Draft[]): string[] {
  const titles = drafts.map(titleOf);
  return titles.map((title, at) => {
    const older = titles.slice(at + 1).filter((other) => other === title).length;
    return older > 0 ? `${title} #${older + 1}` : title;
  });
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
      const example = EXAMPLES.get(value)?.settings;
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
    const titles = titlesOf(drafts);
    const own = drafts.map((draft, at) => option(draft.key, titles[at]));
    const examples = GROUPS.map(([label, files]) =>
      html(
        "optgroup",
        { label },
        files.map((file) => option(file, `${EXAMPLES.get(file)?.title} (${file})`)),
      ),
    );
    this.#menu.replaceChildren(
      html("option", { value: "", disabled: "" }, ["Programs…"]),
      ...(given ? [option("given", "As it was opened")] : []),
      ...(own.length > 0 ? [html("optgroup", { id: "drafts", label: "Your drafts" }, own)] : []),
      ...examples,
    );
    const isGiven = given !== undefined && essenceOf(given) === essenceOf(settings);
    const example = exampleIn(settings)?.file;
    const draft = drafts.some((known) => known.key === key) ? key : undefined;
    this.#menu.value = (settings.name && draft) || (isGiven ? "given" : (example ?? draft ?? ""));
    byId("restore").hidden = !given || isGiven;
    byId("restore").textContent = location.hash.length > 1 ? "Back to the link" : "Back to the start";
    byId("draft").hidden = draft === undefined && !settings.name;
    byId("forget").hidden = draft === undefined;
    byId("undelete").hidden = !lastDeleted;
    byId("undelete").dataset.help = lastDeleted ? `Brings back the draft “${nameOf(lastDeleted)}”.` : "";
  }
}
