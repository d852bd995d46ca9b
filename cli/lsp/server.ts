/** The language server. A text is read when it is next asked about, or just after the typing stops. */

import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { loadReaders } from "../../toolchain/editor/index.js";
import { abilitiesOf } from "./abilities.js";
import { cancelled, connect } from "./connection.js";
import { OpenFile, RUN_COMMAND } from "./open-file.js";

const SETTLE_MS = 20;
/** Not every editor watches the disk, and none watches all of it. */
const POLL_MS = 1000;
/** Carries a quick fix, for a client that takes only commands. */
const FIX_COMMAND = "secd.fix";

export async function serve(): Promise<void> {
  await loadReaders();
  const connection = connect();
  const documents = new lsp.TextDocuments(TextDocument);
  const files = new Map<string, OpenFile>();
  /** The readings whose diagnostics the client has. */
  const published = new WeakSet<OpenFile>();
  const editor = { folders: [] as readonly string[], documents: (): TextDocument[] => documents.all() };
  let abilities = abilitiesOf({});
  let settling: NodeJS.Timeout | undefined;
  let polling: NodeJS.Timeout | undefined;

  /** The client may refuse anything, or be gone. */
  const regardless = (sent: Promise<unknown>): void => void sent.catch(() => {});

  const fileAt = ({ uri }: { uri: string }): OpenFile | undefined => {
    const document = documents.get(uri);
    const known = files.get(uri);
    if (document && !known?.isCurrent(document.getText()))
      files.set(
        uri,
        new OpenFile(uri, document.languageId, document.getText(), known, { editor, abilities }),
      );
    return files.get(uri);
  };

  /** A change to one file may change what is wrong in any other. */
  const publish = (): void => {
    for (const { uri, version } of documents.all())
      try {
        const file = fileAt({ uri });
        if (!file || published.has(file)) continue;
        published.add(file);
        regardless(connection.sendDiagnostics({ uri, version, diagnostics: file.diagnostics() }));
      } catch (error) {
        connection.console.error(`internal error: ${error}`);
      }
  };
  const publishSoon = (): void => {
    clearTimeout(settling);
    settling = setTimeout(publish, SETTLE_MS);
  };

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    abilities = abilitiesOf(capabilities);
    editor.folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    polling = setInterval(() => {
      if ([...files.values()].some((file) => file.isOutdated)) publishSoon();
    }, POLL_MS).unref();
    const { Incremental, Full } = lsp.TextDocumentSyncKind;
    return {
      serverInfo: { name: "secd" },
      capabilities: {
        positionEncoding: abilities.encoding,
        // `TextDocuments` applies a change to a range only in UTF-16.
        textDocumentSync: abilities.encoding === "utf-16" ? Incremental : Full,
        hoverProvider: true,
        definitionProvider: true,
        referencesProvider: true,
        documentSymbolProvider: true,
        completionProvider: {},
        codeActionProvider: abilities.takesCodeActions
          ? { codeActionKinds: [lsp.CodeActionKind.QuickFix] }
          : true,
        codeLensProvider: {},
        inlayHintProvider: true,
        executeCommandProvider: { commands: [RUN_COMMAND, FIX_COMMAND] },
      },
    };
  });
  connection.onInitialized(() => {
    const watchers = [{ globPattern: "**/*.mc" }];
    if (abilities.watchesFiles)
      regardless(connection.client.register(lsp.DidChangeWatchedFilesNotification.type, { watchers }));
  });
  connection.onShutdown(() => {
    clearTimeout(settling);
    clearInterval(polling);
  });
  connection.onDidChangeWatchedFiles(publishSoon);
  documents.onDidChangeContent(({ document: { uri } }) => {
    // The client waits to hear of the new version, even if its text is the same.
    const known = files.get(uri);
    if (known) published.delete(known);
    publishSoon();
  });
  documents.onDidClose(({ document: { uri } }) => {
    files.delete(uri);
    regardless(connection.sendDiagnostics({ uri, diagnostics: [] }));
    publishSoon();
  });
  connection.onHover(({ textDocument, position }) => fileAt(textDocument)?.hover(position));
  connection.onDefinition(({ textDocument, position }) => fileAt(textDocument)?.definition(position));
  connection.onReferences(({ textDocument, position, context }) =>
    fileAt(textDocument)?.references(position, context.includeDeclaration),
  );
  connection.onDocumentSymbol(({ textDocument }) => fileAt(textDocument)?.outline());
  connection.onCompletion(({ textDocument }) => fileAt(textDocument)?.completions());
  connection.onCodeAction(({ textDocument, range, context }) => {
    const { QuickFix, Empty } = lsp.CodeActionKind;
    const isWanted = context?.only?.some((kind) => kind === QuickFix || kind === Empty) ?? true;
    const fixes = (isWanted && fileAt(textDocument)?.fixes(range)) || [];
    if (abilities.takesCodeActions) return fixes;
    return abilities.appliesEdits
      ? fixes.map(({ title, edit }) => ({ title, command: FIX_COMMAND, arguments: [edit] }))
      : [];
  });
  connection.onCodeLens(({ textDocument }) => fileAt(textDocument)?.lenses());
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    fileAt(textDocument)?.hints.filter(
      ({ position: { line } }) => line >= range.start.line && line <= range.end.line,
    ),
  );
  connection.onExecuteCommand(async ({ command, arguments: [argument] = [] }, token) => {
    if (command === FIX_COMMAND && abilities.appliesEdits)
      return regardless(connection.workspace.applyEdit({ edit: argument }));
    if (command !== RUN_COMMAND)
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `there is no command ${command}`);
    const message = await fileAt({ uri: String(argument) })?.run(async () => {
      if (token.isCancellationRequested) throw cancelled();
    });
    if (message)
      regardless(connection.sendNotification("window/showMessage", { type: lsp.MessageType.Info, message }));
    if (abilities.refreshesHints) regardless(connection.languages.inlayHint.refresh());
    return message;
  });
  documents.listen(connection);
  connection.listen();
}
