/** Fits a caption to its cell's heading. Fonts differ too much in width for counting letters to do. */
import { shortened } from "../../../base/wording.js";
import { html } from "../../dom.js";

const LONGEST = 20;

const pen = html("canvas").getContext("2d") as CanvasRenderingContext2D;
// As in `heap.css`.
pen.font = `bold 9.5px ${getComputedStyle(document.documentElement).fontFamily}`;

export function fitted(caption: string, room: number): string {
  const brief = caption.replace(/^(closure|function) /, "λ ").replace(/^saved /, "");
  const fits = (text: string): boolean => pen.measureText(text).width <= room;
  if (fits(caption)) return caption;
  for (let letters = Math.min(LONGEST, brief.length); letters > 0; letters--)
    if (fits(shortened(brief, letters))) return shortened(brief, letters);
  return "";
}
