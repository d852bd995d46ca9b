/** S, E, C and D, as values and as boxes and pointers. A cdr leads right and a car leads down. */
import { shortened } from "../../base/wording.js";
import type { Box, Boxes, Slot } from "../../inspect/pictures/boxes.js";
import { REGISTER_HELP } from "../../rtl/register-help.js";
import { byId, html, svg, withHelp } from "../dom.js";
import type { Frame } from "../protocol.js";

const [HALF, HEIGHT, ACROSS, DOWN, MARGIN] = [36, 17, 92, 32, 36];

const leftOf = (column: number): number => MARGIN + column * ACROSS;
const topOf = (row: number): number => 13 + row * DOWN;

/** All the lines are one path, and all the solid shapes another, since an element for each would slow the play. */
class Drawing {
  #lines = "";
  #solids = "";
  readonly #texts: SVGElement[] = [];

  box(x: number, top: number, isRound: boolean): void {
    const radius = isRound ? HEIGHT / 2 : 0;
    const end = (down: number): string => `a${radius} ${radius} 0 0 1 0 ${down * HEIGHT}`;
    const side = 2 * (HALF - radius);
    this.#lines += `M${x + radius} ${top}h${side}${end(1)}h${-side}${end(-1)}M${x + HALF} ${top}v${HEIGHT}`;
  }

  arrow(x: number, y: number, length: number, isDown: boolean): void {
    const [dx, dy] = isDown ? [0, length] : [length, 0];
    this.#lines += `M${x} ${y}l${dx} ${dy}`;
    this.#solids += `M${x - 2} ${y}a2 2 0 0 0 4 0a2 2 0 0 0-4 0M${x + dx} ${y + dy}${isDown ? "l-2.5 -5h5" : "l-5 -2.5v5"}z`;
  }

  text(x: number, y: number, kind: "root" | "field" | "address" | "atom", text: string, whole = text): void {
    this.#texts.push(
      svg("text", { class: kind, x, y }, whole === text ? [text] : [text, svg("title", {}, [whole])]),
    );
  }

  /** It grows with the page's text. */
  finish(width: number, height: number): SVGElement {
    const size = {
      viewBox: `0 0 ${width} ${height}`,
      style: `width: ${width / 12}rem; height: ${height / 12}rem`,
    };
    return svg("svg", size, [
      svg("path", { d: this.#lines }),
      svg("path", { class: "solid", d: this.#solids }),
      ...this.#texts,
    ]);
  }
}

const textOf = (slot: Slot): string => ("to" in slot ? `@${slot.to}` : slot.text);

/** A box is drawn once. Any later pointer to it is written as its address. */
function drawBoxes({ roots, boxes }: Boxes): SVGElement {
  const undrawn = new Map(boxes.map((box) => [box.address, box]));
  const drawing = new Drawing();
  let [rows, columns] = [0, 1];
  const isNew = (slot: Slot): slot is { to: number } => "to" in slot && undrawn.has(slot.to);
  const label = (slot: Slot, x: number, y: number): void =>
    drawing.text(x, y + 4, "field", shortened(textOf(slot).replace(/^code .*/, "code"), 5), textOf(slot));

  const drawList = (first: Slot, firstColumn: number): void => {
    const top: number = topOf(rows++);
    const cars: [Slot, number][] = [];
    const y = top + HEIGHT / 2;
    for (let [slot, column] = [first, firstColumn]; isNew(slot); column++) {
      const box = undrawn.get(slot.to) as Box;
      const x = leftOf(column);
      undrawn.delete(box.address);
      columns = Math.max(columns, column + 1);
      drawing.box(x, top, box.capsule);
      drawing.text(x + 2 * HALF, top - 2, "address", `@${box.address}`);
      if (isNew(box.cdr)) drawing.arrow(x + 1.5 * HALF, y, ACROSS - 1.5 * HALF, false);
      else label(box.cdr, x + 1.5 * HALF, y);
      cars.push([box.car, column]);
      slot = box.cdr;
    }
    // From right to left, so that no pointer crosses a list.
    for (const [car, column] of cars.reverse()) {
      const x = leftOf(column) + HALF / 2;
      if (isNew(car)) {
        drawing.arrow(x, y, topOf(rows) - y, true);
        drawList(car, column);
      } else label(car, x, y);
    }
  };

  for (const { name, slot } of roots) {
    const y = topOf(rows) + HEIGHT / 2;
    drawing.text(6, y + 4, "root", name);
    if (isNew(slot)) {
      drawing.arrow(19, y, MARGIN - 19, false);
      drawList(slot, 0);
    } else {
      drawing.text(MARGIN, y + 4, "atom", textOf(slot));
      rows += 0.85;
    }
  }
  return drawing.finish(leftOf(columns) + ACROSS, topOf(rows));
}

export function showRegisters({ registers, boxes }: Frame): void {
  const entries = Object.entries(registers).flatMap(([name, text]) => [
    html("dt", withHelp(REGISTER_HELP[name as keyof typeof registers]), [name.toUpperCase()]),
    html("dd", { title: text, ...withHelp(REGISTER_HELP[name as keyof typeof registers]) }, [text]),
  ]);
  byId("registers").replaceChildren(...entries);
  byId("boxes").replaceChildren(drawBoxes(boxes));
}
