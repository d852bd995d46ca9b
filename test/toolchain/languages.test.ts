import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-languageserver/node";
import { abilitiesOf } from "../../cli/lsp/abilities.js";
import { OpenFile } from "../../cli/lsp/open-file.js";
import { NO_EDITOR } from "../../cli/lsp/workspace.js";
import { COMMAND_LINE, worded } from "../../grammar/remedy.js";
import {
  build,
  compile,
  evaluate,
  languageOf,
  readImage,
  run,
  splitArguments,
  verify,
  writeImage,
} from "../../index.js";
import { IN_THE_LAB } from "../../web/wording.js";
import { ROOT, scratch, secd } from "../support/cli.js";
import { refusal } from "../support/refusal.js";

const FLAG = /(^|\s)(--[a-z]|-O\b)/;

describe("a language that is added in one file", () => {
  const TOY = join(ROOT, "test/support/toy-language.mjs");
  const files = { "a.sum": "# a note\ntotal = 30 + 10\ntotal + 2\n", "big.sum": "134217727 +\t1\n" };
  const toy = (words, input = "", cwd = scratch(files)) =>
    spawnSync(process.execPath, [TOY, ...words.split(" ")], { cwd, input, encoding: "utf8" });

  test("runs, from source and from an image, and has its faults at its own places", () => {
    const folder = scratch(files);
    expect(toy("run a.sum").stdout).toBe("42\n");
    expect(toy("run big.sum").stderr).toMatch(/overflow.*big\.sum:1:13/s);
    toy("asm a.sum -o a.img", "", folder);
    expect(toy("run a.img", "", folder).stdout).toBe("42\n");
    expect(refusal(() => readImage(readFileSync(join(folder, "a.img"), "utf8"))).message).toMatch(
      /"language"/,
    );
  });

  test("is verified, with its evaluator as a level", () => {
    const { levels, verdict } = JSON.parse(toy("verify a.sum --json").stdout);
    expect([verdict, levels[0], levels.length]).toMatchObject([
      "agree",
      { name: "adding up", result: "42" },
      5,
    ]);
  });

  test("is debugged by its lines", () => {
    expect(toy("debug a.sum", "break 3\ncontinue\n").stdout).toMatch(/a\.sum:3.*total \+ 2/s);
  });

  test("has a prompt", () => {
    const { stdout, stderr } = toy("repl a.sum", "more = total + 1\nmore + more\nmoer\n");
    expect([stdout, stderr]).toEqual(["82\n", expect.stringContaining("did you mean more?")]);
  });

  test("has its errors and their fixes in an editor", async () => {
    const server = spawn(process.execPath, [TOY, "lsp"]);
    onTestFinished(() => void server.kill());
    const connection = createMessageConnection(server.stdout, server.stdin);
    const published = new Promise((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", resolve),
    );
    connection.listen();
    const capabilities = { textDocument: { codeAction: { codeActionLiteralSupport: {} } } };
    await connection.sendRequest("initialize", { capabilities });
    const textDocument = { uri: "untitled:a", languageId: "sums", version: 1, text: "total = 1\n2 + totel" };
    await connection.sendNotification("textDocument/didOpen", { textDocument });
    const range = { start: { line: 1, character: 4 }, end: { line: 1, character: 9 } };
    expect((await published).diagnostics).toMatchObject([
      { range, message: "totel has no value\ndid you mean total?" },
    ]);
    expect(await connection.sendRequest("textDocument/codeAction", { textDocument, range })).toMatchObject([
      { title: "Write total" },
    ]);
  });
});

test.each([
  build,
  compile,
  evaluate,
  verify,
  (text, options) => languageOf(options, text),
  (text, { language }) => splitArguments(text, "", language),
])("an unknown language is refused (%#)", (use) =>
  expect(refusal(() => use("(ADD 1 2)", { language: "lsip" })).message).toBe("there is no language lsip"),
);

test("an image that has been read tells a fault as its source does", () => {
  const image = build("((LAMBDA (F) (F 1)) 2)", { language: "lisp" });
  expect(run(readImage(writeImage(image))).error.message).toMatch(/^a call needs a function/);
});

describe("at the prompt, a file's ending", () => {
  const files = {
    "x.kogge": ".def less (LDC 1 LDC 5 SUB)",
    "x.txt": ".def less (LDC 1 LDC 5 SUB)",
    "x.lam": "let a = 1 in a",
  };
  const repl = (words, input) => secd(["repl", ...words], { cwd: scratch(files), input });

  test.each([
    [["--lang", "secd"], ":load x.kogge\nless\n", "4\n"],
    [["--lang", "secd"], ":load x.txt\nless\n", "-4\n"],
    [["x.kogge"], "less\n:reset\nLDC 1 LDC 3 SUB\n", "4\n2\n"],
    [["x.kogge", "--lang", "secd"], ":reload\nless\n", "-4\n"],
  ])("gives its dialect, unless that is stated: %j, %j", (words, input, stdout) => {
    expect(repl(words, input)).toMatchObject({ status: 0, stdout });
  });

  test.each(["x.kogge", "x.lam"])("keeps %s from being read as LispKit", (file) => {
    expect(repl([], `:load ${file}\n`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`secd repl ${file} starts a prompt`),
    });
  });
});

describe("a remedy", () => {
  test("is data, and a note in the command line's words", () => {
    const { error } = run(build("LDC 134217727 LDC 1 ADD"));
    expect([error.remedies, error.notes.at(-1)]).toEqual([
      [{ kind: "wrap" }],
      "--wrap lets arithmetic wrap round",
    ]);
  });

  test("names no flag in the lab", () => {
    const inWords = (wording) => Object.keys(COMMAND_LINE).map((kind) => worded({ kind }, wording));
    expect(inWords(COMMAND_LINE).filter((note) => !FLAG.test(note))).toEqual([
      "under ulimit -v, NODE_OPTIONS=--disable-wasm-trap-handler lets it run",
    ]);
    expect(inWords(IN_THE_LAB).filter((note) => FLAG.test(note))).toEqual([]);
  });

  test("names no flag at the prompt, which keeps the facts", () => {
    const entries = [
      "(ADD 134217727 1)",
      "(DEFINE (L N) (+ 1 (L N)))",
      "(L 1)",
      `:collector ${ROOT}microcode/calgary/calgary.mc`,
    ];
    const { stderr } = secd(["repl"], { input: entries.join("\n") });
    expect(stderr).toMatch(/overflow.*calls are on the dump.*can use [\d,]+ of these.*whole microprogram/s);
    expect(stderr).not.toMatch(FLAG);
  });

  test.each([
    ["a.secd", "LDC 1 LDC 2 MPY", ["Write MUL", "Start the file with .kogge"]],
    ["a.secd", ".typed 5", ["Write ldc 5"]],
    ["a.lisp", "(PLUS 1 2)", ["Write ADD"]],
    ["a.lisp", "let x = 1 in x", ["Give the file the ending .lam"]],
    ["a.secd", "(LAMBDA (X) X)", ["Give the file the ending .lisp"]],
  ])("is a quick fix in %s for %j", (name, text, titles) => {
    const abilities = abilitiesOf({ workspace: { workspaceEdit: { resourceOperations: ["rename"] } } });
    const file = new OpenFile(`file:///${name}`, "", text, undefined, { editor: NO_EDITOR, abilities });
    expect(file.fixes(file.diagnostics()[0].range).map(({ title }) => title)).toEqual(titles);
  });
});
