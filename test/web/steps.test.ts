/** What the lab's pictures are made from, with no browser. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { build, CollectionLog, Debugger, finish } from "../../index.js";
import { CollectorStepper } from "../../inspect/debug/collector-steps.js";
import { storyOf } from "../../inspect/debug/step-story.js";
import { GraphMaker } from "../../inspect/heap/graph.js";
import { LiveSchematic } from "../../inspect/pictures/schematic.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { CHIPS } from "../../rtl/chips.js";
import { place } from "../../web/panels/graph/placement.js";

const imageOf = (file, ...args) => build(readFileSync(`examples/${file}`, "utf8"), { file, args });
const FIB = imageOf("fib.lisp", "9");
const MACHINES = [...CATALOGUES].flatMap(([chip, { collectors }]) =>
  collectors.filter((name) => name !== "none").map((collector) => ({ chip, collector, heap: 600 })),
);
const debuggerOn = (machine, image = FIB) => new Debugger(image, { ...machine, instruments: ["serials"] });

/** Up to the first step of that kind. */
function stepsOf(run, last = "ended") {
  const stepper = new CollectorStepper(run);
  const steps = [];
  for (let step = finish(stepper.forward()); step; step = finish(stepper.forward())) {
    const { kind } = step.acts[0].deed;
    steps.push({ ...step, story: { kind, ...storyOf(finish(run.view()), step) } });
    if (kind === last) break;
  }
  return steps;
}

test.each(MACHINES)("the steps of %j move what its log says, and each can be gone back to", (machine) => {
  const run = debuggerOn(machine, imageOf("ballast.lisp", "10", "11"));
  const steps = stepsOf(run);
  const logged = [];
  new CollectionLog(imageOf("ballast.lisp", "10", "11"), {
    ...machine,
    onCollection: (one) => logged.push(one),
  }).run();
  const kinds = steps.map(({ story }) => story.kind);
  expect([kinds.includes("started"), kinds.at(-1)]).toEqual([true, "ended"]);
  expect(kinds.filter((kind) => kind === "moved").length).toBe(logged[0].moved ?? 0);
  expect(steps.filter(({ story }) => /undefined|NaN/.test(story.headline + story.detail))).toEqual([]);

  const stepper = new CollectorStepper(run);
  for (const at of [1, 2, 5, steps.length >> 1, steps.length - 1]) {
    finish(run.goTo(steps[at].cycle));
    expect(finish(stepper.backward())?.acts).toEqual(steps[at - 1].acts);
    expect(run.cycle).toBe(steps[at - 1].cycle);
  }
});

test("a sweep's steps free each cell of garbage once, and each mark has a true reason", () => {
  const run = debuggerOn({ heap: 400 });
  finish(run.step("collection"));
  const view = finish(run.view());
  const addresses = Array.from({ length: 400 }, (_, address) => address);
  const [live, garbage] = ["live", "garbage"].map((use) => addresses.filter((at) => view.useOf(at) === use));
  const words = addresses.map((address) => view.cell(address).meaning);
  const stories = stepsOf(run).map(({ story }) => story);
  const cellsOf = (wanted) =>
    stories.flatMap(({ kind, focus }) => (kind === wanted ? focus[0] : [])).sort((a, b) => a - b);
  expect([cellsOf("marked"), cellsOf("unmarked"), cellsOf("freed")]).toEqual([live, live, garbage]);
  const reasons = stories.flatMap(({ headline }) => [
    ...headline.matchAll(/^Cell (\d+).*the (c[ad]r) of cell (\d+)/g),
  ]);
  const wrong = reasons.filter(
    ([, cell, field, holder]) => words[holder].split(" ")[field === "car" ? 1 : 3] !== cell,
  );
  expect([reasons.length > live.length - 10, wrong]).toEqual([true, []]);
});

test("a step of the collector stops at a breakpoint that comes first", () => {
  const run = debuggerOn({ heap: 400 });
  const number = run.addBreakpoint({ kind: "line", line: 9 });
  expect(finish(new CollectorStepper(run).forward())).toBeUndefined();
  expect([run.position(finish(run.view())).breakpoints, [...run.breakpoints.keys()]]).toEqual([
    [number],
    [number],
  ]);
});

test.each([
  ["fib.lisp", "8"],
  ["rings.lisp", "20"],
  ["sort.lam", "[3, 1, 4, 1, 5]"],
])("in %s no two cells share a slot, and nine steps in ten move none", (file, argument) => {
  const run = debuggerOn({ heap: 2000 }, imageOf(file, argument));
  const graphs = new GraphMaker();
  let [before, upsets] = [undefined, 0];
  for (let step = 0; step < 150; step++) {
    finish(run.step("instruction"));
    const graph = graphs.graphOf(finish(run.view()), { limit: 24, showsEveryCell: false, focus: [] });
    const now = place(graph, { columns: 6, rows: 8 }, before);
    const slots = new Map(Array.from(now.slots, ([id, slot]) => [id, JSON.stringify(slot)]));
    expect(new Set(slots.values()).size).toBe(slots.size);
    expect(graph.cells.filter(({ id, change }) => change !== "dropped" && !slots.has(id))).toEqual([]);
    if (
      [...(before?.slots ?? [])].some(([id, slot]) => slots.has(id) && slots.get(id) !== JSON.stringify(slot))
    )
      upsets++;
    before = now;
  }
  expect(upsets).toBeLessThanOrEqual(15);
});

test.each(MACHINES)("the schematic of %j has a lit wire to each register that changes", (machine) => {
  const run = debuggerOn(machine);
  finish(run.step("collection"));
  finish(run.goTo(run.cycle - 150));
  const live = new LiveSchematic(finish(run.view()).now, []);
  const ids = live.schematic.parts.map(({ id }) => id);
  const look = () => {
    const view = finish(run.view());
    return { ...live.activityIn(view.now), registers: run.position(view).registers };
  };
  for (let clock = 0, before = look(); clock < 400; clock++) {
    finish(run.step("clock"));
    const after = look();
    const changed = Object.keys(after.registers).filter(
      (name) => after.registers[name] !== before.registers[name],
    );
    const reached = before.flows.map(({ to }) => to);
    expect(changed.filter((name) => !reached.includes(name) || !ids.includes(name))).toEqual([]);
    expect(before.flows.flatMap(({ path }) => path.flat()).filter((number) => !(number >= 0))).toEqual([]);
    before = after;
  }
});

test.each(CHIPS)("with every register that $name can have, no two parts overlap", ({ diagram, format }) => {
  const { parts, size } = diagram.draw(format.registers);
  const boxes = parts.filter(({ shape }) => shape !== "port");
  const meet = ([x, y, width, height], [left, top, across, down]) =>
    x < left + across && left < x + width && y < top + down && top < y + height;
  const isOut = ([x, y, width, height]) => x < 0 || y < 0 || x + width > size[0] || y + height > size[1];
  expect(
    boxes.filter((one) => isOut(one.box) || boxes.some((other) => other !== one && meet(one.box, other.box))),
  ).toEqual([]);
});

test.each([
  ["counting", /^Nothing points to it.*freed in turn/],
  ["mark-sweep", /^No root reaches it/],
])("%s frees a cell for its own reason", (collector, reason) => {
  const steps = stepsOf(debuggerOn({ collector, heap: 600 }), "freed");
  expect(steps.at(-1).story.detail).toMatch(reason);
});

test("a collector that counts does not say of a ring that nothing points to it", () => {
  const run = debuggerOn({ collector: "counting", heap: 2000 }, imageOf("rings.lisp", "200"));
  run.addBreakpoint({ kind: "row", address: run.microprogram.rows.findLastIndex((row) => row.collects) });
  finish(run.step("breakpoint"));
  run.deleteBreakpoint(1);
  expect(stepsOf(run, "freed").at(-1).story.detail).toMatch(/^No root reaches/);
});
