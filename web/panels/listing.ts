/** The control store, kept scrolled to the row that runs next. */
import type { RowText } from "../../microcode/print.js";
import { byId, html, withHelp } from "../dom.js";

/** Each body is painted by itself, so a step repaints two of them, and not the whole table. */
const ROWS_IN_BODY = 32;

/** A long row may then break only between its transfers. */
export function unbroken(text: string): string {
  return text.replaceAll(" -> ", "\u00a0→\u00a0");
}

export class Listing {
  readonly #panel = byId("listing");
  #rows: HTMLElement[] = [];
  #current?: HTMLElement;

  #shown = "";

  /** `toggled` gets the place of a row that should have a breakpoint, or should lose it. */
  constructor(toggled: (place: string) => void) {
    const toggle = (row: HTMLElement | null | undefined): void =>
      void (row?.dataset.place && toggled(row.dataset.place));
    this.#panel.addEventListener("click", ({ target }) => toggle((target as Element).closest("tr")));
    this.#panel.addEventListener("keydown", ({ key }) => key === "F9" && toggle(this.#current));
  }

  set breakpoints(places: readonly string[]) {
    for (const row of this.#rows)
      row.classList.toggle("breakpoint", places.includes(row.dataset.place ?? ""));
  }

  load(texts: readonly RowText[]): void {
    // Most changes are to the program, and a thousand rows take a while to lay out.
    const shown = JSON.stringify(texts);
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#rows = texts.map(({ address, place, transfer, control, remarks }) =>
      html(
        "tr",
        { "data-place": place, ...withHelp(`Row ${place}: one clock. ${remarks}`) },
        [String(address), transfer, control].map((text) => html("td", {}, [unbroken(text)])),
      ),
    );
    const labelled = this.#rows.flatMap((row, address) => {
      const label = texts[address]?.label;
      return label ? [html("tr", {}, [html("th", { colspan: 3 }, [`${label}:`])]), row] : [row];
    });
    const bodies = Array.from({ length: Math.ceil(labelled.length / ROWS_IN_BODY) }, (_, at) =>
      html("tbody", {}, labelled.slice(at * ROWS_IN_BODY, (at + 1) * ROWS_IN_BODY)),
    );
    this.#panel.replaceChildren(html("table", {}, bodies));
  }

  show(address: number): void {
    this.#current?.classList.remove("current");
    const [row, panel] = [this.#rows[address], this.#panel];
    this.#current = row;
    if (!row) return;
    row.classList.add("current");
    const above = row.offsetTop - panel.scrollTop;
    if (above < 0 || above > panel.clientHeight - 2 * row.offsetHeight)
      panel.scrollTop = row.offsetTop - panel.clientHeight / 3;
  }
}
