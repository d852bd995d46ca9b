import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { pathOf, testWith } from "./tools.js";

let browser = null;

export async function closeBrowser() {
  await browser?.close();
  browser = null;
}

/** A page in a fresh profile, unless one is given. The test fails if it logs an error, or asks another host for anything. */
export async function open(url, profile = undefined, settings = {}) {
  browser ??= await chromium.launch({ executablePath: pathOf("chromium") });
  const context =
    profile ??
    (await browser.newContext({
      viewport: { width: 1280, height: 720 },
      reducedMotion: "reduce",
      ...settings,
    }));
  const [page, troubles] = [await context.newPage(), []];
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("pageerror", (error) => troubles.push(error.message));
  context.on(
    "request",
    (request) =>
      /^http/.test(request.url()) &&
      new URL(request.url()).host !== new URL(url).host &&
      troubles.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  const shows = (selector) =>
    expect.poll(() => page.locator(selector).first().innerText(), { timeout: 20_000 });
  const cycle = async () => Number((await page.inputValue("#cycle")).replaceAll(",", ""));
  /** Does something, and waits for the frame that follows. */
  const frameAfter = async (action) => {
    await page.evaluate(() => document.getElementById("counts").replaceChildren());
    await action();
    await page.waitForSelector("#counts span", { state: "attached" });
  };
  const type = async (text, editor = "#source") => {
    await page.focus(`${editor} .cm-content`);
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(text);
  };
  await page.waitForSelector("#counts span", { state: "attached" });
  const choices = () => page.locator("#drafts option").allInnerTexts();
  /** Fills a box or a menu, which may be behind the Machine button. */
  const set = async (field, value) => {
    const isBehind = (await page.locator(`#machine ${field}`).count()) > 0;
    if (isBehind) await page.click("#machine-open");
    const isMenu = await page.$eval(field, ({ tagName }) => tagName === "SELECT");
    await (isMenu ? page.selectOption(field, value) : page.fill(field, value));
    if (isBehind) await page.click("#machine-open");
  };
  return {
    page,
    context,
    choices,
    shows,
    cycle,
    type,
    frameAfter,
    set,
    layout: (name) => page.click(`#layout-${name}`),
    choose: (menu, value) => frameAfter(() => set(menu, value)),
    goTo: (target) =>
      frameAfter(() => page.fill("#cycle", String(target)).then(() => page.keyboard.press("Enter"))),
    /** The cells of the graph. */
    cells: () =>
      page.$$eval("#graph .cell", (all) =>
        all.map((cell) => ({
          id: Number(cell.dataset.id),
          address: Number(cell.dataset.address),
          caption: cell.querySelector(".caption").textContent,
          classes: [...cell.classList],
          place: cell.getAttribute("transform"),
        })),
      ),
    press: (key) => frameAfter(() => page.keyboard.press(key)),
  };
}

/** The texts of what overlaps another of its kind, or is not wholly inside the frame. */
export function clashesIn(page, selector, frame = "body") {
  return page.$$eval(
    selector,
    (all, frameSelector) => {
      const outer = document.querySelector(frameSelector).getBoundingClientRect();
      const shown = all.filter((part) => part.checkVisibility() && part.getBoundingClientRect().width > 0);
      const boxes = shown.map((part) => part.getBoundingClientRect());
      const overlap = (one, other, low, high) =>
        Math.min(one[high], other[high]) - Math.max(one[low], other[low]);
      const meet = (one, other) =>
        overlap(one, other, "left", "right") > 1 && overlap(one, other, "top", "bottom") > 2;
      const isOut = (box) =>
        overlap(box, outer, "left", "right") < box.width - 1 ||
        overlap(box, outer, "top", "bottom") < box.height - 2;
      return shown
        .filter(
          (_, at) => isOut(boxes[at]) || boxes.some((other, index) => index !== at && meet(boxes[at], other)),
        )
        .map((part) => part.id || part.textContent);
    },
    frame,
  );
}

export const labTest = (name, body) => testWith(["chromium"], name, body);
