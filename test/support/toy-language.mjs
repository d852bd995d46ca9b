// The command, with one more language. A program is lines of `name = 1 + 2`, and then a sum of numbers and names.

import { suggestion } from "../../dist/base/wording.js";
import { AssemblyText } from "../../dist/compiler/assembly-text.js";
import { refuse } from "../../dist/grammar/diagnostic.js";
import { textOf } from "../../dist/grammar/source.js";
import { LANGUAGES } from "../../dist/toolchain/languages/index.js";

function linesOf(source) {
  return Array.from(source.text.matchAll(/^(?:(\w+) =)?([^#\n].*)/gm), ({ 0: line, 1: name, index }) => {
    const spanAt = (start, text) => ({ source, start: index + start, end: index + start + text.length });
    const words = Array.from(line.matchAll(/\w+/g), (word) => spanAt(word.index, word[0]));
    return { name, span: spanAt(0, line), terms: words.slice(name ? 1 : 0) };
  });
}

/** The spans of the numbers that the program adds up. */
function numbersOf(source) {
  const known = new Map();
  const expand = (term) => {
    const word = textOf(term);
    if (/^\d+$/.test(word)) return [term];
    return known.get(word) ?? refuse(`${word} has no value`, term, ...suggestion(word, known.keys()));
  };
  for (const { name, terms } of linesOf(source)) known.set(name ?? "", terms.flatMap(expand));
  return known.get("") ?? refuse("there is no sum");
}

LANGUAGES.push({
  name: "toy",
  title: "a sum",
  endings: [".sum"],
  mode: { id: "sums", name: "Sums", comment: "#", letters: "\\w", ignoresCase: false, words: () => [] },
  traits: { isCompiled: true, optimizes: "never" },
  compile(source) {
    const out = new AssemblyText(source);
    for (const [at, span] of numbersOf(source).entries()) {
      out.instruction(`LDC ${textOf(span)}`, span);
      if (at > 0) out.instruction("ADD", span);
    }
    return out.finish();
  },
  evaluators: [
    {
      name: "adding",
      title: "adding up",
      prepare(source) {
        const numbers = numbersOf(source).map((span) => Number(textOf(span)));
        return () => ({ text: String(numbers.reduce((sum, number) => sum + number)) });
      },
    },
  ],
  prompt: async () => ({
    howToDefine: "x = 1 + 2 is kept.",
    nothing: "0",
    read: (source) => ({
      definitions: linesOf(source)
        .filter(({ name }) => name)
        .map(({ name, span, terms }) => ({
          names: [name],
          uses: terms.map(textOf).filter((word) => !/^\d/.test(word)),
          pieces: [{ text: textOf(span), span }],
          source,
          isRecursive: false,
        })),
    }),
    compose: (groups, entry) => [...groups.flat().flatMap(({ pieces }) => pieces), entry],
  }),
});

await (await import("../../dist/cli/main.js")).main(process.argv.slice(2));
