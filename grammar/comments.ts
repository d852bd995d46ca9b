/** Finds comments. Those in brackets nest, so no regular expression can. */

export interface CommentSigns {
  /** What starts a comment, which lasts to the end of its line. */
  readonly comment: string;
  /** What opens and what closes a comment that may span lines, and hold others. */
  readonly blockComment?: readonly [open: string, close: string];
}

export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Where the comment that opens at `start` ends, if it does. */
function endOfBlock(
  text: string,
  start: number,
  [open, close]: readonly [string, string],
): number | undefined {
  const signs = new RegExp(`${escaped(open)}|${escaped(close)}`, "g");
  signs.lastIndex = start;
  let depth = 0;
  for (let sign = signs.exec(text); sign; sign = signs.exec(text)) {
    depth += sign[0] === open ? 1 : -1;
    if (depth === 0) return signs.lastIndex;
  }
  return undefined;
}

/** Comments become spaces, so all else keeps its place. Of one that is never closed, the opening sign stays. */
export function withoutComments(text: string, { comment, blockComment }: CommentSigns): string {
  const openings = blockComment ? `|${escaped(blockComment[0])}` : "";
  const starts = new RegExp(`${escaped(comment)}[^\\n]*${openings}`, "g");
  const pieces: string[] = [];
  let done = 0;
  for (let start = starts.exec(text); start; start = starts.exec(text)) {
    const isBlock = blockComment && start[0] === blockComment[0];
    const end = isBlock ? endOfBlock(text, start.index, blockComment) : starts.lastIndex;
    const from = end === undefined ? starts.lastIndex : start.index;
    const blanks = text.slice(from, end).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
    pieces.push(text.slice(done, from), blanks);
    done = end ?? text.length;
    starts.lastIndex = done;
  }
  return pieces.join("") + text.slice(done);
}
