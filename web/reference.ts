/** A short reference of the program's language: the table of forms from its page of the manual, or else its instructions or its words. */
import { languageNamed } from "../toolchain/languages/index.js";
import { byId, html } from "./dom.js";
import { allMeanings } from "./help.js";
import type { Settings } from "./workbench/settings.js";

const MANUAL = import.meta.glob<string>("../docs/{lispkit,lambda,oxford}.md", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** A table whose heading has `form` or `forms`, and its rows. */
const TABLE_OF_FORMS = /^\|.*\bforms?\b.*\|\n\|[-| ]+\|\n((?:\|.*\n)+)/m;

function formsIn(page: string): string[][] {
  const rows = TABLE_OF_FORMS.exec(page)?.[1]?.trim().split("\n") ?? [];
  return rows.map((row) => row.split(/(?<!\\)\|/).slice(1, -1));
}

/** Of Markdown, only code and links come up. */
function cellOf(markdown: string): HTMLElement {
  const pieces = markdown.trim().replaceAll("\\|", "|").split("`");
  return html(
    "td",
    {},
    pieces.map((piece, at) =>
      at % 2 === 1 ? html("code", {}, [piece]) : piece.replace(/\[(.*?)\]\(.*?\)/g, "$1"),
    ),
  );
}

export function showReference(language: Settings["language"]): void {
  const { title, label = title, manual, mode } = languageNamed(language);
  const forms = formsIn(MANUAL[`../docs/${manual}`] ?? "");
  const instructions = allMeanings().map((meaning) => meaning.replace(/^(\S+) /, "`$1`\t").split("\t"));
  const words = mode.words().map((word) => `\`${word}\``);
  const rows = forms.length > 0 ? forms : mode.hasMnemonics ? instructions : [[words.join(" ")]];
  byId("reference-title").textContent = `Reference: ${label}`;
  byId("reference-forms").replaceChildren(
    html(
      "table",
      {},
      rows.map((row) => html("tr", {}, row.map(cellOf))),
    ),
  );
}
