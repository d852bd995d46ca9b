/** Our kinds of text as VS Code wants them, each with its dialects' endings and a TextMate grammar. */
import { coloursOf, escaped, type Mode, textKinds } from "../../toolchain/languages/index.js";

export interface Contribution extends Mode {
  readonly endings: readonly string[];
  readonly grammar: { readonly scopeName: string; readonly patterns: object[]; readonly repository: object };
}

function contributionOf(mode: Mode): Contribution {
  const flags = mode.ignoresCase ? "(?i)" : "";
  const patterns = coloursOf(mode).map(([scope, pattern]) => ({
    name: `${scope}.${mode.id}`,
    match: flags + pattern,
  }));
  const endings = textKinds().flatMap((kind) => (kind.mode === mode ? kind.endings : []));
  const [begin, end] = mode.blockComment?.map(escaped) ?? [];
  // TextMate can follow a comment over lines and into others, by a rule that includes itself.
  const blocks = begin ? [{ include: "#block" }] : [];
  const repository = begin
    ? { block: { name: `comment.block.${mode.id}`, begin, end, patterns: blocks } }
    : {};
  return {
    ...mode,
    endings,
    grammar: { scopeName: `source.${mode.id}`, patterns: [...blocks, ...patterns], repository },
  };
}

export const CONTRIBUTIONS: readonly Contribution[] = Array.from(
  new Set(textKinds().map(({ mode }) => mode)),
  contributionOf,
);
