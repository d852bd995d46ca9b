/** Building elements. Text goes in only as text nodes, so a user's symbols can never become markup. */

type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(child);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, children: readonly Child[] = []): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: string, onclick: () => void, attributes: Attributes = {}): HTMLElement {
  return Object.assign(html("button", { type: "button", ...attributes }, [label]), { onclick });
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Found;
}

/** For a button. */
export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

/** A cell is its text, or its text and a sentence of help. */
export type Cell = string | readonly [text: string, help: string | undefined];

export function withHelp(help: string | undefined): Attributes {
  return help ? { "data-help": help } : {};
}

/** The first row is its heading. */
export function table([heading = [], ...rows]: readonly (readonly Cell[])[]): HTMLElement {
  const line = (tag: "td" | "th", cells: readonly Cell[]): HTMLElement =>
    html(
      "tr",
      {},
      cells.map((cell) =>
        typeof cell === "string" ? html(tag, {}, [cell]) : html(tag, withHelp(cell[1]), [cell[0]]),
      ),
    );
  return html("table", { class: "figures" }, [line("th", heading), ...rows.map((row) => line("td", row))]);
}

/** Storage may be full or forbidden, and a text may not be JSON. The lab works without either. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
