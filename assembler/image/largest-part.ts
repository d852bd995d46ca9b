/** Which part of a program's source takes the most cells. The source map says so, whatever the language. */
import { counted, shortened } from "../../base/wording.js";
import { lineOf, type Span } from "../../grammar/source.js";
import type { Origin } from "./code.js";
import { sitesOf } from "./code-map.js";
import type { Image } from "./image.js";

export interface LargestPart {
  /** As a note. */
  readonly fact: string;
  /** The place in that part with the most cells of its own. */
  readonly span?: Span;
}

interface Part {
  cells: number;
  /** By where a span starts. */
  readonly places: Map<number, { readonly span: Span; cells: number }>;
}

/** A part is a named function or, outside any, a line. */
function partAt(origin: Origin | undefined): string {
  if (!origin) return "the code from outside its file, such as arguments or a loader";
  return origin.owner === undefined ? `line ${lineOf(origin.span)}` : shortened(origin.owner);
}

function largest<Item>(items: Iterable<Item>, cellsOf: (item: Item) => number): Item | undefined {
  let most: Item | undefined;
  for (const item of items) if (!most || cellsOf(item) > cellsOf(most)) most = item;
  return most;
}

/** `loaded` is how many cells the image and its arguments take. */
export function largestPart(image: Image, loaded: number): LargestPart {
  const parts = new Map<string, Part>([
    ["its arguments", { cells: loaded - image.words.length, places: new Map() }],
  ]);
  const sites = [...sitesOf(image).values()].sort((left, right) => left.address - right.address);
  for (const [at, { address, origin }] of sites.entries()) {
    // Code lies in reading order, so an instruction's operands come between it and the next.
    const cells = (sites[at + 1]?.address ?? image.words.length) - address;
    const name = partAt(origin);
    const part: Part = parts.get(name) ?? { cells: 0, places: new Map() };
    parts.set(name, part);
    part.cells += cells;
    if (!origin) continue;
    const place = part.places.get(origin.span.start) ?? { span: origin.span, cells: 0 };
    part.places.set(origin.span.start, place);
    place.cells += cells;
  }
  const [name, { cells, places }] = largest(parts, ([, part]) => part.cells) as [string, Part];
  return {
    fact: `the largest part is ${name}, with about ${counted(cells, "cell")}`,
    span: largest(places.values(), (place) => place.cells)?.span,
  };
}
