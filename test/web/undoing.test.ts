import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { closeBrowser, labTest, open } from "../support/browser.js";
import { ROOT, scratch } from "../support/cli.js";
import { startLab } from "../support/lab.js";

afterAll(closeBrowser);

const FETCH = readFileSync(join(ROOT, "microcode/calgary/fetch.mc"), "utf8");

labTest("each key with Shift undoes its step", async () => {
  const { cycle, goTo, press } = await open(await startLab());
  const keys = [..."llolucigor"];
  const cycles = [];
  await goTo(1000);
  for (const key of keys) {
    cycles.push(await cycle());
    await press(key);
  }
  for (const key of keys.reverse()) {
    await press(`Shift+${key}`);
    expect([key, await cycle()]).toEqual([key, cycles.pop()]);
  }
});

labTest("a function of two parameters is one step and one call", async () => {
  const file = join(scratch({ "a.lam": "let add x y =\n  x + y in\nlet a = add 1 2 in\na" }), "a.lam");
  const { page, press, shows } = await open(await startLab([file]));
  for (const key of ["l", "l", "o"]) await press(key);
  await shows("#source .current-line").toBe("a");
  for (const key of ["Shift+o", "l"]) await press(key);
  expect(await page.locator("#calls li").first().innerText()).toMatch(/^add\s*line 2\s+y\s+2\s+x\s+1/);
});

labTest("Delete says what it did, and can be undone, after other work and a reload too", async () => {
  const { page, type, shows, choices, choose } = await open(await startLab());
  await type("'WORK");
  await page.fill("#name", "homework");
  await page.click("#forget");
  await shows("#status").toMatch(/“homework” is deleted/);
  await page.click("#undelete");
  await type("'MORE");
  expect(await choices()).toEqual([expect.stringMatching(/^homework/)]);

  await page.click("#forget");
  await choose("#example", "sort.lam");
  await page.reload();
  await shows("#counts").toMatch(/^0 instr/);
  expect(await choices()).toEqual([]);
  await page.click("#undelete");
  await choose("#example", { label: (await choices())[0] });
  await shows("#source .cm-content").toBe("'MORE");
  expect(await page.isVisible("#undelete")).toBe(false);
});

labTest("a draft that the browser will not keep stays in the menu, and leaving asks first", async () => {
  const { page, type, shows, choices, choose } = await open(await startLab());
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await type("'WORK");
  await shows("#status").toMatch(/will not keep your edits/);
  await choose("#example", "sort.lam");
  await choose("#example", { label: (await choices())[0] });
  await shows("#source .cm-content").toBe("'WORK");
  const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  expect(dialog.type()).toBe("beforeunload");
  await dialog.accept();
});

for (const button of ["#unedit", "#micro-revert"])
  labTest(`edited microcode is labelled, and ${button} leaves the edit in a draft`, async () => {
    const { page, type, shows, choices, choose, layout, frameAfter } = await open(await startLab());
    const label = () => expect.poll(() => page.locator("#microcode option:checked").textContent());
    await layout("microcode");
    await page.selectOption("#micro-file", "calgary/fetch.mc");
    await frameAfter(() => type(FETCH.replace("next:", "next: c -> mar\nnil nil? next\n"), "#micro-source"));
    await layout("program");
    await choose("#example", "factorial.lam");
    await page.reload();
    await label().toBe("calgary (edited)");
    await choose("#chip", "banff");
    await expect.poll(() => page.isVisible("#unedit")).toBe(false);
    await choose("#chip", "calgary");
    if (button === "#micro-revert") {
      await layout("microcode");
      await page.selectOption("#micro-file", "calgary/fetch.mc");
    }
    await frameAfter(() => page.click(button));
    await label().toBe("calgary");
    await frameAfter(() => page.click("#run"));
    await shows("#status").toMatch(/Result: 3628800$/);
    await choose("#example", { label: (await choices()).find((title) => /edited microcode/.test(title)) });
    await label().toBe("calgary (edited)");
  });

labTest("Copy link says so when the browser refuses the address, and still copies it", async () => {
  const { page, shows } = await open(await startLab(), undefined, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.evaluate(() => {
    history.replaceState = () => {
      throw new DOMException("too long", "SecurityError");
    };
  });
  await page.click("#share");
  await shows("#status").toMatch(/is copied, but this browser refuses it.*Save/);
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain("#1:");
});

labTest("Copy link makes no link that is too long to open", async () => {
  const { page, shows } = await open(await startLab());
  const buffer = Buffer.from(`'A\n${`; ${"x".repeat(98)}\n`.repeat(17_000)}`);
  await page.setInputFiles("#file", { name: "long.lisp", mimeType: "text/plain", buffer });
  await expect.poll(() => page.inputValue("#name")).toBe("long.lisp");
  await page.click("#share");
  await shows("#status").toMatch(/^No link is made: at [\d,]+ characters/);
  expect(page.url()).not.toContain("#");
});
