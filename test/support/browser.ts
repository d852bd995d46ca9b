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
    profile ?? (await browser.newContext({ viewport: { width: 1280, height: 720 }, ...settings }));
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
  const choices = () => page.locator("#example optgroup option").allInnerTexts();
  return {
    page,
    context,
    choices,
    shows,
    cycle,
    type,
    frameAfter,
    layout: (name) => page.click(`#layout-${name}`),
    choose: (menu, value) => frameAfter(() => page.selectOption(menu, value)),
    goTo: (target) =>
      frameAfter(() => page.fill("#cycle", String(target)).then(() => page.keyboard.press("Enter"))).then(
        () => page.focus("#stop"),
      ),
    press: (key) => frameAfter(() => page.keyboard.press(key)),
  };
}

export const labTest = (name, body) => testWith(["chromium"], name, body);
