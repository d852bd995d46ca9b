/**
 * One text for the code of a family of circuits, which differ only in one width. It is made from the narrowest and the widest.
 *
 * The generator decides by comparing widths, each of which grows evenly with the family's. So if it has written the same
 * instructions for those two, these do for all between, and only their numbers differ. The text is the code in hexadecimal,
 * with `<n>` for the nth hole, which is such a number, and with `[` and `]` around the jumps of the table.
 */
import { type Body, bytesOf, type Figure, type Span } from "./wasm-bytes.js";

export type Ends = readonly [narrowest: number, widest: number];
export type Hole = readonly [kind: Figure["kind"], ...values: Ends];

function hexOf(bytes: Iterable<number>): string {
  let text = "";
  for (const byte of bytes) text += (byte + 0x100).toString(16).slice(1);
  return text;
}

/** Node's decoder saves a short run more than a millisecond. */
function bytesIn(hex: string): Uint8Array {
  if (typeof Buffer === "function") return Buffer.from(hex, "hex");
  return Uint8Array.from(hex.match(/../g) ?? [], (digits) => Number.parseInt(digits, 16));
}

/** The places at which its runs of ones start and end. */
function edgesOf(bits: number): number[] {
  const edges: number[] = [];
  for (let rest = bits, place = 0; rest > 0 || edges.length % 2; rest = Math.floor(rest / 2), place++)
    if (rest % 2 !== edges.length % 2) edges.push(place);
  return edges;
}

/**
 * A shift grows evenly with the width, an offset with the size of the memories below it, and a mask by moving its edges evenly.
 * The result is NaN if the two values cannot have come about like that.
 */
function valueAt([kind, ...values]: Hole, widths: Ends, width: number): number {
  const along = ([first, last]: Ends, scale: (width: number) => number = Number): number => {
    const slope = (last - first) / (scale(widths[1]) - scale(widths[0]));
    return Number.isInteger(slope) ? first + slope * (scale(width) - scale(widths[0])) : Number.NaN;
  };
  if (kind === "shift") return along(values);
  if (kind === "offset") return along(values, (bits) => 2 ** bits);
  const [first = [], last = []] = values.map(edgesOf);
  if (first.length !== last.length) return Number.NaN;
  return first.reduce((sum, edge, at) => sum + (at % 2 ? 1 : -1) * 2 ** along([edge, last[at] ?? 0]), 0);
}

/** It adds to `holes` those that are new. The result is undefined if the two differ in more than such numbers. */
export function templateOf(narrow: Body, wide: Body, widths: Ends, holes: Hole[]): string | undefined {
  const numbers = new Map(holes.map((hole, number) => [`${hole}`, number]));
  const others = wide.figures;
  const marks = narrow.figures.map(({ kind, value }, at): string | undefined => {
    const hole: Hole = [kind, value, others[at]?.value ?? Number.NaN];
    if (hole[1] === hole[2]) return undefined;
    if (!numbers.has(`${hole}`) && !Number.isNaN(valueAt(hole, widths, widths[0])))
      numbers.set(`${hole}`, holes.push(hole) - 1);
    return `<${numbers.get(`${hole}`)}>`;
  });
  const [text, other] = [narrow, wide].map(({ bytes, figures, jumps }) => {
    const changes = figures.flatMap(({ span }, at): [Span, string][] =>
      marks[at] ? [[span, marks[at]]] : [],
    );
    if (jumps) changes.push([jumps, `[${hexOf(bytes.subarray(...jumps))}]`]);
    changes.sort(([[left]], [[right]]) => left - right);
    const after = (at: number): number => changes[at]?.[0][1] ?? 0;
    const pieces = changes.map(([[start], mark], at) => hexOf(bytes.subarray(after(at - 1), start)) + mark);
    return pieces.join("") + hexOf(bytes.subarray(after(changes.length - 1)));
  });
  return text === other && !text?.includes("<undefined>") ? text : undefined;
}

/** What goes in each hole, at one width. */
export function fillingsFor(holes: readonly Hole[], widths: Ends, width: number): Map<string, string> {
  return new Map(
    holes.map((hole, number) => [
      `<${number}>`,
      hexOf(bytesOf({ kind: hole[0], value: valueAt(hole, widths, width) })),
    ]),
  );
}

/** With only these rows of the table. V8 does not compile code that no jump leads to, which saves most of its time. */
export function filled(
  template: string,
  fillings: ReadonlyMap<string, string>,
  table: readonly number[],
): Uint8Array {
  const pruned = template.replace(/\[(\w*)\]/, (_, jumps: string) =>
    jumps.replace(/../g, (jump, at: number) => (table.includes(at / 2) ? jump : jumps.slice(-2))),
  );
  return bytesIn(pruned.replace(/<\d+>/g, (mark) => fillings.get(mark) ?? ""));
}
