/** The keys to the colours of the graph and the map. Each name is also a class in `heap.css`. */
import type { Look } from "../../inspect/heap/looks.js";
import { html, withHelp } from "../dom.js";

export type Key = Look | "new" | "changed" | "stale" | "back";

// biome-ignore format: a table
const KEYS: Readonly<Record<Key, readonly [name: string, help: string]>> = {
  live: ["live", "A live cell can be reached from a root, so the program may still use it."],
  garbage: ["garbage", "Nothing leads to this cell any more, but the collector has not yet freed it."],
  free: ["free", "A free cell is ready to be allocated."],
  reserved: ["reserve", "The collector keeps this cell for itself, as room to copy to or for its own lists."],
  mailbox: ["mailbox", "The last cell brings the program to the chip, and takes the result away."],
  white: ["white", "A live cell that has no mark: the collector has not come to it yet, or is done with marks."],
  grey: ["grey", "The collector has found this cell, but has still to follow its pointers."],
  black: ["black", "The collector has marked or copied this cell, and is done with it."],
  reversed: ["reversed", "The marker is below this grey cell, and has turned one of its pointers round to find the way back."],
  moved: ["moved away", "The cell that was here has moved, and has left its new address behind: a forwarding pointer."],
  new: ["new", "The last step allocated this cell."],
  changed: ["changed", "The last step changed this cell."],
  stale: ["through a forwarding pointer", "This pointer still has the address that the cell has left, and is yet to be corrected."],
  back: ["reversed pointer", "The marker has turned this pointer round, to find the way back. The dotted line is where it belongs."],
};

export function helpOnKey(key: Key): string {
  return KEYS[key][1];
}

/** It is made again only when its keys change, which in play is seldom. */
export function showLegend(legend: HTMLElement, keys: readonly Key[]): void {
  if (legend.dataset.keys === keys.join()) return;
  legend.dataset.keys = keys.join();
  legend.replaceChildren(
    ...keys.map((key) => html("span", withHelp(helpOnKey(key)), [html("i", { class: key }), KEYS[key][0]])),
  );
}
