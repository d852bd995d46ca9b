/** The little of SVG that the pictures need. */
import { printable } from "../../base/wording.js";

type Attributes = Readonly<Record<string, string | number>>;

function escaped(value: string | number): string {
  if (typeof value === "number") return String(Math.round(value * 100) / 100);
  return printable(value)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  return `<${name}${pairs.join("")}${children.length > 0 ? `>${children.join("")}</${name}>` : "/>"}`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element("text", { x, y, ...attributes }, escaped(content));
}

export function picture(width: number, height: number, title: string, parts: readonly string[]): string {
  const frame = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}` };
  const all = [
    element("title", {}, escaped(title)),
    element("rect", { width, height, fill: "#fff" }),
    text(16, 26, title, { "font-size": 15, "font-weight": "bold" }),
    ...parts,
  ];
  const style = { "font-family": "Helvetica, Arial, sans-serif", "font-size": 12, fill: "#222" };
  return `${element("svg", { ...frame, ...style }, "\n", ...all.map((part) => `${part}\n`))}\n`;
}
