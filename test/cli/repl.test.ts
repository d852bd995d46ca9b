import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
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
