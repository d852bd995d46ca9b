import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, readImage, run, withArguments, writeImage } from "../../index.js";
import { example } from "../support/cases.js";
import { refusal } from "../support/refusal.js";

const image = assemble(example("length.secd"), { file: "length.secd", args: ["(A B . 5)"] });
const text = writeImage(image);
const fixture = (name) => readImage(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8"));

test("an image keeps its words, symbols, arguments and source map", () => {
  expect(run(readImage(text))).toEqual(run(image));
  expect(writeImage(readImage(text))).toBe(text);
});

test("a stored image of version 1 runs, and points at its source", () => {
  expect(run(fixture("classic-v1.img"))).toMatchObject({ result: "3", cycles: 1725 });
  expect(run(fixture("classic-v1.img"), { args: ["5"] }).error.place).toMatchObject({ line: 8, column: 23 });
});

test("reformatting the JSON does no harm", () => {
  const sorted = Object.fromEntries(Object.entries(JSON.parse(text)).sort());
  expect(writeImage(readImage(JSON.stringify(sorted, null, "\t").replaceAll("\n", "\r\n")))).toBe(text);
});

test.each([
  [text.slice(0, 400), /x.img is damaged: it is cut short/],
  [text.replace("30000006", "30000007"), /x.img is damaged: its checksum/],
  [text.replace('"version": 1', '"version": 99'), /x.img has image format version 99/],
  ["LDC 1", /x.img is not a SECD image/],
  ["null", /x.img is not a SECD image/],
  [
    writeImage({ ...image, words: image.words.with(image.entry, image.entry) }),
    /its words are not a program/,
  ],
  [writeImage({ ...image, words: image.words.with(image.entry, 9999) }), /its words are not a program/],
  [writeImage({ ...image, symbols: [...image.symbols, "\x1b[2J"] }), /"symbols" is missing or malformed/],
])("bad image %# is refused by name", (bad, message) => {
  expect(refusal(() => readImage(bad, "x.img")).message).toMatch(message);
});

test("no change to one character goes unnoticed", () => {
  const change = (at, character) => {
    fc.pre(/\S/.test(text[at]) && text[at] !== character);
    const changed = text.slice(0, at) + character + text.slice(at + 1);
    expect(refusal(() => readImage(changed, "x.img")).message).toMatch(/^x.img /);
  };
  fc.assert(fc.property(fc.nat(text.length - 1), fc.constantFrom(...'07x"[,'), change), { numRuns: 500 });
});

test("a stored image of a lambda program prints a typed value, and takes new arguments", () => {
  expect(run(fixture("lambda-v1.img")).result).toBe("([1, 2, 3], 3)");
  expect(run(withArguments(fixture("lambda-v1.img"), ["[5, 4]"])).result).toBe("([4, 5], 2)");
});
