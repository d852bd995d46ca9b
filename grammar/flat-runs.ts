/**
 * Atoms, and lists of atoms alone, have no nesting, and most of a program is such. So the parser is given each run of them
 * as one token, of the type `flat`. That spares it three tokens in four.
 */
import { atomOf, type Datum, listOf } from "./datum.js";
import type { Token } from "./token.js";

export interface FlatRun extends Token {
  readonly data: readonly Datum[];
}

export function withFlatRuns(next: () => Token | undefined): () => Token | undefined {
  /** Tokens that have been looked at and not used, the nearest last. */
  const unused: (Token | undefined)[] = [];
  const take = (): Token | undefined => (unused.length > 0 ? unused.pop() : next());

  const flatList = (open: Token): Datum | undefined => {
    const atoms: Token[] = [];
    let token = take();
    for (; token?.type === "atom"; token = take()) atoms.push(token);
    if (token?.text === ")") return listOf(open, atoms.map(atomOf), undefined, token);
    if (token?.text === "." && atoms.length > 0) {
      const tail = take();
      const close = take();
      if (tail?.type === "atom" && close?.text === ")")
        return listOf(open, atoms.map(atomOf), atomOf(tail), close);
      unused.push(close, tail);
    }
    unused.push(token);
    while (atoms.length > 0) unused.push(atoms.pop());
    return undefined;
  };

  /** A dot and a quote mark each take one datum. */
  let takesOne = false;
  return () => {
    const data: Datum[] = [];
    const first = take();
    let token = first;
    for (; token && !takesOne; token = take()) {
      const datum = token.type === "atom" ? atomOf(token) : token.text === "(" ? flatList(token) : undefined;
      if (!datum) break;
      data.push(datum);
    }
    if (!first || data.length === 0) {
      takesOne = first?.text === "." || first?.type === "quote";
      return first;
    }
    unused.push(token);
    const { source, start, end } = first;
    return { type: "flat", text: "", value: "", source, start, end, data } satisfies FlatRun;
  };
}
