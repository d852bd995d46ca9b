import { describe, expect, test } from "vitest";
import { build, Debugger, finish, Profiler, readImage, writeImage } from "../../index.js";
import { example } from "../support/cases.js";
import { scratch, secd } from "../support/cli.js";

const lam = (text) => build(text, { language: "lam" });
const here = (session) => session.position(finish(session.view()));
const callsOf = (session) => session.callStack(finish(session.view())).calls;

function lineAfter(session, stride, direction = "forward") {
  finish(session.step(stride, direction));
  return here(session).place?.line;
}

function stoppedAt(breakpoint, image, options) {
  const session = new Debugger(image, options);
  const number = session.addBreakpoint(breakpoint);
  finish(session.step("breakpoint"));
  session.deleteBreakpoint(number);
  return session;
}

/** The variables at each stop of a whole run. */
function stops(breakpoint, image) {
  const session = new Debugger(image);
  session.addBreakpoint(breakpoint);
  const found = [];
  for (
    finish(session.step("breakpoint"));
    here(session).status === "running";
    finish(session.step("breakpoint"))
  )
    found.push(
      Object.fromEntries(
        callsOf(session)[0]
          .variables.toReversed()
          .map(({ name, value }) => [name, value]),
      ),
    );
  return found;
}

// Each has the body of add on line 2, and calls it once, on line 4, with x = 1 and y = 2.
describe.each([
  ["two parameters", "let add x y =\nx + y in\n\nlet a = add 1 2 in\na"],
  ["lambdas", "let add = \\x. \\y.\nx + y in\n\nlet a = add 1 2 in\na"],
  ["types", "let add (x : Int) (y : Int) : Int =\nx + y in\n\nlet a = add 1 2 in\na"],
  ["let rec", "let rec add z x y =\nx + y in\n\nlet a = add 0 1 2 in\na"],
  ["the first of a let rec", "let rec add x y =\nx + y\nand other z = z in\nlet a = add 1 2 in\na"],
  ["the last of a let rec", "let rec other z = z and add x y =\nx + y in\n\nlet a = add 1 2 in\na"],
  ["pairs", "let add (x, _) (_, y) =\nx + y in\n\nlet a = add (1, 0) (0, 2) in\na"],
  ["constructors", "data B = B Int | N in let add (B x) (y :: _) =\nx + y in\n\nlet a = add (B 1) [2] in\na"],
  ["partly applied", "let add x y =\nx + y in\nlet inc = add 1 in\nlet a = inc 2 in\na"],
  ["in tail position", "let add x y =\nx + y in\nlet g z =\nadd z 2 in\nlet a = g 1 in a"],
])("a function of several parameters: %s", (_, text) => {
  const image = lam(text);
  const atCall = (program, options) => {
    const session = stoppedAt({ kind: "line", line: 4 }, program, options);
    expect(here(session).place.line).toBe(4);
    return session;
  };

  test("a breakpoint stops once, with all the arguments", () => {
    expect(stops({ kind: "function", name: "add" }, image)).toMatchObject([{ x: "1", y: "2" }]);
  });

  test("next passes the call, on each chip and from an image file", () => {
    expect(lineAfter(atCall(image), "over")).toBe(5);
    expect(lineAfter(atCall(readImage(writeImage(image)), { chip: "banff" }), "over")).toBe(5);
  });

  test("step goes straight to the body", () => {
    const session = atCall(image);
    expect(lineAfter(session, "line")).toBe(2);
    expect(callsOf(session).map(({ functionName }) => functionName)).toEqual(["add", "(top level)"]);
  });
});

test("a breakpoint on the line of a function stops at its definition, and once for each call", () => {
  expect(stops({ kind: "line", line: 1 }, lam("let add x y = x + y in\nadd 1 (add 2 3)"))).toMatchObject([
    {},
    { x: "2", y: "3" },
    { x: "1", y: "5" },
  ]);
});

test("a function that works before it returns another has all its arguments at once", () => {
  const image = lam("let f x = let k = x * 2 in \\y. k + y in let g = f 1 in g 2 + g 3");
  expect(stops({ kind: "function", name: "f" }, image)).toEqual([{ x: "1" }]);
  const lisp = build("(LET ((F 1) 2) (F LAMBDA (X) (LAMBDA (Y) X)))", { language: "lisp" });
  expect(stops({ kind: "function", name: "F" }, lisp)).toEqual([{ X: "1" }]);
});

test("next passes a nameless function that another has made", () => {
  const text = "let use f =\nlet a = f 1 2 in\na in\nlet g z = use (\\x y.\nx + y) in g 0";
  expect(lineAfter(stoppedAt({ kind: "line", line: 2 }, lam(text)), "over")).toBe(3);
});

test.each([
  ["(\\x y z. x + y + z) 1 2 3", ["(function at 1:1)"]],
  ["let f p = case p of (0, 0) -> 0 | _ -> 1 in f (0, 1)", ["f"]],
])("the profile of %s has only the source's functions", (text, names) => {
  const profiler = new Profiler(lam(text));
  profiler.run();
  const found = profiler.profile().functions.map(({ name }) => name);
  expect(found.toSorted()).toEqual([...names, "(start-up)", "(top level)"].toSorted());
});

describe.each([
  ["fib.lisp", "4"],
  ["sort.lam", "[3, 1, 2]"],
  ["lazy-sum.lso", "2"],
])("in %s", (file, argument) => {
  const image = build(example(file), { file, args: [argument] });

  test.each([false, true])("a line back goes where a line forward stopped (after a jump: %s)", (jumps) => {
    const session = new Debugger(image);
    const cycles = Array.from({ length: 12 }, () => {
      finish(session.step("line"));
      return session.cycle;
    });
    const back = jumps ? new Debugger(image) : session;
    finish(back.goTo(cycles.pop()));
    for (const cycle of cycles.reverse()) {
      finish(back.step("line", "backward"));
      expect(back.cycle).toBe(cycle);
    }
  });
});

test("next backwards goes to the start of each line, over its calls", () => {
  const image = lam("let add x y = x + y in\nlet a = add 1 2 in\nlet b = add a a in\nb");
  const [forth, back] = [
    stoppedAt({ kind: "line", line: 2 }, image),
    stoppedAt({ kind: "line", line: 4 }, image),
  ];
  const second = forth.cycle;
  finish(forth.step("over"));
  for (const cycle of [forth.cycle, second]) {
    finish(back.step("over", "backward"));
    expect(back.cycle).toBe(cycle);
  }
});

describe("undoing a step", () => {
  const image = lam(
    "let rec go n =\nif n == 0 then 0 else\n1 + go (n - 1) in\nlet id x =\nx in\nlet a = go 3 in\nid a",
  );

  test.each(["line", "over", "out"])(
    "%s is undone, though a breakpoint elsewhere has been added",
    (stride) => {
      const session = stoppedAt({ kind: "line", line: 3 }, image);
      finish(session.step("instruction"));
      const start = session.cycle;
      finish(session.step(stride));
      session.addBreakpoint({ kind: "function", name: "id" });
      finish(session.undo(stride));
      expect(session.cycle).toBe(start);
    },
  );

  test("it stops at the last new breakpoint that is on the way", () => {
    const session = stoppedAt({ kind: "line", line: 6 }, image);
    finish(session.step("over"));
    session.addBreakpoint({ kind: "function", name: "go" });
    finish(session.step("over", "backward"));
    expect(callsOf(session)[0].variables[0]).toMatchObject({ name: "n", value: "0" });
  });
});

describe("at the terminal", () => {
  const debug = (file, text, input) => secd(["debug", file], { cwd: scratch({ [file]: text }), input });
  const COUNT =
    "let rec count l n = case l of [] -> n | _ :: r ->\n1 + count r (n + 1) in\ncount [7, 8, 9] 0";

  test.each([
    ["count if n = 2", "2"],
    ["count if n==1", "1"],
    ["count if l = [8,9]", "1"],
    ["count if l = []", "3"],
    ["count if l = 9::[]", "2"],
    ["2 if r = [9]", "1"],
    ["opcode rtn if n = 3", "3"],
  ])("break %s", (place, n) => {
    const { stdout } = debug("a.lam", COUNT, `break ${place}\ncontinue\nprint n\ngoto 1M\nrc\nprint n\n`);
    expect(stdout.match(/(?<=print n\n).*/g)).toEqual([n, n]);
  });

  test("a condition that is false does not stop a step over a call", () => {
    const { stdout } = debug("a.lam", COUNT, "break 3\nc\nbreak count if n = 9\nnext\n");
    expect(stdout).not.toContain("in count");
  });

  test.each([
    ["break count if nn = 1", /no variable nn at that place/],
    ["break count if n >= 1", /if VARIABLE = VALUE/],
    ["break count if n = 1 and l = []", /is not a constant/],
    ["break count if n = l", /l is not a constant/],
    ["break count if n = +1", /is not a constant/],
    ["break count if n = 1;", /is not a constant/],
    ["break count if n = true", /type Int is never true/],
    ["break count if l = (8, 9)", /is never/],
    ["break count if n = 999999999", /out of range/],
    ["break count if", /if VARIABLE = VALUE/],
    ["break gc if n = 1", /only a line, a function or an opcode/],
    ["up", /outermost call/],
    ["down", /innermost call/],
    ["frame 3", /no call #3/],
  ])("%s is refused", (command, message) => {
    const { status, stderr } = debug("a.lam", COUNT, `${command}\n`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  test.each([
    ["(3, 4)", "(3 . 4)"],
    ["(3 . 4)", "(3 . 4)"],
    ["[3, 4]", "(3 4)"],
    ["Green", "(F T)"],
    ["Mix (-1) true", "(F F -1 . T)"],
    ["inr 5", "(F . 5)"],
  ])("a polymorphic function stops once if x = %s", (value, shown) => {
    const text =
      "data C = Red | Green | Mix Int Bool in let id x = x in\n(id Red, (id (3, 4), (id [3, 4], (id Green, (id (Mix (-1) true), id (inr 5))))))";
    const { stdout } = debug("a.lam", text, `break id if x = ${value}\nc\nprint x\nc\n`);
    expect([stdout.match(/(?<=print x\n).*/)[0], stdout]).toEqual([
      shown,
      expect.stringContaining("finished"),
    ]);
  });

  test("a condition in LispKit is one S-expression, of symbols that the run has", () => {
    const image = build("(LETREC F (F LAMBDA (X Y) (IF (ATOM X) X (F (CAR X) Y))))", {
      language: "lisp",
      args: ["((A 1))", "Y"],
    });
    const count = (variable, value) =>
      stops({ kind: "function", name: "F", condition: { variable, value } }, image).length;
    expect([count("X", "(a . (+1))"), count("X", "'A"), count("Y", "'Y"), count("X", "2")]).toEqual([
      1, 1, 3, 0,
    ]);
    expect(() => count("X", "Y")).toThrow(/is a variable/);
    expect(() => count("X", "[1]")).toThrow(/no symbol/);
    expect(() => count("X", "1 and Y = 2")).toThrow(/not a constant/);
  });

  test("up and down choose whose variables are shown, until the next move", () => {
    const input = "b count if n = 2\nc\nup\np n\nup\ninfo locals\nup 9\ndown 2\np n\nstepi\np n\n";
    const { stdout } = debug("a.lam", COUNT, input);
    expect(stdout.match(/^(#\d in [^:]*:\d|\d$|n = \d)/gm)).toEqual([
      "#1 in count at a.lam:2",
      "1",
      "#2 in count at a.lam:2",
      "n = 0",
      "#3 in (top level) at a.lam:3",
      "#1 in count at a.lam:2",
      "1",
      "2",
    ]);
  });

  test("Oxford output comes as it is written, and again when the run passes it again", () => {
    const input = "break 6\ncontinue 2\ndelete\ncontinue\nreverse-stepi\nrun\n";
    const { stdout } = secd(["debug", "examples/adder.lso", "--stream", "3", "4"], { input });
    const whole = secd(["run", "examples/adder.lso", "--stream", "3", "4"], { input: "" }).stdout;
    const [, , first, , rest, back, again] = stdout.split(/^\(secd\) .*\n/m);
    const words = (text) =>
      text
        .replace(/^(breakpoint|cycle|finished)[\s\S]*/m, "")
        .split(/\s+/)
        .filter(Boolean);
    expect(words(first)).not.toEqual([]);
    expect([words(first).concat(words(rest)), words(back)]).toEqual([words(whole), []]);
    expect(again.replace(/finished at cycle [\d,]+\n$/, "").trimEnd()).toBe(whole.trimEnd());
  });

  test("Oxford output cannot drive the terminal", () => {
    const { stdout } = secd(["debug", "a.lso", "1"], {
      cwd: scratch({
        "a.lso":
          "(let (lambda (n) (cons (esc) (cons (newline) (quote (b))))) (esc quote ((2 27 27 5))) (newline quote ((2 13 27 5))))",
      }),
      input: "continue\n",
    });
    expect(stdout).toMatch(/\\u\{1b\} \nb /);
  });
});
