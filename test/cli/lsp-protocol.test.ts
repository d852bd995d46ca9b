import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { CancellationTokenSource, createMessageConnection, ResponseError } from "vscode-languageserver/node";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { loadReaders } from "../../toolchain/editor/index.js";
import { SECD, scratch } from "../support/cli.js";

await loadReaders();

const PATIENCE = { timeout: 20_000 };
const LINE = { start: { line: 0, character: 0 }, end: { line: 0, character: 99 } };

/** A client that refuses whatever the server asks of it. */
function started() {
  const server = spawn(process.execPath, [SECD, "lsp"]);
  onTestFinished(() => server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const [asked, diagnostics] = [[], new Map()];
  connection.onRequest((method, parameters) => {
    asked.push({ method, parameters });
    return new ResponseError(-32601, "no");
  });
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics: all }) => {
    diagnostics.set(uri, all.map(({ message }) => message).join("\n"));
  });
  connection.listen();
  const tell = (method, parameters) => connection.sendNotification(`textDocument/${method}`, parameters);
  return {
    server,
    connection,
    asked,
    tell,
    said: (uri) => expect.poll(() => diagnostics.get(uri), PATIENCE),
    ask: (method, uri, more) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...more }),
    open: (uri, text, languageId = "") =>
      tell("didOpen", { textDocument: { uri, languageId, version: 1, text } }),
    run: (uri, ...token) =>
      connection.sendRequest("workspace/executeCommand", { command: "secd.run", arguments: [uri] }, ...token),
  };
}

async function initialized(capabilities = {}, rootUri = null) {
  const client = started();
  const answer = await client.connection.sendRequest("initialize", {
    processId: null,
    rootUri,
    capabilities,
  });
  await client.connection.sendNotification("initialized", {});
  return { ...client, offered: answer.capabilities };
}

test("requests are served only between initialize and shutdown", async () => {
  const { server, connection, ask, open } = started();
  const initialize = () => connection.sendRequest("initialize", { processId: null, capabilities: {} });
  await open("untitled:a.lam", "let x = 1 in x");
  await expect(ask("documentSymbol", "untitled:a.lam")).rejects.toMatchObject({ code: -32002 });
  await expect(connection.sendRequest("shutdown")).rejects.toMatchObject({ code: -32002 });
  await initialize();
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  expect(await ask("documentSymbol", "untitled:a.lam")).toBeNull();
  await connection.sendRequest("shutdown");
  await expect(ask("documentSymbol", "untitled:a.lam")).rejects.toMatchObject({ code: -32600 });
  void connection.sendNotification("exit");
  expect(await once(server, "exit")).toEqual([0, null]);
});

test("the server outlives a client's refusals", async () => {
  const { open, run, asked } = await initialized({
    workspace: { inlayHint: { refreshSupport: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
  });
  await open("untitled:a.lam", "1 + 2");
  await run("untitled:a.lam");
  await expect
    .poll(() => asked.map(({ method }) => method), PATIENCE)
    .toEqual(["client/registerCapability", "workspace/inlayHint/refresh"]);
  expect(await run("untitled:a.lam")).toMatch(/^3, in/);
});

test("a run can be cancelled", async () => {
  const { open, run, ask } = await initialized();
  await open("untitled:a.lam", "let rec f x = f x in f 1");
  for (const isUnderWay of [true, false]) {
    const source = new CancellationTokenSource();
    const running = run("untitled:a.lam", source.token);
    if (isUnderWay) await ask("codeLens", "untitled:a.lam");
    source.cancel();
    await expect(running).rejects.toMatchObject({ code: -32800 });
  }
});

const SLIP = "data T = A in let count = 1 in conut";

test("a plain client gets plain text, a flat outline, and fixes as commands", async () => {
  const { connection, open, ask, asked } = await initialized({ workspace: { applyEdit: true } });
  await open("untitled:a.lam", SLIP);
  expect((await ask("hover", "untitled:a.lam", { position: { line: 0, character: 19 } })).contents).toEqual({
    kind: "plaintext",
    value: "Int",
  });
  const outline = await ask("documentSymbol", "untitled:a.lam");
  expect(outline.map(({ name, kind, location }) => [name, kind <= 18, location.uri])).toEqual(
    ["T", "A", "count"].map((name) => [name, true, "untitled:a.lam"]),
  );
  const [fix] = await ask("codeAction", "untitled:a.lam", { range: LINE, context: { diagnostics: [] } });
  await connection.sendRequest("workspace/executeCommand", fix);
  await expect
    .poll(() => asked, PATIENCE)
    .toMatchObject([
      {
        method: "workspace/applyEdit",
        parameters: { edit: { changes: { "untitled:a.lam": [{ newText: "count" }] } } },
      },
    ]);
});

test("an able client gets Markdown, a nested outline, and the kinds of action that it asks for", async () => {
  const { open, ask } = await initialized({
    textDocument: {
      hover: { contentFormat: ["markdown", "plaintext"] },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [10, 13, 22] } },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    },
  });
  await open("untitled:a.lam", SLIP);
  expect((await ask("hover", "untitled:a.lam", { position: { line: 0, character: 19 } })).contents.kind).toBe(
    "markdown",
  );
  expect(await ask("documentSymbol", "untitled:a.lam")).toMatchObject([
    { name: "T", children: [{ name: "A", kind: 22 }] },
    { name: "count" },
  ]);
  const actions = (only) =>
    ask("codeAction", "untitled:a.lam", { range: LINE, context: { diagnostics: [], only } });
  expect(await actions(["quickfix"])).toMatchObject([{ kind: "quickfix" }]);
  expect(await actions(["refactor", "source"])).toEqual([]);
});

test.each([
  ["utf-8", 22, 13],
  ["utf-16", 19, 10],
  ["utf-32", 18, 9],
])("columns are counted in %s", async (encoding, use, definition) => {
  const { open, ask, offered } = await initialized({ general: { positionEncodings: [encoding] } });
  await open("untitled:a.lam", "(\\é𝑥 -> \\y -> 1 + y)");
  expect(offered.positionEncoding).toBe(encoding);
  const found = await ask("references", "untitled:a.lam", {
    position: { line: 0, character: use },
    context: { includeDeclaration: true },
  });
  expect(found.map(({ range }) => range.start.character)).toEqual([definition, use]);
});

test.each([
  ["file:///notes.txt", "secd-lambda", "1 + 2", "3"],
  ["file:///a.lisp", "secd-lambda", "1 + 2", "3"],
  ["file:///a.mc", "lispkit", "(ADD 1 2)", "3"],
  ["file:///a.lam", "secd", "LDC 3", "3"],
  ["file:///a.lam", "secd", "1 + 2", "3"],
  ["file:///a.lam", "plaintext", "1 + 2", "3"],
  ["file:/a.lam", "", "1 + 2", "3"],
  ["file://localhost/caf%E9/a%2Fb%.lam", "", "1 + 2", "3"],
  ["git:/a.lam?%7B%22ref%22%3A%22v1.0%22%7D", "", "1 + 2", "3"],
  ["untitled:Untitled-1", "secd-lambda", "1 + 2", "3"],
])("%s, called %j, runs %j", async (uri, languageId, text, result) => {
  const file = new OpenFile(uri, languageId, text);
  expect([file.diagnostics(), (await file.run(async () => {})).split(",")[0]]).toEqual([[], result]);
});

test("an ending chooses the dialect of the editor's language", () => {
  // In Oxford LispKit a number needs a quote.
  const slips = (uri) => new OpenFile(uri, "lispkit", "(lambda (x) 1)").diagnostics().length;
  expect([slips("file:///a.lso"), slips("file:///a.txt")]).toEqual([1, 0]);
});

const MAIN = '.include "calgary.mc"\n.include "part.mc"\n.instruction 200 skip\n';
const PART = "skip: jump advance\n";

test.skipIf(process.platform !== "linux").each(["file://", "file:", "file://localhost", "git:"])(
  "an include is found in a folder with a Latin-1 name, at %s",
  (start) => {
    const folder = scratch();
    mkdirSync(Buffer.from(`${folder}/caf\xe9`, "latin1"));
    writeFileSync(Buffer.from(`${folder}/caf\xe9/part.mc`, "latin1"), PART);
    const file = new OpenFile(`${start}${folder}/caf%E9/main.mc`, "", MAIN);
    expect(file.diagnostics()).toEqual([]);
    expect(file.definition({ line: 2, character: 18 })).toMatchObject([
      { uri: `file://${folder}/caf%E9/part.mc` },
    ]);
  },
);

test("a file follows what it includes: in the editor while that is open, and otherwise on disk", async () => {
  const folder = scratch({ "main.mc": MAIN });
  const [main, part] = ["main.mc", "part.mc"].map((name) => pathToFileURL(join(folder, name)).href);
  const { open, tell, said } = await initialized();
  await open(main, MAIN);
  await said(main).toContain("cannot find part.mc");
  writeFileSync(join(folder, "part.mc"), PART);
  await said(main).toBe("");
  await open(part, "skip: jump opened\n");
  await said(main).toContain("undefined label opened");
  await tell("didChange", {
    textDocument: { uri: part, version: 2 },
    contentChanges: [{ text: "skip: jump typed\n" }],
  });
  await said(main).toContain("undefined label typed");
  await tell("didClose", { textDocument: { uri: part } });
  await said(main).toBe("");
});

test("a part's includer is found anywhere in the workspace", async () => {
  const folder = scratch();
  for (const name of ["machines", "parts"]) mkdirSync(join(folder, name));
  writeFileSync(
    join(folder, "machines/main.mc"),
    `${MAIN.replace("part.mc", "../parts/part.mc")}shared: jump advance\n`,
  );
  const part = pathToFileURL(join(folder, "parts/part.mc")).href;
  const { open, said } = await initialized({}, pathToFileURL(folder).href);
  await open(part, "skip: jump shared\n");
  await said(part).toBe("");
});
