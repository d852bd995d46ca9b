/** Reads microassembly. */

import { grouped, shortened, suggestion } from "../base/wording.js";
import { refuse } from "./diagnostic.js";
import { LINE_DECLARATIONS, type MicroStatement, type Remark, ROW_DECLARATIONS } from "./micro-tree.js";
import rules from "./microassembly.generated.js";
import { makeLexer, parse, type Syntax } from "./parse.js";
import type { Source } from "./source.js";
import type { Token } from "./token.js";

const MAX_LINES = 100_000;
const KEYWORDS: ReadonlySet<string> = new Set([
  "nop",
  "jump",
  "call",
  "return",
  "dispatch",
  "assert",
  "else",
  "note",
]);
const DIRECTIVES: readonly string[] = [
  ".include",
  ".opcode",
  ".instruction",
  ".rule",
  ".replace",
  ".lazy-sweep",
  ".end",
];
const DECLARATIONS: readonly string[] = [...LINE_DECLARATIONS, ...ROW_DECLARATIONS];
export const RESERVED_WORDS: readonly string[] = [...KEYWORDS, ...DIRECTIVES, ...DECLARATIONS];

/** Dashes and minus signs come from pasting. */
const folded = (text: string): string => text.toLowerCase().replace(/[−–‐‑]/g, "-");

/** A line that is no row may have been meant for a rule. */
function explainRuleLine(tokens: readonly Token[], at: number): void {
  const lineStart = tokens.slice(0, at).findLastIndex(({ type }) => type === "newline") + 1;
  const first = tokens[lineStart] as Token;
  if (first.value === "rule" && tokens[lineStart + 1]?.value !== ":")
    refuse("a directive starts with a dot", first, ...suggestion(".rule", [".rule"]));
  if (tokens[lineStart - 2]?.type === "rule" && ["->", "(", "if", "where"].includes(first.value))
    refuse("a rule stands on one line", first, "and each rule starts with .rule");
}

function explain(tokens: readonly Token[], at: number): void {
  const token = tokens[at];
  if (token?.type === "directive" && !DIRECTIVES.includes(token.value))
    refuse(
      `unknown directive ${shortened(token.text)}`,
      token,
      ...suggestion(token.value, [...DIRECTIVES, ...DECLARATIONS]),
    );
  if (token) explainRuleLine(tokens, at);
  if (token?.type === "other") refuse(`unexpected character ${token.text}`, token);
  if (token && tokens.slice(0, at).every(({ type }) => type === "newline"))
    refuse(`${token.source.name} is neither microassembly nor a ROM table`, token);
}

const SYNTAX: Syntax = {
  rules,
  lexer: makeLexer(/[^\S\n]+|\u200b|;[^\n]*/y, () => ({
    newline: { match: /\n/u, lineBreaks: true },
    arrow: { match: /[-−–]>|→/u, value: () => "->" },
    punctuation: /[:(),]/u,
    // A rule has a grammar of its own, so it is taken whole, up to a comment.
    rule: /\.[rR][uU][lL][eE](?![-\p{L}\d])[^;\n]*/u,
    directive: {
      match: /\.[a-zA-Z][-−–a-zA-Z]*/u,
      value: folded,
      type: (text) => (DECLARATIONS.includes(folded(text)) ? "declaration" : "directive"),
    },
    string: /["“”][^"“”\n]*["“”]/u,
    number: /\d+/u,
    test: { match: /[a-zA-Z]+\?/u, value: folded },
    word: {
      match: /\p{L}(?:[\p{L}\p{M}\d_]|[-−–‐‑](?=[\p{L}\d]))*/u,
      value: folded,
      type: (text) => (KEYWORDS.has(folded(text)) ? "keyword" : "word"),
    },
    // No line takes one. It is a token so that a slip before it, such as `.rules`, is told first.
    other: /\S/u,
  })),
  names: {
    directive: "a directive",
    label: "a label",
    work: "a transfer",
    operand: "a name",
    driver: "a transfer",
    control: "a test",
    remark: "a remark",
    "%word": "a name",
    "%string": "a file's name in quotes",
    "%newline": "the end of the line",
  },
  explain,
};

/** Remarks on a line of their own, which belong to the row above. */
interface Remarks {
  readonly kind: "remarks";
  readonly remarks: readonly [Remark, ...Remark[]];
}

/** A rule belongs to the `.instruction` above it. */
interface RuleLine {
  readonly kind: "rule";
  readonly first: Token;
}

function addRule(statements: MicroStatement[], line: Token): void {
  const at = statements.findLastIndex(({ kind }) => kind !== "label");
  const above = statements[at];
  if (above?.kind !== "opcode" || !above.operands)
    refuse(
      "a .rule must come right after its .instruction",
      line,
      ...(above?.kind === "opcode" ? ["a built-in instruction has its rules already"] : []),
    );
  const text = line.text.slice(".rule".length).trim();
  const end = line.start + line.text.trimEnd().length;
  const rule = { source: line.source, start: end - text.length, end };
  statements[at] = { ...above, rules: [...(above.rules ?? []), rule] };
}

export function parseMicroassembly({ name, text }: Source): MicroStatement[] {
  if (text.split("\n", MAX_LINES + 1).length > MAX_LINES)
    refuse(`${name} is too long: the limit is ${grouped(MAX_LINES)} lines`);
  const statements: MicroStatement[] = [];
  for (const line of parse<(MicroStatement | Remarks | RuleLine)[]>(SYNTAX, { name, text: `${text}\n` })) {
    if (line.kind === "rule") {
      addRule(statements, line.first);
      continue;
    }
    if (line.kind !== "remarks") {
      statements.push(line);
      continue;
    }
    const [first, second] = line.remarks;
    if ("name" in first && !second && LINE_DECLARATIONS.includes(first.name.value)) {
      statements.push({ kind: "declaration", ...first });
      continue;
    }
    const row = statements.pop();
    if (row?.kind !== "row")
      refuse(
        "this remark has no row above it",
        "note" in first ? first.note : "name" in first ? first.name : first.predicate,
      );
    statements.push({ ...row, remarks: [...row.remarks, ...line.remarks] });
  }
  return statements;
}
