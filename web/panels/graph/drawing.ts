/** Draws a graph whose cells have their slots. */
import { shortened } from "../../../base/wording.js";
import type { Graph, GraphCell, Pointer } from "../../../inspect/heap/graph.js";
import type { Point } from "../../../rtl/chip.js";
import { REGISTER_HELP } from "../../../rtl/register-help.js";
import { svg, withHelp } from "../../dom.js";
import { helpOnKey } from "../keys.js";
import { arrowhead, dot, lineThrough, strokedAndSolid } from "../lines.js";
import { fitted } from "./fitting.js";
import type { Placement, Slot } from "./placement.js";
import { CELL, cornerOf, dotOf, MIDDLE, ROOT, Router } from "./routes.js";

const FIELD_LETTERS = 5;
/** The width of a letter of an address, and in a register's tag. */
const LETTER = 5.3;
const TAG_LETTER = 6;
const CORNER = 5;
/** The length of an arrow to a cell that is not in the picture. */
const STUB = 19;

/** From the bottom up. */
const ARROWS = ["faint", "undone", "plain", "root", "stale", "lit", "light", "dark", "back"] as const;
type ArrowKind = (typeof ARROWS)[number];

const GROUNDS: Partial<Record<GraphCell["look"], ArrowKind>> = {
  black: "light",
  white: "dark",
  grey: "dark",
  reversed: "dark",
};

/** The arrows of one kind are two paths in all, since an element for each would slow the play. */
class Arrows {
  readonly #paths = new Map<ArrowKind, { lines: string; solids: string }>();

  add(kind: ArrowKind, line: string, solid: string): void {
    const { lines = "", solids = "" } = this.#paths.get(kind) ?? {};
    this.#paths.set(kind, { lines: lines + line, solids: solids + solid });
  }

  along(kind: ArrowKind, points: readonly Point[], hasDot: boolean): void {
    this.add(kind, lineThrough(points, CORNER), arrowhead(points) + (hasDot ? dot(points[0] as Point) : ""));
  }

  finish(): SVGElement[] {
    const paths = [...this.#paths].sort(([under], [over]) => ARROWS.indexOf(under) - ARROWS.indexOf(over));
    return paths.map(([kind, { lines, solids }]) =>
      svg("g", { class: `arrows ${kind}` }, strokedAndSolid(lines, solids)),
    );
  }
}

function slotOf({ slots }: Placement, id: number | null | undefined): Slot | undefined {
  return slots.get(id ?? -1);
}

/** What is written in a field that has no arrow. Pressing it chooses the cell that it stands for. */
function fieldText({ text = "…", address }: Pointer, x: number, y: number, letters: number): SVGElement {
  const more = text === "…" ? `It points to cell ${address}. Click to go there.` : text;
  return svg(
    "text",
    {
      x,
      y: y + 4,
      class: "value",
      ...(text === "…" && address !== undefined && { "data-address": address }),
      ...(text === "…" || text.length > letters ? withHelp(more) : {}),
    },
    [shortened(text, letters)],
  );
}

/** A cell that has moved has both its addresses, on the colour of a forwarding pointer. */
function heading({ caption, address, was }: GraphCell): SVGElement[] {
  const place = was === undefined ? String(address) : `${was}→${address}`;
  const width = LETTER * place.length + 4;
  const room = CELL.width - width - (was === undefined ? 4 : 7);
  const forwarding = {
    class: "forwarding",
    x: CELL.width - width - 1,
    y: 1,
    width,
    height: CELL.head - 1,
    rx: 3,
  };
  return [
    ...(was === undefined ? [] : [svg("rect", forwarding)]),
    svg("text", { class: "caption", x: 4, y: 10 }, [fitted(caption, room)]),
    svg("text", { class: was === undefined ? "address" : "address forwarded", x: CELL.width - 3, y: 10 }, [
      place,
    ]),
  ];
}

/** An atom that has a cell of its own has that cell's colour, once the collector has come to it. */
function fieldAt(field: Pointer, at: number, { fields, look }: GraphCell): SVGElement {
  const width = CELL.width / fields.length;
  const text = fieldText(
    field,
    (at + 0.5) * width,
    MIDDLE,
    fields.length === 1 ? 2 * FIELD_LETTERS : FIELD_LETTERS,
  );
  if (!field.look || field.look === look || !["white", "black"].includes(field.look) || look === "garbage")
    return text;
  const patch = {
    class: "body",
    x: at * width + 2,
    y: CELL.head + 2,
    width: width - 4,
    height: CELL.height - CELL.head - 4,
    rx: 8,
  };
  return svg("g", { class: field.look }, [svg("rect", patch), text]);
}

function toCorner({ id }: GraphCell, placement: Placement): string {
  return `translate(${cornerOf(slotOf(placement, id) as Slot)})`;
}

/** It names the collector's registers that point to the cell. */
function tag(cell: GraphCell, placement: Placement): SVGElement {
  const text = cell.registers.join(" ");
  const width = TAG_LETTER * text.length + 8;
  const x = CELL.width - width + 3;
  return svg("g", { transform: toCorner(cell, placement) }, [
    svg("rect", { class: "tag", x, y: -12, width, height: 12, rx: 3 }),
    svg("text", { class: "tag", x: x + width / 2, y: -2.5 }, [text]),
  ]);
}

function box(cell: GraphCell, placement: Placement): SVGElement {
  const { id, address, was, kind, look, caption, fields, change, role } = cell;
  const { width, head, height } = CELL;
  const isWhole = fields.length === 1;
  const texts = fields.flatMap((field, at) =>
    slotOf(placement, field.to) || field.back !== undefined ? [] : fieldAt(field, at, cell),
  );
  const moved = was === undefined ? "" : ` It has moved from ${was}, where a forwarding pointer is left.`;
  const attributes = {
    class: ["cell", look, kind, change, role].filter(Boolean).join(" "),
    transform: toCorner(cell, placement),
    "data-id": id,
    "data-address": address,
    "data-help": `Cell ${address}, a ${kind}${caption && `: ${caption}`}. ${helpOnKey(look)}${moved}`,
  };
  const hasRing = role === "focus" || role === "chosen";
  const rx = kind === "pair" ? 3 : 7;
  return svg("g", attributes, [
    ...(hasRing
      ? [svg("rect", { class: "ring", x: -3, y: -3, width: width + 6, height: height + 6, rx: rx + 3 })]
      : []),
    svg("rect", { class: "body", width, height, rx }),
    ...(isWhole ? [] : [svg("path", { d: `M0 ${head}h${width}M${width / 2} ${head}V${height}` })]),
    ...heading(cell),
    ...texts,
  ]);
}

function root(name: string, pointer: Pointer, row: number, hasArrow: boolean): SVGElement {
  const y = cornerOf({ column: 0, row })[1] + MIDDLE;
  const help =
    (REGISTER_HELP as Record<string, string>)[name.toLowerCase()] ??
    `${name} is a register of the chip that is a root too.`;
  return svg("g", { class: "root", "data-root": name, "data-help": help }, [
    svg("rect", { x: ROOT.left, y: y - 12, width: ROOT.width, height: 24, rx: 5 }),
    svg("text", { class: "name", x: ROOT.left + ROOT.width / 2, y: y + 5 }, [name]),
    ...(hasArrow ? [] : [fieldText(pointer, ROOT.left + ROOT.width + 6, y, Number.POSITIVE_INFINITY)]),
  ]);
}

function kindOf(cell: GraphCell, pointer: Pointer, target: GraphCell | undefined): ArrowKind {
  if (pointer.back !== undefined) return "undone";
  if (cell.look === "garbage") return "faint";
  if (pointer.isStale) return "stale";
  const isOnPath = cell.role === "path" && (target?.role === "path" || target?.role === "chosen");
  return isOnPath ? "lit" : "plain";
}

export function drawGraph({ roots, cells }: Graph, placement: Placement): SVGElement[] {
  const router = new Router(placement);
  const arrows = new Arrows();
  const placed = new Map(cells.filter(({ id }) => placement.slots.has(id)).map((cell) => [cell.id, cell]));
  const rootParts = roots.map(({ name, pointer }, at) => {
    const [row = 0, target] = [placement.rootRows[at], slotOf(placement, pointer.to)];
    if (target) arrows.along(pointer.isStale ? "stale" : "root", router.fromRoot(row, target), false);
    return root(name, pointer, row, target !== undefined);
  });
  for (const cell of placed.values()) {
    const from = slotOf(placement, cell.id) as Slot;
    for (const [field, pointer] of cell.fields.entries()) {
      const target = slotOf(placement, pointer.to);
      const kind = kindOf(cell, pointer, placed.get(pointer.to ?? -1));
      const [start, back] = [dotOf(from, field), slotOf(placement, pointer.back)];
      // The way back from the cell below stands for the pointer to it.
      const isImplied = kind === "undone" && placed.get(pointer.to ?? -1)?.look === "reversed";
      if (target && !isImplied) arrows.along(kind, router.fromField(from, field, target), true);
      // The page's own colour for a pointer would not show on these.
      const ground = GROUNDS[cell.look];
      if (target && ground) arrows.add(ground, "", dot(start, 3));
      const stub: Point[] = [start, [start[0] - STUB / 2, start[1] + STUB]];
      if (pointer.back !== undefined)
        arrows.along("back", back ? router.fromField(from, field, back) : stub, true);
    }
  }
  const tagged = [...placed.values()].filter(({ registers }) => registers.length > 0);
  return [
    ...Array.from(placed.values(), (cell) => box(cell, placement)),
    ...arrows.finish(),
    ...rootParts,
    ...tagged.map((cell) => tag(cell, placement)),
  ];
}
