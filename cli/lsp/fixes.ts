/** Remedies in an editor: its words for them, and those that it can carry out. */
import type { Range, WorkspaceEdit } from "vscode-languageserver";
import { COMMAND_LINE, type Remedy, type Wording } from "../../grammar/remedy.js";

/** Whoever edits a file also runs it from a command line, so most of that advice holds. */
export const IN_AN_EDITOR: Wording = {
  ...COMMAND_LINE,
  language: ({ ending }) => `give the file the ending ${ending}, or choose that language in the editor`,
  "as-microprogram": "give the file the ending .mc, and name it with --microcode",
  "arguments-apart": ({ whole }) =>
    `a file holds one ${whole}; arguments go after its name, in a comment with secd run`,
};

const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

interface Fix {
  readonly title: string;
  readonly edit: WorkspaceEdit;
}

/** `range` is the diagnostic's. */
export function fixFor(remedy: Remedy, uri: string, range: Range, renamesFiles: boolean): Fix | undefined {
  const writing = (title: string, at: Range, newText: string): Fix => ({
    title,
    edit: { changes: { [uri]: [{ range: at, newText }] } },
  });
  if (remedy.kind === "write") return writing(`Write ${remedy.text}`, range, remedy.text);
  if (remedy.kind === "start-with")
    return writing(`Start the file with ${remedy.directive}`, TOP, `${remedy.directive}\n`);
  if (remedy.kind !== "language" || !renamesFiles || !uri.startsWith("file:")) return undefined;
  const newUri = uri.replace(/\.[^./]*$/, "") + remedy.ending;
  const edit: WorkspaceEdit = { documentChanges: [{ kind: "rename", oldUri: uri, newUri }] };
  return newUri === uri ? undefined : { title: `Give the file the ending ${remedy.ending}`, edit };
}
