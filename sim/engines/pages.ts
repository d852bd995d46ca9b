/**
 * Copies of the state, a page at a time. Most of a large memory is zeros or a free list, in which each word is the one
 * before plus a constant. Such a page is kept as four numbers, and is never written to if it is right already,
 * since a page that is never written takes no memory.
 */

/** In 32-bit halves. */
const PAGE = 4096;

/** The first two halves, and what each gains from one pair of halves to the next. */
type Progression = readonly [even: number, odd: number, evenStep: number, oddStep: number];
export type Page = Int32Array | Progression;

export function* pagesIn(
  buffer: ArrayBuffer,
  extents: readonly (readonly [number, number])[],
): Generator<Int32Array> {
  for (const [start, end] of extents)
    for (let at = start; at < end; at += 4 * PAGE)
      yield new Int32Array(buffer, at, Math.min(PAGE, Math.ceil((end - at) / 4)));
}

function follows(page: Int32Array, [even, odd, evenStep, oddStep]: Progression): boolean {
  for (
    let at = 0, low = even, high = odd;
    at < PAGE;
    at += 2, low = (low + evenStep) | 0, high = (high + oddStep) | 0
  )
    if (page[at] !== low || page[at + 1] !== high) return false;
  return true;
}

/** The result is `page` itself unless it is a progression. */
export function shortened(page: Int32Array): Page {
  const [even = 0, odd = 0, nextEven = 0, nextOdd = 0] = page;
  const progression = [even, odd, nextEven - even, nextOdd - odd] as const;
  return page.length === PAGE && follows(page, progression) ? progression : page;
}

export function copyOf(page: Int32Array): Page {
  const short = shortened(page);
  return short === page ? page.slice() : short;
}

export function fill(page: Int32Array, from: Page): void {
  if (from instanceof Int32Array) return page.set(from);
  if (follows(page, from)) return;
  const [even, odd, evenStep, oddStep] = from;
  for (let pair = 0; pair < PAGE / 2; pair++) {
    page[2 * pair] = even + pair * evenStep;
    page[2 * pair + 1] = odd + pair * oddStep;
  }
}

export function swap(first: Int32Array, second: Int32Array): void {
  for (let at = 0; at < first.length; at++) {
    const [one = 0, other = 0] = [first[at], second[at]];
    if (one === other) continue;
    first[at] = other;
    second[at] = one;
  }
}
