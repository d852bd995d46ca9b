import fc from "fast-check";
import { expect, test } from "vitest";
import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { DIALECT_SETS } from "../../assembler/instructions/dialects.js";
import { TYPED_SET } from "../../assembler/instructions/typed.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import { assemble, build, evaluate, readImage, readMicrocode, run, verify, writeImage } from "../../index.js";
import { ClassicMachine } from "../../sim/abstract/classic.js";
import { printTyped, typedValueOf } from "../../values/typed-value.js";
import { scratch, secd } from "../support/cli.js";
import { lambdaProgram } from "../support/lambda-programs.js";
import { refusal } from "../support/refusal.js";

const ROUTINE = `own: s -> mar
  mem -> car assert pair else too-few-values
  car -> x1
  s -> x2 call cons
  mar -> s jump advance\n`;
const textWith = (operands, ...rules) =>
  `.include "calgary.mc"\n.instruction 128 OWN ${operands}\n${rules.map((rule) => `.rule ${rule}\n`).join("")}${ROUTINE}`;
const withRules = (operands, ...rules) => readMicrocode(textWith(operands, ...rules), { file: "own.mc" });
const DUP = "(a . s) e c d -> (a a . s) e c d";

test("every built-in instruction but the terminal's has rules that can be read", () => {
  const specs = [CLASSIC_SET, TYPED_SET, ...Object.values(DIALECT_SETS)].flatMap((set) => set.specs);
  const without = specs.filter((spec) => rulesOf(spec).length === 0).map((spec) => spec.mnemonic);
  expect(without).toEqual(["READ", "PRINT", "IMPLODE", "EXPLODE", "MORE"]);
});

test("the typed rules, over cells, give what the typed machine gives", () => {
  let compared = 0;
  const agree = (text) => {
    const image = build(text, { file: "a.lam" });
    const expected = evaluate(image, { fuel: 5000 });
    if (expected.status === "out-of-fuel") return;
    const machine = new ClassicMachine(image);
    while (machine.running) machine.step();
    expect(machine.fault?.name).not.toBe("ill-typed");
    const result = machine.fault ? null : typedValueOf(machine.result, image.resultType, image.data);
    expect(result === null ? null : printTyped(result).text).toBe(expected.result);
    compared++;
  };
  fc.assert(fc.property(lambdaProgram, agree), { numRuns: 200 });
  expect(compared).toBeGreaterThan(150);
});

const MAX = ["(a b . s) e c d -> (a . s) e c d if a > b", "(_ b . s) e c d -> (b . s) e c d"];

test.each([
  ["", [DUP], "LDC 7 OWN ADD", "14"],
  ["", ["(a b · s) e c d → ([b − a × −2] · s) e c d"], "LDC 7 LDC 3 OWN", "13"],
  ["", ["(a . s) e c d -> ([-(a + 1) rem 4] . s) e c d"], "LDC 6 OWN", "-3"],
  ["", ["(count call . s) e c d -> ((count call) . s) e c d"], "LDC 1 LDC 2 OWN", "(2 1)"],
  ...["-->", "=>", "⟶", "⇒", "—>"].map((arrow) => ["", [DUP.replace("->", arrow)], "LDC 7 OWN ADD", "14"]),
  ["", ["(a . s) e c d -> (cdr(a) . s) e c d"], "LDC (1 2) OWN", "(2)"],
  ["", MAX, "LDC 7 LDC 3 OWN", "7"],
  ["", MAX, "LDC 3 LDC 7 OWN", "7"],
  ["", MAX, "LDC 3 LDC X OWN", /OWN needs numbers, but got the symbol X/],
  ["", ["(p x . s) e c d -> (p . s) e c d where car(p) := x"], "LDC 1 LDC (A B) OWN", "(1 B)"],
  [
    "",
    ["(a . s) e c d -> ([a - 1] . s) e c d"],
    "LDC -134217728 OWN",
    /OWN of -134217728 and 1 does not fit/,
  ],
  ["", ["(a . s) e c d -> ([100 / a] . s) e c d"], "LDC 0 OWN", /division by zero: OWN of 100 by 0/],
  ["", ["(a . s) e c d -> s e c d if a >= 0 else negative"], "LDC -1 OWN", /failed the check negative/],
  ["", ["(a . s) e c d -> ([a - 1] . s) e c d"], "LDC Y LDC X OWN", /numbers, but got the symbol X/],
  ["", ["(_ closure(f . _) . s) e c d -> s e f d"], "LDC 1 LDC 2 OWN", /closure, but got the number 1/],
  ["", ["(n l . s) e c d -> (nth(n, l) . s) e c d"], "LDC (A) LDC 3 OWN", /past the end of a list/],
  ["", ["(n l . s) e c d -> (nth(n, l) . s) e c d"], "LDC (A) LDC X OWN", /position .* the symbol X/],
  ["", ["(a . s) e c d -> (nth(9, s) . s) e c d"], "LDC 1 OWN", /more values than the stack has/],
  ["", ["(a . s) e c d -> s e c d if a < 9 else overflow"], "LDC 9 OWN", /overflow, with the stack \(9/],
  ["", ["s e c d -> fault division-by-zero"], "LDC 9 OWN", /by-zero, with the stack \(9/],
  ["", ["(0 . s) e c d -> s e c d"], "LDC 1 OWN", /no rule of OWN fits/],
  ["", ["(a b x . s) e c d -> s e c d"], "OWN", /OWN needs 3 values on the stack, but found 1/],
  ["constant", ["s e (x . c) d -> (x x . s) e c d"], "OWN A CONS", "(A . A)"],
  ["count", ["s e (n . c) d -> (nth(n, s) . s) e c d"], "LDC A LDC B OWN 1", "A"],
  ["count", ["s e (n . c) d -> (nth(n, s) . s) e c d"], "OWN 1", /needs 2 values on the stack, but found 1/],
  ["code", ["s e (f . c) d -> NIL e f (s e c . d)"], "OWN (LDC 4 RTN) LDC 1 ADD", "5"],
])("with the operands %j and the rules %j, %s", (operands, rules, program, expected) => {
  const { result, error } = evaluate(program, { microcode: withRules(operands, ...rules) });
  if (typeof expected === "string") expect(result).toBe(expected);
  else expect(error.message).toMatch(expected);
});

test("a user's instruction that jumps costs fuel", () => {
  const microcode = withRules("", "s e _ d -> s e here d");
  expect(evaluate("OWN", { microcode, fuel: 9 })).toMatchObject({ status: "out-of-fuel", steps: 9 });
});

test.each([
  ["(a . s) e c d -> (a ^b . s) e c d", /b is not bound/],
  ["(a . s) e c d -> (^_ . s) e c d", /only in a pattern/],
  ["(a ^a . s) e c d -> s e c d", /bound twice/],
  ["(a . s) e c ^-> s e c d", /register is missing/],
  ["(a . s) e c d -> s e ^c", /register is missing/],
  ["^(a . s) e c d", /no arrow/],
  ["(a b . s) e c d -> (a ^+ b . s) e c d", /square brackets/],
  ["(a . s) e c d -> (a . s ^e c d", /expected/],
  ["(^nil . s) e c d -> s e c d", /would be a variable/],
  ["(^A . s) e c d -> s e c d", /cannot name the symbol/],
  ["s e c d -> (^d . s) e c d", /not a value/],
  ["s e c d -> s e c ^e", /not a dump/],
  ["s e c d -> s e c ^(e c . d)", /no frame/],
  ["s e c d -> (^134217728 . s) e c d", /out of range/],
  ["([^a + 1] . s) e c d -> s e c d", /cannot compute/],
  ["s e c d -> (^nth(s) . s) e c d", /takes 2 operands/],
  ["s e c d -> (^@ . s) e c d", /expected/],
  ["(a b . s) e c d -> ((b ^- a) . s) e c d", /square brackets/],
  ["(a b . s) e c d -> ([a + 1] a ^* b . s) e c d", /square brackets/],
  ["(a . s) e c d -> (x . s) e c d where x = a ^+ 1", /square brackets/],
  ["(a b . s) e c d -> (^max(a, b) . s) e c d", /no function max/],
  ["(a b . s) e c d -> ([^abs(a)] . s) e c d", /no function abs/],
  ["(a b . s) e c d -> (^cons(a b) . s) e c d", /no function cons/],
  ["(a . s) e c d -> s e c d ^IF a > 0", /small letters/],
  ["(a . s) e c d -> s e c d if a > 0 ^or a < 0", /cannot come here/],
  ["(a . s) e c d -> s e c d ^// pop", /cannot come here/],
  ["(a . s) e c d -> ^stop", /needs the result/],
  ["s e (^OWN . c) d -> s e c d", /leaves out the opcode/],
  ["s e c d -> s ^) c d", /^expected a value, but/],
  [`^s e c d -> ${"(".repeat(9000)}`, /at most 500/],
])("a faulty rule is refused at the ^: %#", (marked, message) => {
  const column = ".rule ".length + marked.indexOf("^") + 1;
  expect(refusal(() => withRules("", marked.replace("^", "")))).toMatchObject({
    message: expect.stringMatching(message),
    at: `3:${column}`,
  });
});

test("a rule that is out of place, or out of reach, is refused", () => {
  const stray = refusal(() => readMicrocode(`${textWith("")}.rule ${DUP}\n`));
  expect(stray.message).toMatch(/right after its \.instruction/);
  expect(refusal(() => withRules("", "s e c d -> s e c d", DUP)).at).toBe("4:7");
});

test("a rule that would run an operand is refused", () => {
  expect(refusal(() => withRules("constant", DUP)).message).toMatch(/has 1 operand, but/);
  expect(refusal(() => withRules("count code", "s e (n . c) d -> s e c d")).at).toBe("3:28");
});

test.each([
  [`.rules ${DUP}`, /unknown directive/, "3:1"],
  [`rule ${DUP}`, /starts with a dot/, "3:1"],
  [`.rule ${DUP} ; a remark\n  if a > 0`, /one line/, "4:3"],
  [".rule (a . s) e c d\n  -> s e c d", /one line/, "4:3"],
  [`.rule ${DUP}\n  ${DUP}`, /one line/, "4:3"],
])("a slip in a rule's line is named: %s", (lines, message, at) => {
  const text = textWith("").replace("own:", `${lines}\nown:`);
  expect(refusal(() => readMicrocode(text))).toMatchObject({ message: expect.stringMatching(message), at });
});

test("verify holds the microcode to the rule", () => {
  const verdictWith = (...rules) => verify("LDC 7 OWN ADD", { microcode: withRules("", ...rules) }).verdict;
  expect(verdictWith(DUP)).toBe("agree");
  expect(verdictWith("(a . s) e c d -> (1 a . s) e c d")).toBe("disagree");
  expect(verdictWith()).toBe("incomplete");
});

test("an image keeps its format, and takes its rules from the microprogram", () => {
  const microcode = withRules("", DUP);
  const stored = (own) => writeImage(assemble("LDC 7 OWN ADD", { microcode: own }));
  expect(stored(microcode)).toEqual(stored(withRules("")));
  const image = readImage(stored(microcode));
  expect(evaluate(image).status).toBe("not-comparable");
  expect([evaluate(image, { microcode }).result, run(image, { microcode }).result]).toEqual(["14", "14"]);
});

test("secd eval takes a microprogram", () => {
  const cwd = scratch({ "own.mc": textWith("", `${DUP} ; twice`), "a.secd": "LDC 7 OWN ADD" });
  expect(secd(["eval", "a.secd", "--microcode", "own.mc"], { cwd }).stdout).toBe("14\n");
});
