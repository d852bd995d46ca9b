/** What the client has said that it can do. */
import { type ClientCapabilities, SymbolKind } from "vscode-languageserver";
import { ENCODINGS, type Encoding } from "./positions.js";

export interface Abilities {
  readonly encoding: Encoding;
  readonly showsMarkdown: boolean;
  readonly nestsSymbols: boolean;
  readonly takesCodeActions: boolean;
  readonly appliesEdits: boolean;
  readonly renamesFiles: boolean;
  readonly refreshesHints: boolean;
  readonly watchesFiles: boolean;
  knowsSymbol(kind: SymbolKind): boolean;
}

export function abilitiesOf({ general, textDocument, workspace }: ClientCapabilities): Abilities {
  const { hover, documentSymbol, codeAction } = textDocument ?? {};
  return {
    encoding: ENCODINGS.find((encoding) => general?.positionEncodings?.includes(encoding)) ?? "utf-16",
    showsMarkdown:
      hover?.contentFormat?.find((kind) => kind === "markdown" || kind === "plaintext") === "markdown",
    nestsSymbols: documentSymbol?.hierarchicalDocumentSymbolSupport === true,
    takesCodeActions: Boolean(codeAction?.codeActionLiteralSupport),
    appliesEdits: workspace?.applyEdit === true,
    renamesFiles: workspace?.workspaceEdit?.resourceOperations?.includes("rename") === true,
    refreshesHints: workspace?.inlayHint?.refreshSupport === true,
    watchesFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    // A client that lists none knows those of the protocol's first version.
    knowsSymbol: (kind) => documentSymbol?.symbolKind?.valueSet?.includes(kind) ?? kind <= SymbolKind.Array,
  };
}
