import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  builtInMicrocode,
  compile,
  Debugger,
  disassemble,
  evaluate,
  finish,
  languageOf,
  Machine,
  readImage,
  run,
  verify,
  writeImage,
} from "../../index.js";
import { cases } from "../support/cases.js";
import { lazyProgram, outputOf, textOf } from "../support/lazy-programs.js";
import { COLLECTING, MICROPROGRAMS } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const oxford = { language: "oxford" };
const CASES = cases("oxford").cases.map((entry) => ({
  ...entry,
  start: entry.start === "boot" ? "boot" : "stream",
}));

function expectCase(image, { output, ends }, options) {
  const machine = new Machine(image, options);
  while (machine.run(50_000) === "running" && machine.report().output.length <= output.length);
  const report = machine.report();
  if (ends === "never") expect(report.output.slice(0, output.length)).toBe(output);
  else expect([report.status, report.output]).toEqual(["done", output]);
}

describe.each(CASES)("$name", (entry) => {
  const { source, object, input, start, ends, output } = entry;
  const [compiled, loaded] = [source, object].map((text) => build(text, { ...oxford, start, args: [input] }));

  test("compiles to the original's object code", () => {
    expect(compile(source, { ...oxford, emit: "object" })).toBe(`${object}\n`);
  });

  test("runs from source and from object code, on each microprogram and the abstract machine", () => {
    for (const image of [compiled, loaded]) {
      for (const { microcode } of MICROPROGRAMS)
        expectCase(image, entry, { microcode, heap: 8000, engine: "reference" });
      if (ends !== "never") expect(evaluate(image).output).toBe(output);
    }
  });

  test("survives an image file, and disassembly", () => {
    expect(assemble(disassemble(compiled)).words).toEqual(compiled.words);
    expectCase(readImage(writeImage(loaded)), entry, { heap: 8000, eager: true });
  });
});

test.each(COLLECTING)(
  "under $name, reading and printing survive a collection at any allocation",
  ({ microcode }) => {
    const text =
      ".oxford READ PRINT LDE (LDC (1 2) UPD) LDC (a . b) CONS PRINT LDC ab EXPLODE IMPLODE LDC 1 ADD PRINT NIL";
    const image = assemble(text, { args: ["(a (b . c) () (. d) (e . (f)) . g)"] });
    const report = run(image, { microcode, heap: 300, gcStress: true, verifyGc: true, engine: "reference" });
    expect(report).toMatchObject({
      status: "done",
      output: "( a ( b . c ) NIL ( . d ) ( e f ) . g ) ( ( a . b ) . **RECIPE** ) 1 \n",
    });
  },
);

test("random lazy programs agree with an evaluator of the source, on both chips", () => {
  const agree = (tree) => {
    const image = build(textOf(tree), oxford);
    for (const chip of ["calgary", "banff"])
      expect(run(image, { chip, heap: 4000 }).output).toBe(outputOf(tree));
  };
  fc.assert(fc.property(lazyProgram, agree), { numRuns: 100 });
});

test("the chips' readers agree with the abstract machine's on any text", () => {
  const echo = build("(lambda (in) in)", { ...oxford, start: "stream" });
  const text = fc.array(fc.constantFrom("(", "(", ")", ")", ".", " ", "a", "NIL", "-1", "\n", "T", "\t"), {
    size: "medium",
  });
  const agree = (parts) => {
    const args = [parts.join("")];
    for (const chip of ["calgary", "banff"])
      expect(run(echo, { chip, args, heap: 4000 }).output).toBe(evaluate(echo, { args }).output);
  };
  fc.assert(fc.property(text, agree), { numRuns: 150 });
});

test.each([
  ["(lambda (a b) (cons b a))", ["1", "(x y)"], "( ( x y ) . 1 ) \n"],
  ["(quote (a; 'b c% nil . nil))", [], "( a; 'b c% nil . nil ) \n"],
  ["((quote ((2 (49 50) 27 5))))", [], "12 \n"],
  ["((quote ((22 (22 (2 1 23) 23) 24 26 2 x 5))))", [], "**RECIPE** x \n"],
])("%s applied to %j prints its value, at every level", (text, args, output) => {
  const { verdict, levels } = verify(text, { ...oxford, args, heap: 4000 });
  expect([verdict, levels[0].result]).toEqual(["agree", output]);
});

test.each([
  ["LDC 256 IMPLODE", "IMPLODE needs a code"],
  ["LDC (1 (2)) IMPLODE", "IMPLODE needs a code"],
  ["LDC (1 . 2) IMPLODE", "IMPLODE needs a code"],
  ["NIL IMPLODE", "IMPLODE needs a code"],
  ["LDC (1) EXPLODE", "EXPLODE needs a symbol"],
  ["READ", "the number 999999999 in the input is out of range"],
  ["LDC (1 2) STOP", "STOP needs an atom, or a closure"],
  ["PRINT PRINT", "PRINT needs 1 value"],
])("%s is a fault", (text, message) => {
  const image = assemble(`.oxford ${text}`, { args: ["999999999"] });
  for (const { error } of [
    evaluate(image),
    ...["calgary", "banff"].map((chip) => run(image, { chip, heap: 200 })),
  ])
    expect(error.message).toContain(message);
});

test.each([
  ["(lambda (count) conut)", "1:17", "unbound variable conut", "did you mean count?"],
  ["(add 1 2)", "1:6", "unbound variable 1", "(quote 1)"],
  ["(if x)", "1:1", "if takes 3 operands, but has 1", ""],
  ["(let x y)", "1:8", "a binding is (name . expression)", ""],
  ["(lambda (a . b) a)", "1:9", "the parameters must be a list with no dot", ""],
  ["(quote (a", "1:8", "this parenthesis is never closed", ""],
])("%s is refused", (text, at, message, note) => {
  expect(refusal(() => build(text, oxford))).toEqual({ at, message, notes: expect.stringContaining(note) });
});

test("an image of format version 2 opens", () => {
  const image = readImage(readFileSync("test/fixtures/oxford-v2.img", "utf8"));
  expect(run(image, { args: ["b"], heap: 1000 }).output).toBe("a b ");
});

test("strict systems' files with the same endings are told apart", () => {
  const texts = ["(letrec f (f quote 1))", "(LETREC F (F QUOTE 1))", "((2 1 5))", "(2 1 21)"];
  expect(texts.map((text) => languageOf({ file: "a.lso" }, text))).toEqual([
    "oxford",
    "lisp",
    "oxford",
    "secd",
  ]);
});

test("waiting costs no cycles, and a token may come in pieces", () => {
  const image = build("(lambda (in) in)", { ...oxford, start: "stream" });
  const machine = new Machine(image, { heap: 4000, interactive: true, microcode: builtInMicrocode("tuned") });
  const outputs = ["(a b", "c)1", "2\n", undefined].map((text) => {
    machine.give(text);
    machine.run();
    return [machine.wantsInput, machine.report().output];
  });
  expect(outputs).toEqual([
    [true, ""],
    [true, "( a bc ) "],
    [true, "( a bc ) 12 "],
    [false, "( a bc ) 12 "],
  ]);
  expect(machine.report()).toEqual(
    run(image, { heap: 4000, args: ["(a bc)12"], microcode: builtInMicrocode("tuned") }),
  );
});

test.each(["calgary", "banff"])("on %s the debugger steps back over a READ, and forward again", (chip) => {
  const session = new Debugger(assemble(".oxford READ READ CONS PRINT NIL", { args: ["(a 1) b"] }), {
    chip,
    heap: 200,
  });
  const stackAfter = (direction) => {
    finish(session.step("instruction", direction));
    return finish(session.view()).registers().s;
  };
  const forwards = [1, 2, 3, 4].map(() => stackAfter("forward"));
  expect(forwards.at(-1)).toContain("(b a 1)");
  expect([1, 2, 3].map(() => stackAfter("backward"))).toEqual(forwards.slice(0, 3).reverse());
  expect([1, 2, 3].map(() => stackAfter("forward"))).toEqual(forwards.slice(1));
});
