/** Starts the language server, which is packed with the extension. */
import type { ExtensionContext } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export function activate({ extension, extensionPath }: ExtensionContext): Promise<void> {
  const server = {
    module: `${extensionPath}/server/dist/bin/secd.js`,
    args: ["lsp"],
    transport: TransportKind.stdio,
  };
  const languages: readonly { readonly id: string }[] = extension.packageJSON.contributes.languages;
  client = new LanguageClient("secd", "SECD", server, {
    documentSelector: languages.map(({ id }) => ({ language: id })),
  });
  return client.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
