import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { build, Debugger, finish, formatPath, Machine, run } from "../../index.js";
import { Timeline } from "../../inspect/debug/timeline.js";
import { chipNamed } from "../../rtl/chips.js";
import { caseText, example } from "../support/cases.js";
import { stateOf } from "../support/chip.js";
import { MICROPROGRAMS, roomFor } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const fibOf = (n) => build(caseText("programs/fib.lisp"), { file: "fib.lisp", args: [String(n)] });
const here = (session) => session.position(finish(session.view()));

describe.each(MICROPROGRAMS)("$name", ({ microcode }) => {
  test("going to any cycle gives the state that a fresh run has there", () => {
    const [image, options] = [fibOf(21), { heap: 2000, microcode }];
    const timeline = new Timeline(image, options);
    const same = (cycle) => {
      finish(timeline.goTo(cycle));
      const fresh = new Machine(image, { ...options, maxCycles: cycle });
      fresh.run();
      expect(stateOf(timeline.machine.simulation)).toEqual(stateOf(fresh.simulation));
    };
    fc.assert(fc.property(fc.nat(run(image, options).cycles + 1000), same), { numRuns: 40 });
  });

  test.each([
    [{ kind: "function", name: "fib" }, 25],
    [{ kind: "line", line: 4 }, 12],
    [{ kind: "opcode", name: "add" }, 12],
    [{ kind: "microlabel", name: "rtn" }, 26],
    [{ kind: "collection" }, run(fibOf(6), { heap: roomFor(microcode, 180), microcode }).collections],
    [{ kind: "cell", address: 170 }, undefined],
  ])("%j is met at the same cycles forwards and backwards", (breakpoint, times) => {
    const session = new Debugger(fibOf(6), { heap: roomFor(microcode, 180), microcode });
    session.addBreakpoint(breakpoint);
    const stops = (direction) => {
      const cycles = [];
      for (;;) {
        finish(session.step("breakpoint", direction));
        if (here(session).breakpoints.length === 0) return cycles;
        cycles.push(session.cycle);
      }
    };
    const forwards = stops("forward");
    expect(new Set(forwards).size).toBe(times ?? forwards.length);
    expect(forwards.length).toBeGreaterThan(1);
    expect([stops("backward").reverse(), session.cycle]).toEqual([forwards, 0]);
  });

  const collector = microcode.collector.phases.includes("mark") ? undefined : "compacting";
  test("in a collection, values stay readable while marks and reversed pointers come and go", () => {
    const session = new Debugger(fibOf(8), { heap: 250, microcode, collector });
    finish(session.goToCollection(2, "before"));
    const before = finish(session.view());
    const [registers, { live, free }] = [before.registers(), before.census()];
    let [mostReversed, mostMarked] = [0, 0];
    for (
      finish(session.step("clock"));
      here(session).phase === "mark";
      finish(session.goTo(session.cycle + 17))
    ) {
      const view = finish(session.view());
      const cells = Array.from({ length: 250 }, (_, address) => view.cell(address));
      mostReversed = Math.max(mostReversed, cells.filter((cell) => cell.reversed).length);
      mostMarked = Math.max(mostMarked, cells.filter((cell) => cell.marked).length);
      expect([view.registers(), cells.filter((cell) => cell.marked && cell.use !== "live")]).toEqual([
        registers,
        [],
      ]);
    }
    expect([free, mostReversed > 5, mostMarked >= live.total - 3]).toEqual([
      chipNamed(microcode.chip).headroom,
      true,
      true,
    ]);
    finish(session.goToCollection(2, "after"));
    expect(finish(session.view()).census()).toMatchObject({
      live,
      garbage: { total: 0 },
      free: 249 - live.total,
    });
  });
});

test.each(["clock", "instruction", "collection"])("a step of one %s back undoes one forwards", (stride) => {
  const session = new Debugger(fibOf(10), { heap: 300 });
  const positions = Array.from({ length: 12 }, () => {
    finish(session.step(stride));
    return here(session);
  });
  for (const position of positions.reverse()) {
    expect(here(session)).toEqual(position);
    finish(session.step(stride, "backward"));
  }
  expect(session.cycle).toBe(0);
});

test("step goes into a call, next over it, and finish out of it", () => {
  const image = build("(LETREC MAIN\n(MAIN LAMBDA ()\n(ADD (ONE)\n2))\n(ONE LAMBDA ()\n1))", {
    language: "lisp",
  });
  const session = new Debugger(image);
  session.addBreakpoint({ kind: "function", name: "MAIN" });
  const lineAfter = (work) => {
    finish(work);
    return here(session).place.line;
  };
  expect([lineAfter(session.step("breakpoint")), lineAfter(session.step("line"))]).toEqual([3, 6]);
  expect(session.backtrace(finish(session.view())).map((frame) => frame.functionName)).toEqual([
    "MAIN",
    "(top level)",
  ]);
  expect([
    lineAfter(session.finish()),
    lineAfter(session.step("breakpoint", "backward")),
    lineAfter(session.next()),
  ]).toEqual([4, 3, 4]);
});

test("one can step back from a fault", () => {
  const session = new Debugger(build("LDC 1 CAR"));
  finish(session.step("breakpoint"));
  expect(session.report().error.message).toMatch(/CAR needs a pair/);
  finish(session.step("instruction", "backward"));
  expect([here(session).status, finish(session.view()).registers().s]).toEqual(["running", "(1 NIL)"]);
});

test("the path to the far end of a leak names the call that holds it, and can be followed", () => {
  const session = new Debugger(
    build(example("leak.lisp"), { file: "leak.lisp", optimize: true, args: ["9000"] }),
  );
  finish(session.goToCollection(3, "after"));
  const view = finish(session.view());
  const path = view.why(view.farthest());
  expect(path.holder).toMatch(/^the environment saved by the call at leak.lisp:6:16, in MAIN$/);
  expect(formatPath(path)).toMatch(/^D → cdr → car ×3 → cdr ×1,\d+ → /);
  let address = path.from;
  for (const { field, times } of path.legs)
    for (let step = 0; step < times; step++) address = view.settled.follow(address, field);
  expect(address).toBe(view.farthest());
});

test("a path starts from the register that holds its first cell, though that be the top of the stack", () => {
  const session = new Debugger(fibOf(3), { chip: "banff", collector: "baker", heap: 600 });
  const roots = new Set();
  for (let step = 0; step < 30; step++) {
    finish(session.step("instruction"));
    const view = finish(session.view());
    // The first three cells are NIL, T and F, which are roots of their own.
    const paths = Array.from({ length: 597 }, (_, at) => view.why(at + 3)).filter((path) => path?.from >= 3);
    expect(paths.filter(({ root, from }) => view.settled.register(root.toLowerCase()) !== from)).toEqual([]);
    for (const { root } of paths) roots.add(root);
  }
  expect([...roots]).toEqual(expect.arrayContaining(["T", "S"]));
});

test.each([
  [{ kind: "function", name: "FBI" }, "there is no function FBI", "did you mean FIB?"],
  [{ kind: "line", line: 99 }, "no code comes from line 99", ""],
  [{ kind: "cell", address: 16384 }, "there is no cell 16384: addresses go from 0 to 16,383", ""],
])("%j is refused", (breakpoint, message, notes) => {
  expect(refusal(() => new Debugger(fibOf(1)).addBreakpoint(breakpoint))).toMatchObject({ message, notes });
});
