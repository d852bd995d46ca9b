import { expect, test } from "vitest";
import { deepPrograms, explosivePrograms, longPrograms, widePrograms } from "../bench/large-inputs.js";
import { MAX_NESTING } from "../grammar/parse.js";
import {
  assemble,
  build,
  compile,
  Debugger,
  disassemble,
  finish,
  formatGraphviz,
  formatListing,
  Profiler,
  readImage,
  readMicrocode,
  run,
  verify,
  writeImage,
} from "../index.js";
import { refusal } from "./support/refusal.js";

const optionsFor = ({ ending }) => ({ file: `big.${ending}`, heap: 2 ** 21 });

test.each([...longPrograms(2 ** 20), ...widePrograms(100_000)])("$name, at full size", (program) => {
  const options = optionsFor(program);
  const image = readImage(writeImage(build(program.text, options)));
  expect(run(image, options).result).toBe(program.result);
});

test.each(deepPrograms(5000))("$name, 5,000 deep, through every stage", (program) => {
  const options = { ...optionsFor(program), heap: 2 ** 18, optimize: program.ending === "lisp" };
  const { verdict, levels } = verify(program.text, options);
  expect([verdict, levels[0].result]).toEqual(["agree", program.result]);
  const image = build(program.text, options);
  expect(assemble(disassemble(image)).words).toEqual(image.words);
  expect(formatListing(image).split("\n")).toHaveLength(image.words.length + 2);
  if (program.ending === "lam")
    expect(compile(program.text, { ...options, emit: "debruijn" }).length).toBeGreaterThan(5000);

  const [profiler, session] = [new Profiler(image, options), new Debugger(image, options)];
  profiler.run();
  const { cycles } = profiler.report();
  expect(profiler.profile().stacks.reduce((sum, stack) => sum + stack.cycles, 0)).toBe(cycles);
  finish(session.goTo(cycles >> 1));
  const view = finish(session.view());
  expect([view.why(view.farthest()), formatGraphviz(view)]).toEqual([
    expect.anything(),
    expect.stringMatching(/^digraph/),
  ]);
});

test.each(explosivePrograms())("$name is refused", (input) => {
  const { message } = refusal(() =>
    input.ending === "mc" ? readMicrocode(input.text) : build(input.text, optionsFor(input)),
  );
  expect(message).toMatch(
    /in terms of itself|expands to more than|too large to check|nested more than|is too long/,
  );
});

test("the limit on nesting is exact", () => {
  const nested = (depth) => `LDC ${"(".repeat(depth)}${")".repeat(depth)}`;
  expect(assemble(nested(MAX_NESTING)).words.length).toBeGreaterThan(MAX_NESTING);
  expect(refusal(() => assemble(nested(MAX_NESTING + 1))).at).toBe(`1:${MAX_NESTING + 5}`);
});

test.each([
  ["lisp", "(LETREC (TWICE 60) (TWICE LAMBDA (N) (IF (EQ N 0) 'A (LET (CONS X X) (X TWICE (SUB N 1))))))"],
  ["lam", `let twice x = let l = [x, x, x, x, x, x, x, x] in l in ${"twice (".repeat(20)}1${")".repeat(20)}`],
])("a %s result whose sharing makes it huge is cut short", (language, text) => {
  expect(run(build(text, { language }))).toMatchObject({ status: "done", resultTruncated: true });
});
