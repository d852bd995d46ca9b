/** How long the language server takes over an edit of a file of 1,000 lines: from the change to its diagnostics. */
import { spawn } from "node:child_process";
import { createMessageConnection } from "vscode-languageserver/node";
import { inProject } from "./benchmarks.js";
import { show } from "./measure.js";
import { median } from "./statistics.js";

function lines(line: (at: number) => string): string {
  return Array.from({ length: 1000 }, (_, at) => line(at)).join("\n");
}

const TEXTS: Readonly<Record<string, string>> = {
  secd: `${lines((at) => `.def f${at} (LD (0 . 0) LDC ${at} ADD RTN)`)}\n${lines((at) => `LDF f${at}`).replaceAll("\n", " ")}`,
  lisp: `(LETREC F0\n${lines((at) => `(F${at} LAMBDA (X) (+ (F${at >> 1} X) ${at}))`)})`,
  lam: `let f0 x = x in\n${lines((at) => `let f${at + 1} x = f${at} x + ${at} in`)} f9`,
  mc: `.include "calgary.mc"\n.instruction 200 r0\n${lines((at) => `r${at}: s -> mar   nil? next`)}\njump next`,
};

export async function benchEditor(): Promise<void> {
  const server = spawn(process.execPath, [inProject("dist/bin/secd.js"), "lsp"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const timed = async (method: string, parameters: object): Promise<number> => {
    const began = performance.now();
    const answered = new Promise<{ diagnostics: unknown[] }>((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", resolve),
    );
    await connection.sendNotification(`textDocument/${method}`, parameters);
    const [wrong] = (await answered).diagnostics;
    if (wrong) throw new Error(JSON.stringify(wrong));
    return performance.now() - began;
  };
  const rows = [["language", "opening", "an edit"]];
  for (const [ending, text] of Object.entries(TEXTS)) {
    const uri = `untitled:large.${ending}`;
    const times: number[] = [];
    const opening = await timed("didOpen", { textDocument: { uri, languageId: ending, version: 0, text } });
    for (let version = 1; version <= 9; version++)
      times.push(
        await timed("didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text: " ".repeat(version) + text }],
        }),
      );
    rows.push([ending, opening.toFixed(0), median(times).toFixed(0)]);
  }
  server.kill();
  show("Milliseconds to the diagnostics of a file of 1,000 lines", rows);
}
