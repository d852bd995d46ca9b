import { describe, expect, test } from "vitest";
import { build, Debugger, finish, readImage, writeImage } from "../../index.js";
import { PauseSpans } from "../../inspect/collector/pause-spans.js";
import { example } from "../support/cases.js";
import { secd } from "../support/cli.js";

const stackOf = (session) => session.callStack(finish(session.view()));
const localsOf = ({ variables }) =>
  variables
    .filter(({ isLocal }) => isLocal)
    .map(({ name, value }) => `${name}=${value}`)
    .join(" ");

function stoppedAt(line, image, options) {
  const session = new Debugger(image, options);
  session.addBreakpoint({ kind: "line", line });
  finish(session.step("breakpoint"));
  return session;
}

const LISP = `(LETREC (F 2 '(A B))
  (F LAMBDA (N L)
    (IF (EQ N 0)
      (LET
        (CONS M L)
        (M ADD N 7))
      (CONS N (F (SUB N 1) (CDR L))))))`;
const LAMBDA = `data Shape = Dot | Box Int Bool in
let rec f n s = if n > 0 then 1 + f (n - 1) (Box n true) else case s of Dot -> 0 | Box w open ->
  if open then w else 0 in
f 2 Dot`;

describe.each([{}, { chip: "banff" }, { collector: "copying", heap: 300, gcStress: true }])(
  "%j",
  (options) => {
    test.each([false, true])("LispKit's variables have their names and values, with -O %s", (optimize) => {
      const { calls } = stackOf(stoppedAt(5, build(LISP, { language: "lisp", optimize }), options));
      expect(localsOf(calls[0])).toBe("M=7 N=0 L=NIL");
      expect(calls.filter(({ place }) => place.line === 7).map(localsOf)).toEqual([
        "N=1 L=(B)",
        "N=2 L=(A B)",
      ]);
      expect(calls[0].variables.at(-1)).toEqual({ name: "F", value: "#<closure F>", isLocal: false });
    });

    test("the lambda language's are printed at their types", () => {
      const { calls } = stackOf(stoppedAt(3, build(LAMBDA, { language: "lam" }), options));
      expect(calls.slice(0, 3).map(localsOf)).toEqual([
        "w=1 open=true s=Box 1 true n=0",
        "s=Box 2 true n=1",
        "s=Dot n=2",
      ]);
    });
  },
);

test("an Oxford program's are in step with the loader's frame", () => {
  const session = stoppedAt(4, build(example("lazy-sum.lso"), { file: "s.lso", args: ["5"] }));
  expect(localsOf(stackOf(session).calls[0])).toMatch(/^total=#<recipe.* n=5$/);
});

test("with no names, as in an image, a variable is called by its place", () => {
  const image = readImage(writeImage(build(LISP, { language: "lisp" })));
  expect(localsOf(stackOf(stoppedAt(7, image)).calls[0])).toBe("(0 . 0)=2 (0 . 1)=(A B)");
});

test("a deep recursion is cut short, and counted", () => {
  const text = "(LETREC (F 1000) (F LAMBDA (N) (IF (EQ N 0)\n0\n(ADD 1 (F (SUB N 1))))))";
  const { calls, more } = stackOf(stoppedAt(2, build(text, { language: "lisp" })));
  expect([calls.length, calls.length + more]).toEqual([50, 1003]);
});

test.each(["calgary", "banff"])("on %s, stepping over and out never goes deeper, either way", (chip) => {
  const session = new Debugger(build(example("fib.lisp"), { file: "fib.lisp", args: ["5"] }), {
    chip,
    heap: 300,
  });
  const depth = () => stackOf(session).calls.length;
  for (let steps = 0; steps < 90; steps++) {
    finish(session.step("instruction"));
    const [cycle, before] = [session.cycle, depth()];
    for (const direction of before > 2 ? ["forward", "backward"] : []) {
      finish(session.step("out", direction));
      expect([depth(), session.cycle > cycle]).toEqual([before - 1, direction === "forward"]);
      finish(session.goTo(cycle));
      finish(session.step("over", direction));
      expect(depth()).toBeLessThanOrEqual(before);
      finish(session.goTo(cycle));
    }
  }
});

test("the terminal debugger shows variables, and goes back over and out of calls", () => {
  const input =
    "break 7\ncontinue\ndelete\nbacktrace full\nprint n\nreverse-finish\ninfo locals\nnext\nreverse-next\n";
  const { stdout, status } = secd(["debug", "examples/fib.lisp", "3"], { input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/N = 1\n#1 in FIB.*\n +N = 2\n#2 in FIB.*\n +N = 3\n/);
  expect(stdout).toMatch(
    /print n\n1\n.*finish\ncycle [\d,]+: AP in FIB at \S+:8:12\n.*\n.*locals\nN = 2\nFIB = #<closure FIB> {2}\(outer\)/,
  );
  expect(stdout).toMatch(/:9:12\n.*\n.*reverse-next\ncycle [\d,]+: AP in FIB at \S+:8:12/);
});

test("in assembly, print takes a variable as info locals calls it", () => {
  const input = "break opcode ADD\ncontinue\ninfo locals\nprint (0 . 0)\n";
  const { stdout } = secd(["debug", "examples/increment.secd", "41"], { input });
  expect(stdout).toMatch(/\(0 \. 0\) = 41\n.*print \(0 \. 0\)\n41\n/);
});

test("very many pauses are kept as few spans, with all their cycles", () => {
  const pauses = new PauseSpans();
  for (let at = 0; at < 100_000; at++) pauses.add(10 * at, 10 * at + 3);
  expect(pauses.spans.length).toBeLessThanOrEqual(2000);
  expect(pauses.spans.reduce((sum, [, , paused]) => sum + paused, 0)).toBe(300_000);
});
