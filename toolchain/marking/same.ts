/** Whether two texts spell the same value. */
import { parseData } from "../../grammar/assembly.js";
import { parseLambda } from "../../grammar/lambda.js";
import { tokenAt } from "../../grammar/oxford.js";
import { unlessRefused } from "../../grammar/refusals.js";
import { makeSource } from "../../grammar/source.js";
import { printValue } from "../../values/print.js";
import { datumValue } from "../../values/value.js";

/** However tersely a value is written, it prints in at most this many times the characters: `'a` is `(QUOTE A)`. */
const MOST_GROWTH = 9;

/** A comma is white space in an S-expression, but whoever writes `(1, 2)` means a typed pair, and no list. */
function printedDatum(text: string): string | undefined {
  const [datum, extra] = text.includes(",") ? [] : parseData(makeSource("a result", text));
  return datum && !extra ? printValue(datumValue(datum)).text : undefined;
}

function sameData(expected: string, got: string): boolean {
  const printed = printedDatum(expected);
  return printed !== undefined && printed === printedDatum(got);
}

/** Compares the syntax trees, but for their places. */
function sameTyped(expected: string, got: string): boolean {
  const work: unknown[][] = [[expected, got].map((text) => parseLambda(makeSource("a result", text)))];
  for (let next = work.pop(); next; next = work.pop()) {
    const [left, right] = next;
    if (left === right) continue;
    if (!(left instanceof Object && right instanceof Object)) return false;
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)]))
      if (!/span$/i.test(key)) work.push([Reflect.get(left, key), Reflect.get(right, key)]);
  }
  return true;
}

/** What cannot be read back, such as a function or a cycle, is compared as text, but for its spaces. */
export function sameResult(expected: string, got: string, isTyped: boolean): boolean {
  if (got.length > MOST_GROWTH * (expected.length + 1)) return false;
  const squeezed = (text: string): string =>
    text
      .replace(/\s+/g, " ")
      .replace(/ ?([()[\],]) ?/g, "$1")
      .trim();
  if (squeezed(expected) === squeezed(got)) return true;
  return unlessRefused(() => (isTyped ? sameTyped : sameData)(expected, got)) ?? false;
}

function tokensOf(line: string): string {
  const source = { name: "the output", text: line.replaceAll("\t", " ") };
  const tokens: (string | number)[] = [];
  for (let token = tokenAt(source, 0); token; token = tokenAt(source, token.span.end))
    tokens.push(token.kind === "number" ? token.value : token.name);
  return tokens.join(" ");
}

/** The terminal puts a blank after each token, which nobody would write. So the tokens of each line count, and the blanks do not. */
export function sameOutput(expected: string, got: string): boolean {
  const linesOf = (text: string): string => text.normalize("NFC").trim().split("\n").map(tokensOf).join("\n");
  return linesOf(expected) === linesOf(got);
}
