/** Our kinds of text as VS Code wants them, each with its dialects' endings and a TextMate grammar. */
import { coloursOf, type Mode, textKinds } from "../../toolchain/languages/index.js";

export interface Contribution extends Mode {
  readonly endings: readonly string[];
  readonly grammar: { readonly scopeName: string; readonly patterns: object[] };
}

function contributionOf(mode: Mode): Contribution {
  const flags = mode.ignoresCase ? "(?i)" : "";
  const patterns = coloursOf(mode).map(([scope, pattern]) => ({
    name: `${scope}.${mode.id}`,
    match: flags + pattern,
  }));
  const endings = textKinds().flatMap((kind) => (kind.mode === mode ? kind.endings : []));
  return { ...mode, endings, grammar: { scopeName: `source.${mode.id}`, patterns } };
}

export const CONTRIBUTIONS: readonly Contribution[] = Array.from(
  new Set(textKinds().map(({ mode }) => mode)),
  contributionOf,
);
