/** The microcode, kept scrolled to the row that runs next. */
import type { RowText } from "../../microcode/print.js";
import { byId, html } from "../dom.js";

export class Listing {
  readonly #panel = byId("listing");
  #rows: HTMLElement[] = [];
  #current?: HTMLElement;

  load(texts: readonly RowText[]): void {
    this.#rows = texts.map(({ address, transfer, control, remarks }) =>
      html(
        "tr",
        { title: remarks },
        [String(address), transfer, control].map((text) => html("td", {}, [text])),
      ),
    );
    const labelled = this.#rows.flatMap((row, address) => {
      const label = texts[address]?.label;
      return label ? [html("tr", {}, [html("th", { colspan: 3 }, [`${label}:`])]), row] : [row];
    });
    this.#panel.replaceChildren(html("table", {}, labelled));
  }

  show(address: number): void {
    this.#current?.classList.remove("current");
    const [row, panel] = [this.#rows[address], this.#panel];
    this.#current = row;
    if (!row) return;
    row.classList.add("current");
    const above = row.offsetTop - panel.scrollTop;
    if (above < row.offsetHeight || above > panel.clientHeight - 3 * row.offsetHeight)
      panel.scrollTop = row.offsetTop - panel.clientHeight / 3;
  }
}
