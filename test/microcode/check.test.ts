import { describe, expect, test } from "vitest";
import { checkText } from "../../cli/microcode/check-text.js";
import {
  builtInMicrocode,
  checkMicrocode,
  chooseMicrocode,
  formatMicrocode,
  readCollector,
  readMicrocode,
} from "../../index.js";
import { tryConversations } from "../../toolchain/check/programs.js";
import { subjectsOf } from "../../toolchain/check/subjects.js";
import { checkSurroundings } from "../../toolchain/check/surroundings.js";
import { tryStates } from "../../toolchain/check/trials.js";
import { findWitness } from "../../toolchain/check/witness.js";
import { list, NIL } from "../../values/value.js";
import { expectToGoWrong, over, WRONG } from "../support/microprograms.js";

const subject = (microcode, mnemonic, dialect) =>
  subjectsOf(microcode).find((found) => found.spec.mnemonic === mnemonic && found.dialect === dialect);

test.each(WRONG)("$file is caught, with a short witness", ({ microcode, mnemonic }) => {
  const { program, flags } = findWitness(subject(microcode, mnemonic), []);
  expect([program.length < 140, flags]).toEqual([true, []]);
  expectToGoWrong(microcode, program, flags);
});

const WRAP = `.instruction 128 wrap
  .rule (a . s) e c d -> (((NIL) . a) . s) e c d
  wrap: s -> mar
  mem -> car assert pair else too-few-values
  mem -> s
  car -> y1
  nil -> x1
  nil -> x2 call cons
  mar -> x1
  y1 -> x2 call cons
  mar -> x1
  s -> x2 call cons
  mar -> s jump advance`;

const IN_PLACE = `.instruction 128 less
  .rule (a . s) e c d -> ([a - 1] . s) e c d
  less: call top
  mem -> arg
  mem assert numbers else not-a-number
  sub(1) -> buf1 assert fits else overflow
  buf1 -> mem jump advance`;

const FIVE_CELLS = `.instruction 128 five
  .rule s e c d -> s (NIL NIL NIL NIL NIL . e) c d
  five: ${"cons(nil, e) -> e\n".repeat(5)} jump next`;

const replacing = (name, rows) => `.replace ${name}\n${name}: ${rows}\n.end`;

describe("states find, and a witness shows,", () => {
  test.each([
    ["a lost root", "calgary", WRAP, ["WRAP"], "--gc-stress"],
    ["a change to a shared number", "calgary", IN_PLACE, ["LESS"], ""],
    ["more cells taken than there is room for", "banff", FIVE_CELLS, ["FIVE"], "--heap"],
    [
      "a loop",
      "banff",
      replacing("dum", "nil?(e) dum\ncons(nil, e) -> e jump next"),
      ["DUM"],
      "--max-cycles",
    ],
    [
      "a lost mark",
      "tuned",
      replacing("number", "s -> mar\nmem -> s\nbuf1 -> mem\nmar -> y2 jump answer-top"),
      ["ADD"],
      "--gc-stress",
    ],
    [
      "a slip in typed code",
      "banff",
      replacing("t-lt", "read(s)\nleq(t, car) -> t, cdr -> s dispatch"),
      ["lt?"],
      "",
    ],
    [
      "a slip in a dialect",
      "banff",
      replacing("branch", "fetch(x), empty -> t, nil -> s jump next"),
      ["TEST", "kogge"],
      "",
    ],
    ["a missing assertion", "banff", replacing("unbind", "read(e)\ncdr -> e dispatch"), ["UNBIND"], ""],
  ])("%s", (_, name, text, which, flag) => {
    const microcode = over(name, text);
    const wrong = subject(microcode, ...which);
    const situations = tryStates(wrong).failures.map(({ situation }) => situation);
    expect(situations).not.toEqual([]);
    const { program, flags } = findWitness(wrong, situations);
    expect(flags[0] ?? "").toBe(flag);
    expectToGoWrong(microcode, program, flags);
  });
});

test("a witness keeps the numbers of its situation", () => {
  const microcode = over(
    "banff",
    replacing(
      "sub",
      `13 -> x
      mul(x, x) -> x
      mul(x, x) -> x
      see(t), eq(t, x) -> y
      read(s) true?(y) sub-wrong
      see(t, car), sub(car, t) -> t, cdr -> s dispatch
      sub-wrong: cdr -> s dispatch`,
    ),
  );
  const situation = { s: list([13 ** 4, 99_999_999]), e: NIL, c: list([16, "ANY"]), d: NIL };
  expect(findWitness(subject(microcode, "SUB"), [situation])).toEqual({
    program: "LDC 99999999 LDC 28561 SUB STOP",
    flags: [],
    gives: "28561",
    shouldGive: "99971438",
  });
});

test("a right instruction has no witness", () => {
  const situation = { s: list([1, 2]), e: NIL, c: list([16]), d: NIL };
  expect(findWitness(subject(builtInMicrocode("banff"), "SUB"), [situation])).toBeUndefined();
});

test("a ROM table is not asked for faults, but its wrong value gets a witness", () => {
  const { microcode } = WRONG.find(({ mnemonic }) => mnemonic === "EQ");
  const table = readMicrocode(formatMicrocode(microcode, "table"));
  const check = checkMicrocode(table);
  const wrong = check.instructions.filter(({ verdict }) => verdict !== "ok");
  expect(checkText(table, check)).toMatch(
    /EQ is wrong:\n +this program +.* EQ .*\n +should give +F\n +but gives +T\n/,
  );
  expect(wrong).toMatchObject([{ mnemonic: "EQ", gives: "T", shouldGive: "F" }]);
});

test("running out of memory in the usual heap is no pass", () => {
  const microcode = over("banff", replacing("pop", "jump error"));
  const { witness } = tryConversations(subject(microcode, "PRINT", "oxford"), () => false, true);
  expectToGoWrong(microcode, witness.program, witness.flags);
});

describe("what surrounds the instructions", () => {
  test("gets no complaint for a wrong instruction", () => {
    expect(checkSurroundings(over("calgary", replacing("dum", "jump advance")))).toBeUndefined();
  });

  test("fails for a wrong program, where no instruction is found to be wrong", () => {
    const wrongFor45 = `9 -> x
      mul(x, 5) -> x
      eq(t, x) -> y
      read(s) true?(y) add-wrong assert top else too-few-values
      see(t, car), add(car, t) -> t, cdr -> s dispatch assert pair else too-few-values
        assert numbers else not-a-number
        assert fits else overflow
      add-wrong: cdr -> s dispatch`;
    const microcode = over("banff", replacing("add", wrongFor45));
    const problem = expect.stringMatching(/^in 1536 cells, a program that should give 756 gives/);
    expect(checkMicrocode(microcode)).toMatchObject({ passed: false, programProblem: problem });
    expect(checkSurroundings(microcode, true)).toEqual(problem);
  });

  test("names no heap that a program was not run in", () => {
    const microcode = over("calgary", replacing("car", "jump cdr"));
    expect(checkSurroundings(chooseMicrocode({ microcode, collector: "none" }), true)).toMatch(/^a program/);
  });

  test("is named in a witness, if a wrong collector was exchanged to find it", () => {
    const microcode = over(
      "banff",
      `${replacing("collect", "return .collects")}\n${replacing("unbind", "jump next")}`,
    );
    const { witness, flags } = checkMicrocode(microcode).instructions.find(
      ({ verdict }) => verdict === "wrong",
    );
    expect(flags).toEqual(["--collector", "copying"]);
    expectToGoWrong(microcode, witness, flags);
  });

  test("includes start-up", () => {
    const start =
      "read(num), true -> e, nil -> d\nread(car), car -> x\ncar -> c, cdr -> s call prepare\nfetch(c)";
    expect(checkSurroundings(over("banff", replacing("start", start)))).toBe(
      "start-up is wrong: E should be NIL, but is T",
    );
  });

  test("includes the barrier", () => {
    const collector = readCollector(`.include "generational.mc"\n${replacing("barrier", "return")}`);
    expect(checkSurroundings(chooseMicrocode({ collector }))).toMatch(/^the collector is wrong/);
  });

  test("includes the allocating routines, which take the blame for their callers", () => {
    const microcode = over("calgary", replacing("box", "nil -> x1\nnil -> x2 jump cons"));
    expect(checkSurroundings(microcode)).toMatch(/^the collector is wrong/);
    const { passed, instructions } = checkMicrocode(microcode);
    expect([passed, instructions.filter(({ verdict }) => verdict === "wrong")]).toEqual([false, []]);
  });

  test("takes that blame even where a wrong instruction hides it at first", () => {
    const text = `${replacing("box", "nil -> x1\nnil -> x2 jump cons")}\n${replacing("car", "jump cdr")}`;
    const { instructions, collectorProblem } = checkMicrocode(over("calgary", text));
    expect(instructions.filter(({ verdict }) => verdict === "wrong")).toMatchObject([{ mnemonic: "CAR" }]);
    expect(collectorProblem).toMatch(/^in ADD/);
  });
});
