import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch, secd } from "../support/cli.js";

const FIB = [join(ROOT, "examples/fib.secd"), "13"];
const json = (words, options) => JSON.parse(secd([...words, "--json"], options).stdout);

test("compare --collector all gives each collector's own run, and excuses one that has no room", () => {
  const { status, stdout } = secd(["compare", ...FIB, "--heap", "600", "--collector", "all", "--json"]);
  const { runs } = JSON.parse(stdout);
  expect([status, runs.length, runs[0]]).toMatchObject([
    0,
    8,
    { chip: "calgary", microcode: "calgary", collector: "none", status: "out-of-memory" },
  ]);
  expect(runs.at(-1)).toMatchObject(json(["run", ...FIB, "--heap", "600", "--collector", "counting"]));
});

test("a sweep has a line for each collector, a user's among them", () => {
  const cwd = scratch({ "mine.mc": '.collector mine\n.include "copying.mc"' });
  const { runs } = json(
    [
      "gc",
      ...FIB,
      "--sweep",
      "600..1200",
      "--collector",
      "copying",
      "--collector",
      "mine.mc",
      "--svg",
      "s.svg",
    ],
    { cwd },
  );
  const [ours, mine] = ["copying", "mine"].map((name) =>
    runs.filter(({ collector }) => collector === name).map(({ cycles }) => cycles),
  );
  expect([mine, ours.length]).toEqual([ours, 5]);
  expect(readFileSync(join(cwd, "s.svg"), "utf8").match(/<polyline/g)).toHaveLength(2);
});

test.each([
  ["gc --mmu", "mmu", "window,utilisation"],
  ["gc --lifetimes", "lifetimes", "age,cells,alive,share"],
  [
    "gc --collector generational",
    "rows",
    "number,cycle,line,markCycles,sweepCycles,live,freed,kind,moved,end,phase copy,phase mark,phase compact",
  ],
  ["heap --history", "history", "cycle,(as loaded),fib"],
])("%s has a row of CSV for each of JSON, and a chart", (line, key, heading) => {
  const [cwd, [name, ...flags]] = [scratch(), line.split(" ")];
  const rows = json([name, ...FIB, "--heap", "2000", ...flags, "--csv", "a.csv", "--svg", "a.svg"], { cwd })[
    key
  ];
  const [first, ...lines] = readFileSync(join(cwd, "a.csv"), "utf8").trimEnd().split("\n");
  expect([first.slice(0, heading.length), lines.length, rows.length > 2]).toEqual([
    heading,
    rows.length,
    true,
  ]);
  expect(readFileSync(join(cwd, "a.svg"), "utf8")).toMatch(/^(?!.*NaN)<svg.*<poly/s);
});

test("a function's name stays text in a CSV file", () => {
  const input = '(LETREC (=A"B 9) (=A"B LAMBDA (N) (IF (EQ N 0) 0 (CONS N (=A"B (SUB N 1))))))';
  expect(secd(["heap", "-", "--lang", "lisp", "--history", "--csv", "-"], { input }).stdout).toContain(
    `"'=A""B"`,
  );
});

test.each([
  ["run --collector copyng", /no such file or collector.*did you mean copying/s],
  ["run --collector all", /all is for secd compare and secd gc --sweep/],
  ["gc --collector none --collector copying", /several collectors need --sweep/],
  ["run --microcode tuned --collector generational", /needs a write barrier/],
])("%s is refused", (line, message) => {
  const [name, ...flags] = line.split(" ");
  expect(secd([name, ...FIB, ...flags])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
