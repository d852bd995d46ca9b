/** Assembly at the prompt. Its definitions may come in any order. */
import type { DialectName } from "../../../assembler/instructions/dialects.js";
import { parseAssembly } from "../../../grammar/assembly.js";
import type { Datum, Directive } from "../../../grammar/datum.js";
import { type Source, spanning, textOf } from "../../../grammar/source.js";
import { copied, type Definition, type PromptLanguage, type Reading } from "../../prompt/language.js";

/** The name of a directive such as `.typed`. There is only one, and it comes first. */
const DIALECT = "the dialect";
/** A `.def` or a `.data` is the directive, a name and a list. */
const DEFINITION_LENGTH = 3;

/** The names that code uses. The operand of LDC is data, and so uses none. */
function symbolsIn(code: readonly (Datum | Directive)[]): string[] {
  const names = new Set<string>();
  const work = [code];
  for (let items = work.pop(); items; items = work.pop())
    for (const [at, item] of items.entries()) {
      const before = items[at - 1];
      if (before?.kind === "symbol" && before.name === "LDC") continue;
      if (item.kind === "symbol") names.add(item.name);
      if (item.kind === "list") work.push(item.items);
    }
  return [...names];
}

/** The name of a type with parameters is first in a list. */
function nameOf(label: Datum | Directive): string {
  const [name = label] = label.kind === "list" ? label.items : [];
  return textOf(name.span).toUpperCase();
}

function isDialect({ names }: Definition): boolean {
  return names.includes(DIALECT);
}

const PROMPT: PromptLanguage = {
  howToDefine: ".def NAME (code) is kept, and so is .typed. Other code runs.",
  nothing: "LDC 0",

  read(source, isFile) {
    const entries = parseAssembly(source);
    const common = { source, isRecursive: true };
    let taken = 0;
    const definitions = entries.flatMap((entry, at): Definition[] => {
      const [label, body] = entries.slice(at + 1, at + DEFINITION_LENGTH);
      if (entry.kind !== "directive") return [];
      if (entry.name !== "def" && entry.name !== "data") {
        taken++;
        return [{ ...common, names: [DIALECT], uses: [], pieces: [copied(entry.span)] }];
      }
      if (!label || !body) return [];
      taken += DEFINITION_LENGTH;
      const pieces = [copied(spanning(entry.span, body.span))];
      return [{ ...common, names: [nameOf(label)], uses: symbolsIn([body]), pieces }];
    });
    return isFile || taken === entries.length
      ? { definitions }
      : { definitions: [], uses: symbolsIn(entries) };
  },

  compose(groups, entry) {
    const inOrder = groups.flat().sort((left, right) => Number(isDialect(right)) - Number(isDialect(left)));
    return [...inOrder.flatMap(({ pieces }) => pieces), entry];
  },
};

/** A file in the `assumed` dialect is read as if it started with that directive, so that it means the same at either prompt. */
export function promptFor(assumed?: DialectName): PromptLanguage {
  const read = (source: Source, isFile: boolean, known: ReadonlySet<string>): Reading => {
    const reading = PROMPT.read(source, isFile, known);
    const { definitions } = reading;
    if (!isFile || definitions.length === 0 || definitions.some(isDialect)) return reading;
    const pieces = [{ text: `.${assumed}` }];
    return {
      definitions: [{ names: [DIALECT], uses: [], pieces, source, isRecursive: true }, ...definitions],
    };
  };
  return assumed ? { ...PROMPT, read } : PROMPT;
}
