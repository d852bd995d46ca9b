import { join } from "node:path";
import axe from "axe-core";
import puppeteer from "puppeteer-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { DIALECT_SETS } from "../../assembler/instructions/dialects.js";
import { TYPED_SET } from "../../assembler/instructions/typed.js";
import { CHIPS } from "../../rtl/chips.js";
import { closeBrowser, labTest, open } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { startLab } from "../support/lab.js";
import { pathOf, testWith } from "../support/tools.js";

afterAll(closeBrowser);

const LAYOUTS = ["program", "hardware", "microcode", "collector", "history", "compare"];

/** With only what Playwright's pages and Puppeteer's have in common. */
async function takeTour(page) {
  const text = (id) => page.evaluate((name) => document.getElementById(name).textContent, id);
  const sees = (id) => expect.poll(() => text(id), { timeout: 20_000 });
  const sights = [
    ["status", /^Ready/],
    ["calls", /FIBline \d+N8/],
    ["registers", /E\(\(\d\)/],
    ["status", /^Running/],
    ["status", /^Collection 1: marking/],
    ["totals", /cycles53,234/],
    ["micro-source", /-> mar/],
  ];
  await sees("counts").toMatch(/^0 instructions/);
  await page.click("#tour-start");
  for (const [at, [id, sight]] of sights.entries()) {
    await sees("tour-count").toBe(`${at + 1} of ${sights.length}`);
    await sees(id).toMatch(sight);
    expect(await page.evaluate(() => document.querySelector("main .toured")?.checkVisibility())).toBe(true);
    await page.click("#tour-next");
  }
  expect(await page.evaluate(() => document.getElementById("tour").checkVisibility())).toBe(false);
}

labTest("the tour shows what it says", async () => takeTour((await open(await startLab())).page));

testWith(["firefox-esr"], "the tour passes in Firefox", async () => {
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath: pathOf("firefox-esr"),
    defaultViewport: { width: 1280, height: 720 },
  });
  onTestFinished(() => firefox.close());
  const page = await firefox.newPage();
  await page.goto(await startLab());
  await takeTour(page);
});

for (const colorScheme of ["light", "dark"])
  labTest(`axe finds nothing serious in any layout, ${colorScheme}`, async () => {
    const { page, shows, press, layout, type, choose } = await open(await startLab(), undefined, {
      colorScheme,
    });
    await page.evaluate(axe.source);
    const serious = async () => {
      const { violations } = await page.evaluate(() => window.axe.run());
      const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      return grave.flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
    };
    await page.click("#tour-start");
    await press("g");
    for (const name of LAYOUTS) {
      await layout(name);
      if (name === "microcode") await shows("#micro-source").toMatch(/->/);
      if (name === "history") await page.waitForSelector("#charts img + img");
      if (name === "compare") await page.click("#pin");
      expect((await serious()).join("\n"), name).toBe("");
    }
    await layout("program");
    await choose("#example", "adder.lso");
    expect(await serious()).toEqual([]);
    await type("(oops");
    await shows("#status").toMatch(/^Error/);
    expect(await serious()).toEqual([]);
  });

labTest("panels resize, by dragging and by keys, and maximise", async () => {
  const { page, shows } = await open(await startLab());
  const width = async (name) => (await page.locator(`#${name}-panel`).boundingBox()).width;
  expect(await page.locator("main section > header:visible").count()).toBe(4);
  const [before, rule] = [await width("source"), page.locator("main > .rule").first()];
  const { x, y } = await rule.boundingBox();
  await page.mouse.move(x + 3, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 103, y + 100);
  await page.mouse.up();
  expect(Math.abs((await width("source")) - before - 100)).toBeLessThan(5);
  await rule.press("ArrowLeft");
  const resized = await width("source");
  expect(resized).toBeLessThan(before + 80);
  await page.reload();
  await shows("#counts").toMatch(/^0/);
  expect(await width("source")).toBeCloseTo(resized, 0);
  await page.click("#calls-panel .maximise");
  expect([(await width("calls")) > 1250, await page.isVisible("#source-panel")]).toEqual([true, false]);
  await page.click("#calls-panel .maximise");
  expect(await width("source")).toBeCloseTo(resized, 0);
});

for (const width of [390, 820, 900])
  labTest(`at ${width} px nothing overlaps, the buttons stay, and a step does not scroll`, async () => {
    const { page, frameAfter, layout } = await open(await startLab(), undefined, {
      viewport: { width, height: 800 },
    });
    const clashes = () =>
      page.$$eval("body > header :is(input, select, button), .tools :is(input, select)", (all) => {
        const boxes = all
          .filter((control) => control.checkVisibility())
          .map((control) => [control.id, control.getBoundingClientRect()]);
        const meet = (one, other) =>
          one.left < other.right - 1 &&
          other.left < one.right - 1 &&
          one.top < other.bottom - 1 &&
          other.top < one.bottom - 1;
        return boxes
          .filter(
            ([id, box]) =>
              box.right > innerWidth || boxes.some(([name, other]) => name !== id && meet(box, other)),
          )
          .map(([id]) => id);
      });
    await page.click("#more");
    expect(await clashes()).toEqual([]);
    await page.click("#more");
    await layout("hardware");
    await page.$eval("main", (main) => main.scrollTo(0, 700));
    for (let step = 0; step < 8; step++) await frameAfter(() => page.click("#instruction"));
    expect(await page.evaluate(() => [document.querySelector("main").scrollTop, scrollY])).toEqual([700, 0]);
    expect((await page.locator("#instruction").boundingBox()).y).toBeGreaterThan(0);
  });

labTest("the browser's zoom enlarges the text", async () => {
  const url = await startLab();
  // Zooming makes the window fewer and larger pixels. The text must not take fewer of them.
  const sizeAt = async (zoom) => {
    const { page } = await open(url, undefined, {
      viewport: { width: 1920 / zoom, height: 1080 / zoom },
      deviceScaleFactor: zoom,
    });
    return page.$eval("#source .cm-content", (code) => getComputedStyle(code).fontSize);
  };
  expect(await sizeAt(1.5)).toBe(await sizeAt(1));
});

labTest("a register, an instruction and a figure each have a sentence of help", async () => {
  const { page, shows, layout } = await open(await startLab());
  for (const [selector, help] of [
    ["#registers dt:last-of-type", /^D, the dump/],
    ['#assembly [data-word="DUM"]', /^DUM adds an empty frame/],
    ["#counts span:last-child", /garbage collector has started/],
  ]) {
    await page.locator(selector).first().hover();
    await shows("#help").toMatch(help);
  }
  await layout("hardware");
  await page.hover('[data-unit="mar"]');
  await shows("#help").toMatch(/^MAR, the memory address register/);
});

labTest("an instruction's help is that of the program's dialect and microprogram", async () => {
  const own = '.include "calgary.mc"\n.instruction 128 SAME\n.rule s e c d -> s e c d\nsame: jump advance\n';
  const folder = scratch({ "own.mc": own, "a.secd": "LDC 2 LDC 1 SUB same" });
  const words = [join(folder, "a.secd"), "--microcode", join(folder, "own.mc")];
  const { page, shows, type, frameAfter } = await open(await startLab(words));
  await page.hover('#source [data-word="same"]');
  await shows("#help").toMatch(/^SAME .*s e c d -> s e c d/s);
  await page.hover('#source [data-word="SUB"]');
  await shows("#help").toContain("[b - a]");
  await frameAfter(() => type(".kogge\nLDC 2 LDC 1 SUB"));
  await page.hover('#source [data-word="SUB"]');
  await shows("#help").toContain("[a - b]");
});

test("no unit of a chip and no instruction lacks its sentence", () => {
  const specs = [CLASSIC_SET, TYPED_SET, ...Object.values(DIALECT_SETS)].flatMap((set) => set.specs);
  expect(specs.filter((spec) => !spec.sentence)).toEqual([]);
  expect(
    CHIPS.flatMap(({ diagram: { columns, help } }) => columns.flat().filter((unit) => !help[unit])),
  ).toEqual([]);
});
