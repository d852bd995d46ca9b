import fc from "fast-check";
import { expect, test } from "vitest";
import {
  build,
  builtInMicrocode,
  Debugger,
  decodeText,
  disassemble,
  evaluate,
  finish,
  formatDiagnostic,
  formatListing,
  formatMicrocode,
  Profiler,
  readImage,
  readMicrocode,
  run,
  SecdError,
  splitArguments,
  writeImage,
} from "../index.js";
import { example } from "./support/cases.js";
import { everyOpcode } from "./support/every-opcode.js";

const LIMITS = { maxCycles: 30_000, heap: 2048, fuel: 300, engine: "reference" };
const SCRAPS = [
  ..."()[].,;'\\:=|\"\n\t-09λ😀\x1b\u202e",
  "\ud800",
  "999999999999",
  " . ",
  "->",
  ".def",
  ".typed",
  "let",
  "LET",
  "__proto__",
  "constructor",
  ".end",
  "NIL",
];

/** The text with a few pieces cut out, put in or copied from elsewhere in it. */
function damaged(text) {
  const at = fc.nat(text.length);
  const scrap = fc.oneof(
    fc.constantFrom("", ...SCRAPS),
    at.map((from) => text.slice(from, from + 9)),
  );
  return fc
    .array(fc.tuple(at, fc.constantFrom(0, 0, 1, 4, 30, text.length), scrap), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (sofar, [from, length, added]) => sofar.slice(0, from) + added + sofar.slice(from + length),
        text,
      ),
    );
}

/** Every input must be used, or refused in words that are safe to print. Both must happen. */
function survives(inputs, use, numRuns) {
  const seen = new Set();
  const attempt = (input) => {
    try {
      use(input);
      seen.add("used");
    } catch (error) {
      if (!(error instanceof SecdError)) throw error;
      expect(formatDiagnostic(error.diagnostic)).not.toMatch(
        /undefined(?! label)|\[object|NaN|(?!\n)\p{Cc}/u,
      );
      seen.add("refused");
    }
  };
  fc.assert(fc.property(inputs, attempt), { numRuns });
  return [...seen].sort();
}

const BOTH = ["refused", "used"];

test.each(["fib.secd", "fold.secd", "primes.lisp", "rings.lisp", "sort.lam", "safe-divide.lam"])(
  "damaged %s",
  (file) => {
    const use = (text) => {
      evaluate(text, { ...LIMITS, file, untyped: true });
      run(build(text, { file, optimize: text.length % 2 === 0 }), LIMITS);
    };
    expect(survives(damaged(example(file)), use, 500)).toEqual(BOTH);
  },
);

test.each([
  ["secd", "(A (B . -3) 'C) 12"],
  ["lam", "[1, 2] (inl (), \\x. x) true"],
])("damaged arguments for %s", (language, text) => {
  expect(survives(damaged(text), (input) => splitArguments(input, "args", language), 500)).toEqual(BOTH);
});

test("any bytes", () => {
  const bytes = fc
    .tuple(fc.constantFrom([], [255, 254], [255, 254, 0, 0]), fc.uint8Array())
    .map(([mark, rest]) => Uint8Array.of(...mark, ...rest));
  expect(survives(bytes, (input) => decodeText(input, "file"), 500)).toEqual(BOTH);
});

test("damaged microassembly", () => {
  const text = `idle: button? go\nerror: jump error\n.opcode 21 stop s -> mar\n.instruction 128 more count\ngo: num -> mar\nmem dispatch assert opcode else no
more: add(mem) -> buf1 call go\n.lazy-sweep\nstop: free nil? idle note call-frame\n.end\n.replace more\nnop\n.end`;
  expect(survives(damaged(text), (input) => formatMicrocode(readMicrocode(input), "listing"), 1000)).toEqual(
    BOTH,
  );
});

test("a damaged ROM table", () => {
  const table = "4\n0 0 0 0 0 1 2\t\n1 0 7 10 0 1 2\t\n2 1 0 0 0 10 1\t\n3 2 0 0 0 1 3\t\n";
  expect(survives(damaged(table), (input) => formatMicrocode(readMicrocode(input), "listing"), 2000)).toEqual(
    BOTH,
  );
});

test("a microprogram with wrong rows crashes neither the run nor the views", () => {
  const statuses = new Set();
  const runs = (name, { image, tightHeap: heap }, swaps, asTable) => {
    const good = builtInMicrocode(name);
    const rows = [...good.rows];
    for (const [to, from] of swaps) rows[110 + (to % (rows.length - 110))] = rows[from % rows.length];
    const edited = { ...good, rows, trusted: false };
    const options = {
      ...LIMITS,
      heap,
      microcode: asTable ? readMicrocode(formatMicrocode(edited, "table")) : edited,
    };
    const [profiler, session] = [new Profiler(image, options), new Debugger(image, options)];
    statuses.add(profiler.run());
    expect(profiler.profile().opcodes.reduce((sum, row) => sum + row.cycles, 0)).toBe(
      profiler.report().cycles,
    );
    finish(session.goTo(Number.POSITIVE_INFINITY));
    const view = finish(session.view());
    expect([
      view.census(),
      view.registers(),
      view.why(view.farthest()),
      session.backtrace(view),
    ]).not.toContain(undefined);
  };
  const swaps = fc.array(fc.tuple(fc.nat(9999), fc.nat(9999)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.constantFrom("calgary", "tuned"),
      fc.constantFrom(...everyOpcode),
      swaps,
      fc.boolean(),
      runs,
    ),
    { numRuns: 250 },
  );
  expect([...statuses]).toEqual(expect.arrayContaining(["done", "fault", "cycle-limit"]));
});

test.each(everyOpcode)("a damaged image of $name code is refused by name", ({ image }) => {
  const text = writeImage(image);
  const refused = (input) => {
    try {
      expect(writeImage(readImage(input, "a.img"))).toBe(text);
    } catch (error) {
      expect(error.diagnostic?.message).toMatch(
        /^a\.img (is damaged|is not a SECD image|has image format version)/,
      );
    }
  };
  fc.assert(fc.property(damaged(text), refused), { numRuns: 300 });
});

test.each(everyOpcode)(
  "an image of $name code with wrong words and a right checksum crashes nothing",
  ({ image }) => {
    const at = fc.nat(image.words.length - 1);
    const use = ([to, from]) => {
      const forged = readImage(writeImage({ ...image, words: image.words.with(to, image.words[from]) }));
      run(forged, LIMITS);
      evaluate(forged, LIMITS);
      disassemble(forged);
      formatListing(forged);
    };
    expect(survives(fc.oneof(fc.tuple(at, at), fc.tuple(fc.nat(30), fc.nat(30))), use, 200)).toEqual(BOTH);
  },
);
