import { afterAll, expect } from "vitest";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { clashesIn, closeBrowser, labTest, open } from "../support/browser.js";
import { startLab } from "../support/lab.js";

afterAll(closeBrowser);

const LAPTOP = { viewport: { width: 1366, height: 650 } };
const fibOn = async (chip, collector, heap = "600") =>
  open(
    await startLab(["examples/fib.lisp", "9", "--heap", heap, "--chip", chip, "--collector", collector]),
    undefined,
    LAPTOP,
  );
const having = (cells, name) => cells.filter(({ classes }) => classes.includes(name));

labTest(
  "the graph names variables and closures, shares by arrows, and keeps its cells in their places",
  async () => {
    const { page, press, cells } = await open(await startLab(), undefined, LAPTOP);
    for (const key of "llllll") await press(key);
    const before = await cells();
    expect(before.map(({ caption }) => caption)).toEqual(
      expect.arrayContaining(["N", "FIB", "closure FIB", "saved E"]),
    );
    expect(await page.$$eval("#graph [data-root]", (all) => all.map(({ dataset }) => dataset.root))).toEqual([
      ..."SECD",
    ]);
    expect(await page.textContent("#graph")).not.toContain("@");

    await press("i");
    const after = await cells();
    const [made, ...others] = having(after, "new");
    expect([others, before.some(({ id }) => id === made.id)]).toEqual([[], false]);
    const placesIn = (all) => before.map(({ id }) => all.find((cell) => cell.id === id)?.place);
    expect(placesIn(after)).toEqual(placesIn(before));
    for (const key of "ii") await press(key);
    expect(having(await cells(), "dropped").map(({ classes }) => classes)).toEqual([
      expect.arrayContaining(["garbage"]),
    ]);
    expect(await clashesIn(page, "#graph :is(.cell > .body, .root rect)", "#graph")).toEqual([]);
  },
);

labTest("marking and sweeping go a cell at a time, with a sentence and a row, and back", async () => {
  const { page, shows, press, layout, cells, frameAfter, cycle } = await fibOn(
    "calgary",
    "mark-sweep",
    "400",
  );
  await layout("collector");
  await frameAfter(() => page.click("#step"));
  await shows("#step-headline").toBe("A collection starts, with no cell free.");
  expect(having(await cells(), "black")).toEqual([]);
  for (const key of "mmmmmmm") await press(key);
  const [headline, at] = [await page.innerText("#step-headline"), await cycle()];
  const [focus] = having(await cells(), "focus");
  expect(headline).toMatch(
    new RegExp(`^Cell ${focus.address}.* is marked, because the c[ad]r of cell \\d+ points`),
  );
  await shows("#step-rows").toMatch(/buf2\s→\smem/);
  for (const look of ["white", "reversed", "black", "garbage"])
    expect(having(await cells(), look), look).not.toEqual([]);
  expect(await page.locator("#graph .arrows.back").count()).toBe(1);
  await press("m");
  await frameAfter(() => page.click("#back"));
  expect([await page.innerText("#step-headline"), await cycle()]).toEqual([headline, at]);

  await frameAfter(() => page.click("#next-phase"));
  await shows("#status").toMatch(/sweeping/);
  while (!/is freed/.test(await page.innerText("#step-headline"))) await press("m");
  await shows("#census").toMatch(/ 1 free$/);
  expect(having(await cells(), "focus")[0].classes).toContain("free");
  // The chart falls over the whole of a sweep, and not at its end.
  const corners = (await page.getAttribute("#timeline .edge", "points"))
    .split(" ")
    .map((point) => point.split(",").map(Number));
  const top = corners.findIndex(([, y], index) => corners[index + 1][1] > y && index > 0);
  expect(corners[top + 1][0] - corners[top][0]).toBeGreaterThan(5);
});

for (const chip of CATALOGUES.keys())
  labTest(
    `on ${chip} a copy keeps its place in the graph, and a chosen cell is followed on the map`,
    async () => {
      const { page, shows, cycle, press, goTo, layout, cells } = await fibOn(chip, "copying");
      await layout("collector");
      await press("m");
      const began = await cycle();
      const { id, address, place } = (await cells()).find(({ caption }) => caption === "N");
      await page.click(`#graph [data-id="${id}"]`);
      await shows("#cell").toMatch(new RegExp(`^${address}: .*\\(live\\)\n[A-Z]\\d? → `));
      expect(await page.textContent("#map .note.path")).toMatch(/^root /);
      expect(await page.locator("#map .arrows.lit").count()).toBeGreaterThan(0);

      while (!(await page.innerText("#step-headline")).startsWith(`Cell ${address} `)) await press("m");
      await shows("#step-headline").toMatch(/\(N\) is copied to \d+, because/);
      await shows("#step-detail").toMatch(/forwarding pointer/);
      await shows("#cell").toContain(`moved here from ${address}`);
      const copy = (await cells()).find((cell) => cell.id === id);
      expect([copy.place, copy.address === address]).toEqual([place, false]);
      expect(await page.textContent(`#graph [data-id="${id}"] .forwarded`)).toBe(
        `${address}→${copy.address}`,
      );
      const notes = await page.locator("#map .note").allTextContents();
      expect(notes).toEqual(
        expect.arrayContaining(["in-use", "reserve", expect.stringMatching(/^SCAN \d+/)]),
      );
      await shows("#legend").toMatch(/mailbox.*moved away/s);
      await press("i");
      await shows("#cell").toMatch(new RegExp(`^${copy.address}: .*\\(live\\)`));
      await goTo(began);
      await shows("#cell").toMatch(new RegExp(`^${address}: `));
    },
  );

for (const [chip, { collectors }] of CATALOGUES)
  labTest(`on ${chip}, under every collector, no label runs into another or is cut off`, async () => {
    const { page, press, layout, choose } = await fibOn(chip, "copying");
    for (const collector of collectors) {
      await choose("#collector", collector);
      await layout("collector");
      for (const key of "mmmm") {
        await press(key);
        expect([collector, await clashesIn(page, "#map text", "#map")]).toEqual([collector, []]);
        expect([collector, await clashesIn(page, "#graph text", "#graph")]).toEqual([collector, []]);
      }
      await layout("hardware");
      await press("c");
      expect([collector, await clashesIn(page, "#datapath :is(.label, .value)", "#datapath")]).toEqual([
        collector,
        [],
      ]);
      expect(await page.$eval("#listing", (pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
    }
  });

labTest("under a read barrier, copies stay grey and forwarded while the program runs", async () => {
  const { page, shows, press, layout, cells } = await fibOn("banff", "baker");
  await layout("collector");
  while (!/read barrier stopped it/.test(await page.innerText("#step-detail"))) await press("m");
  await shows("#step-detail").toMatch(/leaves “from-space” for “to-space”/);
  await press("i");
  await shows("#step-headline").toMatch(/^The program is running/);
  for (const look of ["white", "grey", "black"]) expect(having(await cells(), look), look).not.toEqual([]);
  expect(await page.locator("#graph .forwarded").count()).toBeGreaterThan(1);
  await shows("#legend").toMatch(/moved away/);
});

labTest("the map zooms in to single cells of a large heap, and pans", async () => {
  const { page, shows, layout } = await fibOn("calgary", "mark-sweep", "64k");
  const firstAddress = () => expect.poll(() => page.locator("#map .address").first().textContent());
  await layout("collector");
  await shows("#census").toMatch(/4 to a square/);
  for (let zoom = 0; zoom < 4; zoom++) await page.click("#zoom-in");
  await shows("#census").toMatch(/free$/);
  await expect.poll(() => page.getAttribute("#pan", "max")).toBe(String(65_536 - 256));
  await page.press("#pan", "End");
  await firstAddress().toBe("65280");
  await page.click("#map canvas", { position: { x: 3, y: 3 } });
  await shows("#cell").toMatch(/^65280: /);
});

labTest("the schematic lights the wires of the coming clock, with their values", async () => {
  const { page, press, layout, choose } = await open(await startLab());
  const lit = () => page.$$eval("#datapath .flow", (all) => all.map(({ dataset }) => dataset.flow));
  const until = async (row) => {
    while (!row.test((await page.textContent("#row")).replaceAll("\u00a0", " "))) await press("c");
  };
  await layout("hardware");
  await press("i");
  await until(/^cons → mem/);
  expect(await lit()).toEqual(
    expect.arrayContaining(["x1 cons", "x2 cons", "cons mem", "mar mem", "stack choice"]),
  );
  const [x1, x2] = await Promise.all(
    ["x1", "x2"].map((name) => page.textContent(`[data-unit=${name}] .value`)),
  );
  expect(await page.locator(".reading").allTextContents()).toEqual([`pair ${x1} . ${x2}`]);

  await choose("#chip", "banff");
  await until(/car → t, t → x/);
  expect(await lit()).toEqual(expect.arrayContaining(["car t", "t x", "cdr address", "cdr c"]));
});
