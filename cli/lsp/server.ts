/** The language server. A text is read when it is next asked about, or just after the typing stops. */

import { createConnection, TextDocumentSyncKind, TextDocuments } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { stdout } from "../standard.js";
import { OpenFile, RUN_COMMAND } from "./open-file.js";

const SETTLE_MS = 20;

export function serve(): void {
  const connection = createConnection(process.stdin, stdout.stream);
  const documents = new TextDocuments(TextDocument);
  const files = new Map<string, { readonly text: string; readonly file: OpenFile }>();
  const timers = new Map<string, NodeJS.Timeout>();
  let refreshesHints = false;

  const fileAt = ({ uri }: { uri: string }): OpenFile | undefined => {
    const document = documents.get(uri);
    const known = files.get(uri);
    const text = document?.getText();
    if (document && text !== undefined && text !== known?.text)
      files.set(uri, { text, file: new OpenFile(uri, document.languageId, text, known?.file) });
    return files.get(uri)?.file;
  };

  const publish = (uri: string): void => {
    try {
      void connection.sendDiagnostics({
        uri,
        version: documents.get(uri)?.version,
        diagnostics: fileAt({ uri })?.diagnostics() ?? [],
      });
    } catch (error) {
      connection.console.error(`internal error: ${error}`);
    }
  };

  connection.onInitialize(({ capabilities }) => {
    refreshesHints = capabilities.workspace?.inlayHint?.refreshSupport === true;
    return {
      serverInfo: { name: "secd" },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        documentSymbolProvider: true,
        completionProvider: {},
        codeActionProvider: true,
        codeLensProvider: {},
        inlayHintProvider: true,
        executeCommandProvider: { commands: [RUN_COMMAND] },
      },
    };
  });
  documents.onDidChangeContent(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    timers.set(uri, setTimeout(publish, SETTLE_MS, uri));
  });
  documents.onDidClose(({ document: { uri } }) => {
    clearTimeout(timers.get(uri));
    files.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
  });
  connection.onHover(({ textDocument, position }) => fileAt(textDocument)?.hover(position));
  connection.onDefinition(({ textDocument, position }) => fileAt(textDocument)?.definition(position));
  connection.onReferences(({ textDocument, position, context }) =>
    fileAt(textDocument)?.references(position, context.includeDeclaration),
  );
  connection.onDocumentSymbol(({ textDocument }) => fileAt(textDocument)?.outline());
  connection.onCompletion(({ textDocument }) => fileAt(textDocument)?.completions());
  connection.onCodeAction(({ textDocument, range }) => fileAt(textDocument)?.fixes(range));
  connection.onCodeLens(({ textDocument }) => fileAt(textDocument)?.lenses());
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    fileAt(textDocument)?.hints.filter(
      ({ position: { line } }) => line >= range.start.line && line <= range.end.line,
    ),
  );
  connection.onExecuteCommand(async ({ arguments: [uri] = [] }) => {
    const message = await fileAt({ uri: String(uri) })?.run();
    if (message) void connection.sendNotification("window/showMessage", { type: 3, message });
    if (refreshesHints) void connection.languages.inlayHint.refresh();
    return message;
  });
  documents.listen(connection);
  connection.listen();
}
