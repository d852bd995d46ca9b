/** Reads microassembly. */
import moo from "moo";
import { refuse } from "./diagnostic.js";
import type { MicroStatement, Remark } from "./micro-tree.js";
import rules from "./microassembly.generated.js";
import { makeLexer, parse, type Syntax } from "./parse.js";
import type { Source } from "./source.js";

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer({
    space: /[^\S\n]+/,
    comment: /;[^\n]*/,
    newline: { match: "\n", lineBreaks: true },
    punctuation: ["->", ":", "(", ")"],
    directive: /\.[a-z]+/,
    string: /"[^"\n]*"/,
    number: /\d+/,
    test: /[a-z]+\?/,
    word: {
      match: /[a-z](?:\w|-(?=\w))*/,
      type: moo.keywords({
        keyword: ["nop", "jump", "call", "return", "dispatch", "assert", "else", "note"],
      }),
    },
  }),
};

/** Remarks on a line of their own, which belong to the row above. */
interface Remarks {
  readonly kind: "remarks";
  readonly remarks: readonly [Remark, ...Remark[]];
}

export function parseMicroassembly({ name, text }: Source): MicroStatement[] {
  const statements: MicroStatement[] = [];
  for (const line of parse<(MicroStatement | Remarks)[]>(SYNTAX, { name, text: `${text}\n` })) {
    if (line.kind !== "remarks") {
      statements.push(line);
      continue;
    }
    const [row, first] = [statements.pop(), line.remarks[0]];
    if (row?.kind !== "row")
      refuse("this remark has no row above it", "note" in first ? first.note : first.predicate);
    statements.push({ ...row, remarks: [...row.remarks, ...line.remarks] });
  }
  return statements;
}
