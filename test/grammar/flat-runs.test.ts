import fc from "fast-check";
import { expect, test } from "vitest";
import { SYNTAX } from "../../grammar/assembly.js";
import { parse } from "../../grammar/parse.js";

function outcome(syntax, text) {
  try {
    return parse(syntax, { name: "text", text });
  } catch (error) {
    return error.diagnostic;
  }
}

test("joining flat runs changes no tree and no error", () => {
  const word = fc.constantFrom(
    "(",
    ")",
    ".",
    "'",
    "a",
    "NIL",
    "7",
    "(a b)",
    "(1 . 2)",
    "(a (b) c)",
    "()",
    "; x\n",
  );
  fc.assert(
    fc.property(fc.array(word, { minLength: 1, maxLength: 7 }), (words) => {
      expect(outcome(SYNTAX, words.join(" "))).toEqual(
        outcome({ ...SYNTAX, gather: undefined }, words.join(" ")),
      );
    }),
    { numRuns: 2000 },
  );
});
