import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import {
  builtInMicrocode,
  chooseMicrocode,
  finish,
  formatMicrocode,
  proveMicrocode,
  readMicrocode,
} from "../../index.js";
import { subjectsOf } from "../../toolchain/check/subjects.js";
import { Prover } from "../../toolchain/proof/prover.js";
import { SECD, scratch, secd } from "../support/cli.js";
import { expectToGoWrong, over, WRONG } from "../support/microprograms.js";

async function proofOf(microcode, mnemonic) {
  const { instructions, passed } = await proveMicrocode(microcode, { only: [mnemonic] });
  return { ...instructions[0], passed };
}

test.each([
  ["AP", [48]],
  ["SEL", [30, 32]],
  ["MUL", [33]],
  ["STOP", [6]],
])("%s is proved, with the Calgary chip's cycles", async (mnemonic, cycles) => {
  expect(await proofOf(builtInMicrocode("calgary"), mnemonic)).toMatchObject({
    verdict: "proved",
    cycles,
    loops: false,
  });
});

test("LD is proved at every index, in a ROM table too", async () => {
  const table = readMicrocode(formatMicrocode(builtInMicrocode("tuned"), "table"));
  expect(await proofOf(table, "LD")).toMatchObject({ verdict: "proved", loops: true });
});

test("an assumption is never called a proof", async () => {
  const proof = await proofOf(builtInMicrocode("banff"), "DIV");
  expect(proof).toMatchObject({ verdict: "bounded", reason: "if the divider divides", passed: true });
});

test("a barrier and lasting marks are taken by their contract", async () => {
  expect((await proofOf(chooseMicrocode({ collector: "incremental" }), "LDE")).verdict).toBe("proved");
});

test("under a read barrier, an instruction may not read through what it did not check", async () => {
  const microcode = over(
    "banff",
    `.instruction 128 OWN
    .rule (a . s) e c d -> (a . s) e c d
    own: read(t)  assert top else too-few-values
      read(car)   jump next`,
  );
  const under = (collector) => proofOf(chooseMicrocode({ microcode, collector }), "OWN");
  expect((await under("generational")).verdict).toBe("proved");
  expect(await under("baker")).toMatchObject({
    passed: false,
    reason: expect.stringContaining("reads through a pointer that no root leads to"),
  });
});

test("a pair that equals itself is refuted", async () => {
  const { microcode, mnemonic } = WRONG.find(({ file }) => file === "same-pair.mc");
  const proof = await proofOf(microcode, mnemonic);
  expect(proof).toMatchObject({
    verdict: "wrong",
    passed: false,
    at: expect.stringContaining("same-pair.mc:6"),
  });
  expectToGoWrong(microcode, proof.witness, proof.flags);
});

const dup = (...rows) => `.instruction 128 OWN
.rule (a . s) e c d -> (a a . s) e c d
own: s -> mar\n${rows.join("\n")}`;
const [POP, PUSH] = [
  "mem -> car assert pair else too-few-values",
  "s -> x2 call cons\nmar -> s jump advance",
];

test.each([
  ["a right one", "calgary", dup(POP, "car -> x1", PUSH), "proved"],
  ["one with no assertion", "calgary", dup("mem -> car", "car -> x1", PUSH), "wrong"],
  [
    "one with another fault's name",
    "calgary",
    dup("mem -> car assert pair else no-call", "car -> x1", PUSH),
    "wrong",
  ],
  ["one that loses a root", "calgary", dup(POP, "car -> y1", "call cons", "y1 -> x1", PUSH), "wrong"],
  ["one that takes the collector's register", "calgary", dup(POP, "car -> x1", "nil -> free", PUSH), "wrong"],
  ["one that never ends", "calgary", dup(POP, "own-spin: jump own-spin"), "wrong"],
  ["one that walks a list for ever", "calgary", dup(POP, "own-walk: mem -> mar jump own-walk"), "wrong"],
  [
    "one that is wrong for a single pair of large numbers",
    "banff",
    `.instruction 128 OWN
    .rule (a b . s) e c d -> ([b - a] . s) e c d
    own: read(s), 15 -> x
      see(t, car), sub(car, t) -> y, cdr -> s   assert pair else too-few-values
        assert numbers else not-a-number
        assert fits else overflow
      mul(x, x) -> x
      mul(x, x) -> x
      mul(x, 13) -> x
      eq(t, x) -> z, y -> t
      mul(x, 11) -> x   true?(z) own-look jump next
    own-look: eq(t, x) -> z
      true?(z) own-slip jump next
    own-slip: inc(t) -> t jump next`,
    "wrong",
  ],
])("a user's instruction: %s", async (_, base, text, verdict) => {
  const microcode = over(base, text);
  const proof = await proofOf(microcode, "OWN");
  expect(proof.verdict).toMatch(verdict);
  if (proof.verdict === "wrong") expectToGoWrong(microcode, proof.witness, proof.flags);
});

const swap = (keep, fetch) => `.instruction 128 OWN
.rule (a b . s) e c d -> (b a . s) e c d
own: s -> mar\n${POP}\ncar -> x1\nmem -> mar\n${POP}\nmem -> x2
${keep} call cons\nmar -> x2\n${fetch} call cons\nmar -> s jump advance`;

test.each([
  ["a pointer kept in the mailbox", "calgary", swap("num -> mar\ncar -> mem", "num -> mar\nmem -> x1")],
  ["an address kept as a number", "calgary", swap("car -> arg\nadd(nil) -> buf1", "buf1 -> x1")],
  ["a call past the test for room", "calgary", dup(POP, "car -> x1", PUSH.replace("cons", "cons-take"))],
  [
    "an allocator of the instruction's own",
    "calgary",
    dup(
      POP,
      "car -> x1",
      PUSH.replace("cons", "quick"),
      "quick: free -> mar .allocates free\nmem -> free\ncons -> mem return",
    ),
  ],
  [
    "giving up after a collection that has made room",
    "banff",
    `.instruction 128 OWN\n.rule s e c d -> s e c d\nown: true?(t) own-bad jump next\nown-bad: call collect jump error`,
  ],
])("what breaks the collector's contract does not pass: %s", async (_, base, text) => {
  const microcode = over(base, text);
  const proof = await proofOf(microcode, "OWN");
  expect([proof.passed, proof.row]).toEqual([false, expect.any(Number)]);
  if (proof.verdict === "wrong") expectToGoWrong(microcode, proof.witness, proof.flags);
});

test("a rule that no state fits is not a proof", async () => {
  const text = dup(POP, "car -> x1", PUSH).replace(
    ".rule",
    ".rule (a . s) e c d -> s e c d if atom(a), a /= a\n.rule",
  );
  expect(await proofOf(over("calgary", text), "OWN")).toMatchObject({
    verdict: "unknown",
    reason: expect.stringMatching(/rule 1/),
  });
});

test("a solver that gives up is not a proof", () => {
  const session = { run: () => "unknown" };
  const [subject] = subjectsOf(builtInMicrocode("calgary"));
  expect(finish(new Prover(session, 16_384, () => undefined).prove(subject)).verdict).toBe("unknown");
});

test("without the solver, the command says what to install", () => {
  const cwd = scratch();
  cpSync(dirname(SECD), join(cwd, "bin"), { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, ["bin/secd.js", "microcode", "prove"], {
    cwd,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("npm install z3-solver")]);
});

test("the command proves, writes its queries, and ends", () => {
  const cwd = scratch();
  const { status, stdout } = secd(
    ["microcode", "prove", "--only", "CAR", "--only", "cdr", "--json", "--smt2", "out"],
    { cwd },
  );
  expect([
    status,
    JSON.parse(stdout).instructions.map(({ mnemonic, verdict }) => [mnemonic, verdict]),
  ]).toEqual([
    0,
    [
      ["CAR", "proved"],
      ["CDR", "proved"],
    ],
  ]);
  expect(readdirSync(join(cwd, "out"))).toEqual(["10-CAR.smt2", "11-CDR.smt2"]);
  expect(readFileSync(join(cwd, "out/11-CDR.smt2"), "utf8")).toContain("(set-info :status unsat)");
});

test.each([
  [["prove", "--only", "ADDD"], /no instruction ADDD.*ADD\b/s],
  [["prove", "--only", "READ"], /READ has no rule/],
  [["prove", "--timeout", "0"], /above 0/],
  [["check", "--only", "ADD"], /--only is for secd microcode prove/],
])("secd microcode %j is refused", (words, message) => {
  expect(secd(["microcode", ...words])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
