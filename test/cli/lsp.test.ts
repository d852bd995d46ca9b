import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { loadReaders } from "../../toolchain/editor/index.js";
import { SECD, scratch } from "../support/cli.js";
import { testWith } from "../support/tools.js";

await loadReaders();

/** Opens a text in which ¦ marks a position. */
function opened(name, marked) {
  const before = marked.split("¦")[0].split("\n");
  return [
    new OpenFile(`untitled:${name}`, "", marked.replace("¦", "")),
    { line: before.length - 1, character: before.at(-1).length },
  ];
}

test.each([
  ["a.secd", "LDC 1 LDC 2 A¦DD", /b \+ a.*Cycles: 33 on calgary and 2 on banff/s],
  ["a.secd", "LDC 1 (( C¦AR", /\*\*CAR\*\*/],
  ["a.secd", ".typed ldc 1, ldc true, p¦air", /top first: ` Bool \* Int `/],
  ["a.lam", "let tw¦ice f x = f (f x) in twice not", /\(a -> a\) -> a -> a/],
  ["a.lam", "let twice f x = f (f x) in twice n¦ot", /^` Bool -> Bool `$/],
  ["a.lisp", "(I¦F T 1 2)", /\(IF test then else\)/],
  [
    "a.mc",
    '.include "calgary.mc"\n.instruction 200 skip\nskip: s -> m¦ar jump advance',
    /Row \d+ on calgary.*Encoding: ` [\da-f]+ `/s,
  ],
])("in %s, hover over %j", (name, text, says) => {
  const [file, position] = opened(name, text);
  expect(file.hover(position).contents.value).toMatch(says);
});

test.each([
  ["a.secd", ".def one (LDC 1) LDC one o¦ne ONE", [5, 25, 29]],
  ["a.lisp", "(LAMBDA (X) (CONS (LET X (X . 1)) (CONS ¦X 'X)))", [9, 40]],
  ["a.lam", "let x = 1 in (\\x. x) (¦x) + x", [4, 22, 27]],
  ["a.lam", "data T = A | B T in case B A of (¦B x) -> x | _ -> A", [13, 25, 33]],
  ["a.mc", "go: nil? g¦o jump go ; go", [0, 9, 17]],
])("in %s, the references of %j", (name, text, columns) => {
  const [file, position] = opened(name, text);
  const starts = (locations) => locations.map(({ range }) => range.start.character).sort((a, b) => a - b);
  expect([starts(file.definition(position)), starts(file.references(position, true))]).toEqual([
    columns.slice(0, 1),
    columns,
  ]);
});

test("a hint is a quick fix, at the right units after a joined accent and a CRLF", () => {
  const [file] = opened("a.lam", "let cafe\u0301 = 1 in\r\nlet count = cafe\u0301 in conut");
  const range = { start: { line: 1, character: 21 }, end: { line: 1, character: 26 } };
  expect(file.fixes(range).map(({ edit }) => edit.changes["untitled:a.lam"])).toEqual([
    [{ range, newText: "count" }],
  ]);
});

test("the outline has definitions, and completion keeps them while the text is broken", () => {
  const [file] = opened("a.lisp", "(LETREC F (F LAMBDA (X) X) (N . 3))");
  expect(file.outline().map(({ name }) => name)).toEqual(["F", "N"]);
  expect(
    new OpenFile("untitled:a.lisp", "", "(LETREC (", file).completions().map(({ label }) => label),
  ).toEqual(expect.arrayContaining(["LETREC", "N"]));
});

test("the lens runs the file with the arguments in its comment, and the lines get their cycles", async () => {
  const server = spawn(process.execPath, [SECD, "lsp", "--stdio"]);
  onTestFinished(() => server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const textDocument = {
    uri: "untitled:a.secd",
    languageId: "secd",
    version: 1,
    text: "; secd run a.secd 7\nCAR\nLDC 2 ADD",
  };
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const [{ command }] = await connection.sendRequest("textDocument/codeLens", { textDocument });
  expect(await connection.sendRequest("workspace/executeCommand", command)).toMatch(/^9, in \d+ cycles$/);
  const range = { start: { line: 2, character: 0 }, end: { line: 9, character: 0 } };
  expect(await connection.sendRequest("textDocument/inlayHint", { textDocument, range })).toMatchObject([
    { label: "63 cycles", position: { line: 2, character: 9 } },
  ]);
});

const SCRIPT = `
local client = vim.lsp.start_client({ cmd = { ${JSON.stringify(process.execPath)}, ${JSON.stringify(SECD)}, "lsp" } })
vim.lsp.buf_attach_client(0, client)
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local wrong = vim.diagnostic.get(0)[1]
vim.api.nvim_buf_set_lines(0, 1, 2, false, { "LDC 2 twice" })
vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)
vim.api.nvim_win_set_cursor(0, { 1, 19 })
local hover = vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(), 60000)[client].result
vim.api.nvim_win_set_cursor(0, { 2, 7 })
vim.lsp.buf.definition()
vim.wait(60000, function() return vim.api.nvim_win_get_cursor(0)[1] == 1 end)
vim.fn.writefile({ vim.fn.json_encode({ wrong = wrong, hover = hover, cursor = vim.api.nvim_win_get_cursor(0) }) }, "seen.json")
`;

testWith(["nvim"], "Neovim gets a diagnostic after an emoji, a hover, and a jump to a definition", () => {
  const cwd = scratch({ "a.secd": ".def twice (LDC 2 MUL)\nLDC 😀 ADDD\n", "drive.lua": SCRIPT });
  const env = { ...process.env, XDG_CACHE_HOME: cwd, XDG_STATE_HOME: cwd, XDG_DATA_HOME: cwd };
  spawnSync("nvim", ["--headless", "--clean", "-n", "a.secd", "-c", "luafile drive.lua", "-c", "qa!"], {
    cwd,
    env,
    timeout: 200_000,
  });
  // Neovim counts bytes, of which the emoji has four.
  expect(JSON.parse(readFileSync(join(cwd, "seen.json"), "utf8"))).toMatchObject({
    wrong: { lnum: 1, col: 9, end_col: 13, message: expect.stringContaining("unknown instruction ADDD") },
    hover: { contents: { value: expect.stringContaining("**MUL**") } },
    cursor: [1, 5],
  });
});
