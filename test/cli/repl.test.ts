import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SECD, scratch, secd } from "../support/cli.js";
import { testWith } from "../support/tools.js";

test.each([
  [
    "",
    ["(DEFINE (SQ X)", "  (* X X))", "(DEFINE N (SQ 3))", "(CAR N)", "(DEFINE (SQ X) (NOPE))", "(SQ N)"],
    "81\n",
  ],
  [
    "",
    [
      "(define (f) 1)",
      "(define (g) (f))",
      "(define (f) 2)",
      "(g)",
      ":chip banff",
      ":collector compacting",
      "(g)",
    ],
    "2\nbanff, with copying\nbanff, with compacting\n2\n",
  ],
  ["", ["(LAMBDA (X) X)"], "((1 (0 . 0) 5))\n"],
  ["examples/fib.lisp", ["; a note", "(FIB 10)"], "55\n"],
  [
    "--lang lam",
    [
      "data O a = N | S a",
      "let get o =",
      "  case o of N -> 0 | S n -> n",
      ":type get",
      "let x = 4 in",
      "get (S x)",
    ],
    "O Int -> Int\n4\n",
  ],
  ["--lang lam", [":load examples/sort.lam", "length [1, 2]"], "2\n"],
  ["--lang lam", [":asm 1 + 2"], "ldc 2\nldc 1\nadd\n"],
  ["--lang lam", ["let z = 1", "let z = 1 / 0", "z"], "1\n"],
  ["--lang secd", [".def twice (LDC 2 MUL)", "LDC 4 twice", ".typed", ":type ldc 4, twice"], "8\nInt\n"],
])("secd repl %s answers %j from a pipe", (words, lines, stdout) => {
  expect(secd(["repl", ...words.split(" ").filter(Boolean)], { input: lines.join("\n") }).stdout).toBe(
    stdout,
  );
});

test("an error has its place in the entry, and an answer its cycles", () => {
  const { status, stderr } = secd(["repl"], { input: "(DEFINE N 1)\n(+ N\n  M)\nN\n" });
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/unbound variable M\n +--> <entry>:2:3.*\n\d+ cycles\n$/s),
  ]);
});

/** What is said on standard error, without the places, the notes and the cycles. */
function converse(words, lines, files) {
  const { stdout, stderr } = secd(["repl", ...words.split(" ").filter(Boolean)], {
    cwd: scratch(files),
    input: lines.join("\n"),
  });
  return [stdout.split("\n").filter(Boolean), stderr.match(/^(warning|error): .*/gm) ?? []];
}

test.each([
  [
    "a user that no longer compiles is out of use until it is mended",
    "",
    [
      "(DEFINE (G X) X)",
      "(DEFINE (H X) (G X))",
      "(DEFINE (K) (H 5))",
      "(DEFINE (G X Y) (* X Y))",
      "(G 2 3)",
      "(K)",
    ].concat(["(DEFINE (H X) (G X X))", "(K)"]),
    ["6", "25"],
    [/^warning: H and K can no longer be used: G takes 2/, /^error: K can no longer/],
  ],
  [
    "a name is replaced though it came with others, and needs a later one",
    "",
    ["(DEFINE (G) 1) (DEFINE (H) (G))", "(DEFINE N 7)", "(DEFINE (G) N)", "(H)"],
    ["7"],
    [],
  ],
  [
    "functions come to use one another",
    "",
    [
      "(DEFINE (O N) F)",
      "(DEFINE (E N) (IF (= N 0) T (O (- N 1))))",
      "(DEFINE (O N) (IF (= N 0) F (E (- N 1))))",
      "(E 6)",
    ],
    ["T"],
    [],
  ],
  [
    "a value that is made from its old self",
    "",
    ["(DEFINE N 1)", "(DEFINE M N)", "(DEFINE (G N) N)", "(DEFINE N (+ N 5))", "(CONS N M)"],
    ["(6 . 1)"],
    [/^warning: M still uses the earlier N/],
  ],
  [
    "a let hides, and names those that keep the old",
    "--lang lam",
    ["let x = 1", "let f y = x + y", "let g x = x", "let h = f", "let x = 2", "(x, h 0)"],
    ["(2, 1)"],
    [/^warning: f and h still use the earlier x/],
  ],
  [
    "a data that comes late names those that took its constructors for variables",
    "--lang lam",
    ["let pick c = case c of Red -> 1", "data C = Red | Green"],
    [],
    [/Red/, /^warning: pick was defined before constructor Red/],
  ],
  [
    "a lost constructor does not become a variable",
    "--lang lam",
    [
      "data T = A | B",
      "let f x = case x of A -> 1 | B -> 2",
      "data T = A | C",
      "f C",
      "data T = B | A",
      "f B",
    ],
    ["2"],
    [/^warning: f can no longer be used: .* B/, /^error: f can no longer/],
  ],
  [
    "a type takes another's constructor",
    "--lang lam",
    ["data T = A | B", "data U = A Int", "A 1"],
    ["A 1"],
    [/^warning: type T is forgotten/],
  ],
  [
    "a typed .data again",
    "--lang secd",
    [".typed", ".data (T a) ((A a))", ".data (T b) ((B b))", "ldc 1"],
    ["1"],
    [],
  ],
  ["-O makes tail calls", "-O", ["(DEFINE (L N) (IF (= N 0) 7 (L (- N 1))))", "(L 20000)"], ["7"], []],
  [
    ":reset",
    "",
    ["(DEFINE N 1)", ":reset", "N", ":reload"],
    [],
    [/unbound variable N/, /no file has been loaded/],
  ],
])("at the prompt, %s", (_, words, lines, answers, messages) => {
  expect(converse(words, lines)).toEqual([
    answers,
    messages.map((pattern) => expect.stringMatching(pattern)),
  ]);
});

test.each([
  ["(LETREC 0 (G LAMBDA () (CAR S)) (S CONS 7 (DELAY S)))", "(G)"],
  ["(LET 0 (A QUOTE (3)) (B . '(4)))", "(+ (CAR A) (CAR B))"],
  ["(LET ((A 3) (G (LAMBDA (X) (+ X 4)))) 0)", "(G A)"],
  ["(LET 0 (A (ADD 3 4)))", "A"],
])("the bindings of %s are loaded, also twice", (text, entry) => {
  expect(converse("a.lisp", [":load ./a.lisp", entry], { "a.lisp": text })).toEqual([["7"], []]);
});

test.each([
  ["a.lisp", (n) => `(LETREC G (G LAMBDA () ${n}))`, "(DEFINE (H) (G))", "(H)"],
  ["a.lam", (n) => `data T = A in let g A = ${n} in g`, "let h = g A", "h"],
  ["a.secd", (n) => `.def g (LDC ${n}) g`, ".def h (g)", "h"],
])(":reload gives the users of %s what it holds now", async (file, textWith, user, use) => {
  const cwd = scratch({ [file]: textWith(1) });
  const child = spawn(process.execPath, [SECD, "repl", file], { cwd });
  onTestFinished(() => child.kill());
  let shown = "";
  child.stdout.on("data", (chunk) => {
    shown += chunk;
  });
  child.stdin.write(`${user}\n${use}\n`);
  await expect.poll(() => shown, { timeout: 30_000 }).toBe("1\n");
  writeFileSync(join(cwd, file), textWith(2));
  child.stdin.end(`:reload\n${use}\n`);
  expect([(await once(child, "close"))[0], shown]).toEqual([0, "1\n2\n"]);
});

test.each([
  ["lisp", ["1 2", "(DEFINE N 1)", "(G 1) (G 2)", "(* 100000 100000)", ":type 1", "let x = 1"]],
  ["lam", ["let x = 1)", "let x = 1 let y = 2", "let x = 1 and y = 2", "x = 3", "let x = 1, 2", "let f x"]],
  ["secd", ["(LDC 1) (LDC 2)", "LDC 1 LDC 2 MPY"]],
])("no error in %s speaks of an in, a flag or a file", (language, lines) => {
  const { stderr } = secd(["repl", "--lang", language], { input: lines.join("\n") });
  expect(stderr.match(/^error/gm)).toHaveLength(lines.filter((line) => !line.includes("DEFINE")).length);
  expect(stderr).not.toMatch(/no in\b|"in"| in (…|e\b)|--[a-z]|\bfile\b/);
});

testWith(
  ["script"],
  "in a terminal it completes, remembers, and keeps its definitions through Ctrl-C",
  async () => {
    const SECD_HISTORY = join(scratch(), "history");
    const child = spawn("script", ["-qefc", `"${process.execPath}" "${SECD}" repl --heap 1M`, "/dev/null"], {
      env: { ...process.env, SECD_HISTORY, TERM: "xterm", NO_COLOR: "1" },
    });
    onTestFinished(() => child.kill());
    let shown = "";
    child.stdout.on("data", (chunk) => {
      shown += chunk;
    });
    const steps = [
      ["", /lisp> /],
      ["(define (slow n) (if (= n 0) 7 (* (slow (- n 1)) (/ (slow (- n 1)) 7))))\r", /\n.*lisp> /s],
      ["(slow 60)\r", /Ctrl-C stops/],
      ["\x03", /interrupted.*lisp> /s],
      ["(car\r", / \.> /],
      ["\x03", /lisp> /],
      ["(sl", /sl/],
      ["\t", /ow/],
      [" 1)\r", /\n7\r\n[\d,]+ cycles.*lisp> /s],
      ["\x1b[A", /\(slow 1\)/],
      ["\r", /\n7\r\n.*lisp> /s],
    ];
    for (const [keys, answer] of steps) {
      if (keys) shown = "";
      child.stdin.write(keys);
      await expect.poll(() => shown, { timeout: 30_000 }).toMatch(answer);
    }
    child.stdin.write("\x04");
    expect([(await once(child, "exit"))[0], readFileSync(SECD_HISTORY, "utf8")]).toEqual([
      0,
      expect.stringContaining("(slow 60)\n"),
    ]);
  },
);
