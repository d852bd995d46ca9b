/** Boxes and pointers: the cells nearest to the registers, for Graphviz. */
import { printable, shortened } from "../../base/wording.js";
import type { HeapView } from "../heap/heap-view.js";
import { codeName, mainRoots } from "../heap/registers.js";

/** A pointer to another box, or what is written in its place: an atom, the name of some code, or `…`. */
type Slot = { readonly to: number } | { readonly text: string };

interface Box {
  readonly address: number;
  readonly capsule: boolean;
  readonly car: Slot;
  readonly cdr: Slot;
}

interface Boxes {
  readonly roots: readonly { readonly name: string; readonly slot: Slot }[];
  readonly boxes: readonly Box[];
}

/** Breadth first, so that every register gets its share of the `limit`. */
function boxesOf(view: HeapView, limit = 200): Boxes {
  const heap = view.settled;
  const found = new Set<number>();
  const slotFor = (address: number): Slot => {
    if (heap.isAtom(address)) return { text: shortened(String(heap.valueAt(address)), 16) };
    if (heap.siteAt(address)) return { text: codeName(heap, address) ?? "" };
    if (found.size < limit) found.add(address);
    return found.has(address) ? { to: address } : { text: "…" };
  };
  const { top } = heap.loaded.bench.chip;
  const roots = mainRoots(heap).map((name) => ({
    name: name.toUpperCase(),
    slot: name === top && heap.top === undefined ? { text: "empty" } : slotFor(heap.register(name)),
  }));
  const boxes: Box[] = [];
  for (const address of found) {
    const car = slotFor(heap.follow(address, "car"));
    const cdr = slotFor(heap.follow(address, "cdr"));
    boxes.push({ address, capsule: view.kindOf(address) === "capsule", car, cdr });
  }
  return { roots, boxes };
}

function escaped(text: string): string {
  return printable(text)
    .replace(/[\\{}|<>" ]/g, "\\$&")
    .replaceAll("&", "&amp;");
}

export function formatGraphviz(view: HeapView, limit?: number): string {
  const { roots, boxes } = boxesOf(view, limit);
  const field = (port: string, slot: Slot): string =>
    `<${port}> ${"text" in slot ? escaped(slot.text) : "•"}`;
  const edge = (from: string, slot: Slot): string[] =>
    "to" in slot ? [`${from} -> c${slot.to}:address;`] : [];
  const lines = [
    "rankdir=LR;",
    'node [shape=record, fontname="Helvetica", fontsize=11, height=0.3];',
    "edge [arrowsize=0.7];",
    `{ rank=source; ${roots.map(({ name }) => name).join("; ")} }`,
    ...roots.flatMap(({ name, slot }) => [
      `${name} [label="{${name} | ${field("p", slot)}}", style=filled, fillcolor="#cfe3f7"];`,
      ...edge(`${name}:p`, slot),
    ]),
    ...boxes.flatMap(({ address, capsule, car, cdr }) => [
      `c${address} [label="<address> @${address} | ${field("car", car)} | ${field("cdr", cdr)}"${capsule ? ", style=rounded" : ""}];`,
      ...edge(`c${address}:car`, car),
      ...edge(`c${address}:cdr`, cdr),
    ]),
  ];
  return `digraph heap {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
