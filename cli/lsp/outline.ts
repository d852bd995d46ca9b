/** A file's definitions, in the form that the client takes. */
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import { textOf } from "../../grammar/source.js";
import type { Name } from "../../toolchain/editor/index.js";
import type { Abilities } from "./abilities.js";
import type { Positions } from "./positions.js";

const SYMBOL_KINDS = {
  function: SymbolKind.Function,
  variable: SymbolKind.Variable,
  type: SymbolKind.Enum,
  constructor: SymbolKind.EnumMember,
} as const;

export function outlineOf(
  names: readonly Name[],
  uri: string,
  positions: Positions,
  { nestsSymbols, knowsSymbol }: Abilities,
): SymbolInformation[] | DocumentSymbol[] {
  const flat: SymbolInformation[] = [];
  const nested: DocumentSymbol[] = [];
  const inOrder = names.toSorted((left, right) => left.span.start - right.span.start);
  for (const { span, kind: nameKind } of inOrder) {
    if (nameKind === "parameter") continue;
    const name = textOf(span);
    const kind = knowsSymbol(SYMBOL_KINDS[nameKind]) ? SYMBOL_KINDS[nameKind] : SymbolKind.Constant;
    const range = positions.rangeOf(span);
    flat.push({ name, kind, location: { uri, range } });

    const symbol = { name, kind, range, selectionRange: range, ...(nameKind === "type" && { children: [] }) };
    const type = nested.at(-1);
    if (nameKind === "constructor" && type?.children) {
      type.children.push(symbol);
      type.range = { start: type.range.start, end: range.end };
    } else nested.push(symbol);
  }
  return nestsSymbols ? nested : flat;
}
