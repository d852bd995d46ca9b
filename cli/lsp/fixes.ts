/** The hints in a diagnostic's notes that can be carried out. */
import type { Range, TextEdit } from "vscode-languageserver";

const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export function fixesFor(notes: readonly string[], range: Range): { title: string; edit: TextEdit }[] {
  return notes.flatMap((note) => {
    const [, word] =
      /^(?:did you mean (\S+)\?|here it is called (\S+)|to push the number, write (.+))$/
        .exec(note)
        ?.filter(Boolean) ?? [];
    const [, directive] = /(?:starts?(?: it)? with) (\.\w+)$/.exec(note) ?? [];
    if (word) return [{ title: `Write ${word}`, edit: { range, newText: word } }];
    return directive
      ? [{ title: `Start the file with ${directive}`, edit: { range: TOP, newText: `${directive}\n` } }]
      : [];
  });
}
