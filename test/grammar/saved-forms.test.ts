import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  builtInMicrocode,
  decodeText,
  formatMicrocode,
  readImage,
  readMicrocode,
  run,
  splitArguments,
  writeImage,
} from "../../index.js";
import { scratch, secd } from "../support/cli.js";
import { refusal } from "../support/refusal.js";

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

const ENCODINGS = {
  "UTF-8 with a byte-order mark": (text) => utf8(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "UTF-32": (text) => utf32(`\ufeff${text}`),
  "UTF-32, big-endian": (text) => utf32(`\ufeff${text}`).swap32(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => utf8(text.replaceAll("\n", "\r\n")),
  "CRLF, converted twice": (text) => utf8(text.replaceAll("\n", "\r\r\n")),
  "bare CR": (text) => utf8(text.replaceAll("\n", "\r")),
  "no final newline": (text) => utf8(text.trimEnd()),
};

const TYPINGS = {
  "a final Ctrl-Z": (text) => utf8(`${text}\x1a`),
  tabs: (text) => utf8(text.replaceAll(" ", "\t")),
  "non-breaking spaces": (text) => utf8(text.replaceAll(" ", "\u00a0")),
  "trailing spaces and blank lines": (text) => utf8(`${text.replaceAll("\n", "  \n")}\n\n`),
  "decomposed accents": (text) => utf8(text.normalize("NFD")),
  "a shebang line": (text) => utf8(text.replace(/^.*/, "#!/usr/bin/env secd")),
  "signs pasted from a PDF": (text) =>
    utf8(
      text
        .replaceAll("->", "→")
        .replace(/-(?=[\d ]\d?)(?<!--)/g, "−")
        .replaceAll("'", "’")
        .replace(/"(.*)"/, "“$1”"),
    ),
  "Windows-1252 dashes and quotes": (text) =>
    Buffer.from(text.replace(/-(?=\d)/g, "\x96").replaceAll("'", "\x92"), "latin1"),
};

const outcome = (image, options) => {
  const { result, cycles } = run(image, options);
  return { result, cycles };
};
const program = (language) => (text) => outcome(build(text, { language }));
const withMicrocode = (source) => (text) => {
  const microcode = readMicrocode(text);
  return outcome(assemble(source, { microcode }), { microcode });
};

/** The first line of each is one that can go. `slip` makes an error at `at`. */
const KINDS = [
  {
    kind: "classic assembly",
    read: program("secd"),
    result: "(CAFÉ . -3)",
    folds: true,
    text: "; déjà vu\n.def moins (LDC -3)\nmoins LDC café CONS\n",
    slip: ["CONS", "CNOS"],
    at: "3:16",
  },
  {
    kind: "typed assembly",
    read: program("secd"),
    result: "-2",
    folds: true,
    text: "; déjà vu\n.typed\n.def été (ldc -3)\nété, ldc 1, add\n",
    slip: ["add", "not"],
    at: "4:13",
  },
  {
    kind: "LispKit",
    read: program("lisp"),
    result: "(CAFÉ . -4)",
    folds: true,
    text: "; déjà vu\n(let ((été -3))\n  (cons 'café (- été 1)))\n",
    slip: [" 1)", " un)"],
    at: "3:22",
  },
  {
    kind: "lambda",
    read: program("lam"),
    result: "-4",
    text: "-- déjà vu\nlet été = \\x: Int -> Int. x (-3) in\nété (\\n. n - 1)\n",
    slip: [" 1)", " un)"],
    at: "3:14",
  },
  {
    kind: "arguments",
    read: (text) => outcome(assemble("STOP"), { args: splitArguments(text, "args") }),
    result: "((CAFÉ -3) (QUOTE B))",
    folds: true,
    text: "; déjà vu\n(café -3)\n'b\n",
    slip: ["-3)", "-3))"],
    at: "2:10",
  },
  {
    kind: "microassembly",
    read: withMicrocode("LDC 1 été"),
    result: "1",
    folds: true,
    text: '; déjà vu\n.include "calgary.mc"\n.instruction 128 été\nété: s -> x1 jump advance\n',
    slip: [": s", ": z"],
    at: "4:6",
  },
  {
    kind: "a ROM table",
    read: withMicrocode("LDC 2 LDC 3 ADD"),
    result: "5",
    text: `\n${formatMicrocode(builtInMicrocode("calgary"), "table").replaceAll("\t", " ")}`,
    slip: ["\n1 0", "\n1 9"],
    at: "4:3",
  },
];

describe.each(KINDS)("$kind", ({ read, text, result, folds, slip, at }) => {
  const forms = Object.entries({
    ...ENCODINGS,
    ...TYPINGS,
    ...(folds && { "upper case": (saved) => utf8(saved.toUpperCase()) }),
  });
  test.each(forms)("saved with %s", (_, save) => {
    const reread = (original) => read(decodeText(save(original), "sample"));
    expect(reread(text)).toEqual({ ...read(text), result });
    expect(refusal(() => reread(text.replace(...slip))).at).toBe(at);
  });
});

test.each(Object.entries(ENCODINGS))("an image saved with %s", (_, save) => {
  const image = assemble("LDC café");
  expect(readImage(decodeText(save(writeImage(image)), "image")).symbols).toEqual(image.symbols);
});

test.each([",", ";"])("a ROM table saved by a spreadsheet, with %s", (separator) => {
  const table = formatMicrocode(builtInMicrocode("calgary"), "table");
  const saved = table.replace("\n", "\t\t\t\t\t\t\n").replace(/\d+/g, '"$&"').replaceAll("\t", separator);
  expect(readMicrocode(saved).rows).toEqual(readMicrocode(table).rows);
});

test("symbols and comments may be in any script", () => {
  expect(program("lisp")("; 注释 😀\n(LET (CONS список '(日本語 한글 😀)) (список QUOTE ß))").result).toBe(
    "(SS 日本語 한글 😀)",
  );
  expect(program("lam")("-- 注释 😀\nlet список = 1 in let 数 = 2 in список + 数").result).toBe("3");
});

test.each([
  ["a.secd", "LDC 1)", "this parenthesis closes nothing"],
  ["a.lisp", "(CAR '(1)))", "this parenthesis closes nothing"],
  ["a.lam", "(1))", "this ) closes nothing"],
  ["a.secd", "(2 1 21) (2 2 21)", "the program has already ended"],
  ["a.lisp", "'A 'B", "the program has already ended"],
  ["a.secd", "; fib\n(letrec f (f lambda (n) n))", "a.secd looks like LispKit source, not assembly"],
  ["a.secd", "let f = \\x. x in f", "a.secd looks like the lambda language, not assembly"],
  ["a.lisp", "(6 2 NIL 3 (5) 7 4 21)", "a.lisp looks like assembly, not LispKit source"],
  ["a.LKS", "LDC 1 STOP", "a.LKS looks like assembly, not LispKit source"],
  ["a.lam", "; five\n.typed ldc 5", "a.lam looks like assembly, not the lambda language"],
  ["a.mc", '.include "tuned.mc"', "a.mc looks like a microprogram, not assembly"],
  ["a.secd", "{\\rtf1\\ansi LDC 1}", "a.secd is a formatted document"],
  ["a.lisp", Buffer.from([0x50, 0x4b, 3, 4, 20, 0, 6, 0, 8, 0, 0, 0, 33]), "a.lisp is not a text file"],
  ["a.lam", "-- nothing\n", "a.lam is empty"],
  ["a.img", "LDC 1", "a.img is not a SECD image"],
  [".", undefined, "cannot read .: it is a folder"],
])("%s holding %j is named for what it is", (name, content, cause) => {
  const cwd = scratch(content === undefined ? {} : { [name]: content });
  expect(secd(["run", name], { cwd })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(`error: ${cause}`),
  });
});
