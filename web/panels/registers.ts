/** S, E, C and D, as values and as boxes and pointers. A cdr leads right and a car leads down. */
import { shortened } from "../../grammar/wording.js";
import type { Boxes, Slot } from "../../inspect/pictures/boxes.js";
import { byId, html, svg } from "../dom.js";
import type { Frame } from "../protocol.js";

const [HALF, HEIGHT, ACROSS, DOWN, MARGIN] = [36, 17, 92, 32, 36];

const leftOf = (column: number): number => MARGIN + column * ACROSS;
const topOf = (row: number): number => 13 + row * DOWN;

function arrow(x: number, y: number, length: number, isDown: boolean): SVGElement[] {
  const [dx, dy] = isDown ? [0, length] : [length, 0];
  return [
    svg("circle", { class: "solid", cx: x, cy: y, r: 2 }),
    svg("path", { d: `M${x} ${y}l${dx} ${dy}` }),
    svg("path", { class: "solid", d: `M${x + dx} ${y + dy}${isDown ? "l-2.5 -5h5" : "l-5 -2.5v5"}z` }),
  ];
}

/** A box is drawn once. Any later pointer to it is written as its address. */
function drawBoxes({ roots, boxes }: Boxes): SVGElement {
  const undrawn = new Map(boxes.map((box) => [box.address, box]));
  const parts: SVGElement[] = [];
  let [rows, columns] = [0, 1];
  const isNew = (slot: Slot): slot is { to: number } => "to" in slot && undrawn.has(slot.to);
  const label = (slot: Slot, x: number, y: number): SVGElement => {
    const text = "to" in slot ? `@${slot.to}` : slot.text;
    return svg("text", { x, y: y + 4, "text-anchor": "middle" }, [
      shortened(text.replace(/^code .*/, "code"), 5),
      svg("title", {}, [text]),
    ]);
  };

  const drawList = (first: Slot, firstColumn: number): void => {
    const [top, cars]: [number, [Slot, number][]] = [topOf(rows++), []];
    const y = top + HEIGHT / 2;
    for (let [slot, column] = [first, firstColumn]; isNew(slot); column++) {
      const [box, x] = [undrawn.get(slot.to), leftOf(column)];
      if (!box) break;
      undrawn.delete(box.address);
      columns = Math.max(columns, column + 1);
      parts.push(
        svg("rect", { x, y: top, width: 2 * HALF, height: HEIGHT, rx: box.capsule ? 8 : 0 }),
        svg("path", { d: `M${x + HALF} ${top}v${HEIGHT}` }),
        svg("text", { class: "address", x: x + 2 * HALF, y: top - 2, "text-anchor": "end" }, [
          `@${box.address}`,
        ]),
        ...(isNew(box.cdr)
          ? arrow(x + 1.5 * HALF, y, ACROSS - 1.5 * HALF, false)
          : [label(box.cdr, x + 1.5 * HALF, y)]),
      );
      cars.push([box.car, column]);
      slot = box.cdr;
    }
    // From right to left, so that no pointer crosses a list.
    for (const [car, column] of cars.reverse()) {
      const x = leftOf(column) + HALF / 2;
      parts.push(...(isNew(car) ? arrow(x, y, topOf(rows) - y, true) : [label(car, x, y)]));
      if (isNew(car)) drawList(car, column);
    }
  };

  for (const { name, slot } of roots) {
    const y = topOf(rows) + HEIGHT / 2;
    parts.push(svg("text", { x: 6, y: y + 4, "font-weight": "bold" }, [name]));
    if (isNew(slot)) parts.push(...arrow(19, y, MARGIN - 19, false));
    else parts.push(svg("text", { x: MARGIN, y: y + 4 }, ["to" in slot ? `@${slot.to}` : slot.text]));
    if (isNew(slot)) drawList(slot, 0);
    else rows += 0.85;
  }
  const [width, height] = [leftOf(columns) + ACROSS, topOf(rows)];
  // It grows with the page's text.
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, style: `width: ${width / 12}rem; height: ${height / 12}rem` },
    parts,
  );
}

export function showRegisters({ registers, boxes }: Frame): void {
  const entries = Object.entries(registers).flatMap(([name, text]) => [
    html("dt", {}, [name.toUpperCase()]),
    html("dd", { title: text }, [text]),
  ]);
  byId("registers").replaceChildren(...entries);
  byId("boxes").replaceChildren(drawBoxes(boxes));
}
