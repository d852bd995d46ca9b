import { join } from "node:path";
import axe from "axe-core";
import puppeteer from "puppeteer-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { DIALECT_SETS } from "../../assembler/instructions/dialects.js";
import { TYPED_SET } from "../../assembler/instructions/typed.js";
import { CHIPS } from "../../rtl/chips.js";
import { clashesIn, closeBrowser, labTest, open } from "../support/browser.js";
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
    ["graph", /closure FIB/],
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

labTest("the tour goes back, and tells of no call or collection that a program lacks", async () => {
  const { page, shows, cycle } = await open(
    await startLab([join(scratch({ "a.lisp": "(+ 1 2)" }), "a.lisp")]),
  );
  const next = async (times) => {
    for (let stop = 0; stop < times; stop++) await page.click("#tour-next");
  };
  await page.click("#welcome-tour");
  expect(await page.isDisabled("#tour-back")).toBe(true);
  await next(1);
  await shows("#tour-text").toMatch(/over already/);
  await next(3);
  await shows("#tour-text").toMatch(/ends before memory fills up/);
  await page.click("#tour-back");
  await shows("#tour-text").toMatch(/wires that are lit/);
  await shows("#status").toMatch(/^Running/);
  expect([await page.innerText("#tour-count"), (await cycle()) > 0]).toEqual(["4 of 7", true]);
});

labTest("the first screen says what this is, and has one way to start", async () => {
  const { page, shows, frameAfter } = await open(await startLab());
  await shows("#welcome").toMatch(/simulated SECD chip/);
  await shows("#example option:checked").toBe("Fibonacci numbers (fib.lisp)");
  await shows("#machine-open").toMatch(/calgary · mark-sweep · 400 cells/);
  expect(await page.isVisible("#chip")).toBe(false);
  await frameAfter(() => page.click("#welcome-step"));
  await shows("#source .current-line").toContain("LETREC");
  expect(await page.isVisible("#welcome")).toBe(false);
});

labTest("each language has a reference at hand", async () => {
  const { page, shows, choose } = await open(await startLab());
  for (const [example, form] of [
    ["primes.lisp", /\(IF test a b\)\s+a if the test is T/],
    ["sort.lam", /case s of P -> a \| Q/],
    ["adder.lso", /\(cons a b\)\s+evaluates neither/],
    ["fib.secd", /DUM\s+adds an empty frame/],
  ]) {
    await choose("#example", example);
    await page.click("#reference-open");
    await shows("#reference").toMatch(form);
    await page.click("#reference button");
  }
});

labTest("a link keeps its layout, and a reload the one that the user has turned to", async () => {
  const first = await open(await startLab());
  await first.layout("collector");
  await first.page.click("#share");
  await expect.poll(() => first.page.url()).toContain("#1:");
  const { page, shows, layout } = await open(first.page.url());
  await shows("#layouts [aria-pressed=true]").toBe("Collector");
  await layout("compare");
  await page.reload();
  await shows("#counts").toMatch(/^0/);
  await shows("#layouts [aria-pressed=true]").toBe("Compare");
});

labTest("another machine makes no draft, and no two drafts read alike", async () => {
  const { type, choose, choices } = await open(await startLab());
  await choose("#collector", "copying");
  await choose("#heap", "900");
  await choose("#chip", "banff");
  expect(await choices()).toEqual([]);
  for (const example of ["primes.lisp", "fib.lisp", "trees.lisp"]) {
    await choose("#example", example);
    await type("'SAME");
  }
  expect(new Set(await choices()).size).toBe(3);
});

labTest("after Enter in the box of the cycle, the keys move the run", async () => {
  const { goTo, press, cycle } = await open(await startLab());
  await goTo(100);
  await press("c");
  expect(await cycle()).toBe(101);
});

labTest("the example with an endless list gives as many items as its argument says", async () => {
  const { page, shows, choose } = await open(await startLab());
  await choose("#example", "hamming.lso");
  await page.click("#run");
  await shows("#news.done").toMatch(/Finished/);
  await shows("#output").toMatch(/1 2 3 4 5 6 8 9 10 12 .* 72 75 80 \)/);
});

labTest("a comment in brackets is coloured over lines, and round others", async () => {
  const { page, choose, type } = await open(await startLab());
  await choose("#example", "factorial.lam");
  await type("{- a {- b -}\nlet -} 1 -- {-\n+ 2");
  const coloured = (token) => page.locator(`#source .token-${token}`).allTextContents();
  await expect.poll(() => coloured("comment")).toEqual(["{- a {- b -}", "let -}", "-- {-"]);
  expect(await coloured("literal")).toEqual(["1", "2"]);
});

labTest("a program that is too large for the heap is offered one that holds it", async () => {
  const { page, shows, choose, set, frameAfter } = await open(await startLab());
  await choose("#example", "compiler.lisp");
  await set("#heap", "64");
  await frameAfter(() => page.click("#remedies >> text=/Use .* cells/"));
  await page.click("#run");
  await shows("#status").toMatch(/Result/);
});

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
    await page.click("#machine-open");
    expect(await serious()).toEqual([]);
    await page.click("#reference-open");
    expect(await serious()).toEqual([]);
    await page.click("#reference button");
    await page.click("#tour-start");
    for (const key of "gmmmmm") await press(key);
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
  expect(await page.locator("main > .column > section:visible").count()).toBe(5);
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

const OWN_PANELS = ["heap", "datapath", "editor", "step", "charts", "totals"];

for (const [width, height] of [
  [390, 750],
  [820, 800],
  [1000, 700],
  [1366, 650],
])
  labTest(
    `at ${width} px nothing overlaps, the buttons stay, and each layout's own panel is in sight`,
    async () => {
      const { page, layout } = await open(await startLab(), undefined, { viewport: { width, height } });
      const controls = "body > header :is(input, select, button)";
      const places = () =>
        page.$$eval(controls, (all) => all.map((part) => JSON.stringify(part.getBoundingClientRect())));
      const before = await places();
      for (const [at, name] of LAYOUTS.entries()) {
        await layout(name);
        expect([name, await clashesIn(page, controls), await places()]).toEqual([name, [], before]);
        const [{ y }, main] = await Promise.all(
          [`#${OWN_PANELS[at]}-panel`, "main"].map((part) => page.locator(part).boundingBox()),
        );
        expect(y - main.y, name).toBeLessThan(20);
        for (const bar of await page.$$("main section > :is(header, .tools)"))
          expect(await bar.evaluate((row) => row.scrollWidth - row.clientWidth), name).toBe(0);
      }
    },
  );

labTest("on a phone, a step does not scroll the panels", async () => {
  const { page, frameAfter } = await open(await startLab(), undefined, {
    viewport: { width: 390, height: 750 },
  });
  await page.$eval("main", (main) => main.scrollTo(0, 700));
  for (let step = 0; step < 8; step++) await frameAfter(() => page.click("#step"));
  expect(await page.evaluate(() => [document.querySelector("main").scrollTop, scrollY])).toEqual([700, 0]);
});

labTest("on a phone, a step of the collector and the names of the totals are shown whole", async () => {
  const words = ["examples/fib.lisp", "20", "--heap", "600", "--chip", "banff"];
  const { page, shows, press, layout } = await open(await startLab(words), undefined, {
    viewport: { width: 320, height: 750 },
  });
  const clipped = (selector) =>
    page.$$eval(selector, (all) =>
      all
        .filter((part) => part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight)
        .map((part) => part.textContent),
    );
  await layout("collector");
  while ((await page.locator("#step-rows dt").count()) < 3) await press("m");
  expect(await clipped("#story, #story-rows")).toEqual([]);
  await layout("compare");
  await shows("#totals").toMatch(/finished/);
  await page.click("#pin");
  expect(await clipped("#totals td")).toEqual([]);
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
  const parts = CHIPS.flatMap(({ diagram, format }) => diagram.draw(format.registers).parts);
  expect(parts.filter(({ help }) => !help)).toEqual([]);
});
