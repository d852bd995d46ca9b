import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { grouped } from "../../base/wording.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { closeBrowser, labTest, open } from "../support/browser.js";
import { ROOT, scratch, secd } from "../support/cli.js";
import { startLab } from "../support/lab.js";

afterAll(closeBrowser);

const reportOf = (...words) => JSON.parse(secd(["run", ...words, "--json"]).stdout);
const fib = (...flags) => reportOf("examples/fib.lisp", "8", "--heap", "400", ...flags);
const FETCH = readFileSync(join(ROOT, "microcode/calgary/fetch.mc"), "utf8");

async function editing(file) {
  const lab = await open(await startLab());
  await lab.layout("microcode");
  await lab.page.selectOption("#micro-file", file);
  return { ...lab, edit: (text) => lab.type(text, "#micro-source") };
}

labTest("each chip has its own diagram and its own collectors", async () => {
  const { page, shows, press, choose, layout } = await open(await startLab());
  await layout("hardware");
  await choose("#collector", "incremental");
  expect(await page.locator("#datapath").textContent()).toMatch(/bus.*GREY/);
  await choose("#chip", "banff");
  expect(await page.locator("#collector option").allTextContents()).toEqual([
    "its own",
    ...CATALOGUES.get("banff").collectors,
  ]);
  await press("i");
  expect(await page.locator("#datapath").textContent()).toMatch(/fetch unit.*divider/);
  expect(await page.locator("#datapath .to").count()).toBeGreaterThan(0);
  await press("r");
  await shows("#status").toBe(`Finished in ${grouped(fib("--chip", "banff").cycles)} cycles. Result: 21`);
});

labTest(
  "edited microcode runs, shows its errors in place, travels in the link, and can be reverted",
  async () => {
    const { page, shows, frameAfter, edit } = await editing("calgary/fetch.mc");
    await edit(FETCH.replace("car   -> mar", "car   -> marr"));
    await shows("#status").toMatch(/^Error.* calgary\/fetch.mc, line 4, column 26/);
    await shows("#micro-source .cm-lintRange-error").toBe("marr");
    await frameAfter(() => edit(FETCH.replace("next:", "next: nop\n")));
    await page.click("#share");
    await expect.poll(() => page.url()).toContain("#1:");

    const [linked, { cycles, instructions }] = [await open(page.url()), fib()];
    await linked.press("r");
    await linked.shows("#status").toBe(`Finished in ${grouped(cycles + instructions)} cycles. Result: 21`);
    await frameAfter(() => page.click("#micro-revert"));
    await frameAfter(() => page.click("#run"));
    await shows("#status").toBe(`Finished in ${grouped(cycles)} cycles. Result: 21`);
  },
);

labTest("the editor follows the run to a breakpoint in the collector", async () => {
  const { page, shows, frameAfter } = await editing("calgary/sweep.mc");
  await frameAfter(() =>
    page.locator("#micro-source .cm-lineNumbers").getByText("16", { exact: true }).click(),
  );
  await page.selectOption("#micro-file", "calgary/fetch.mc");
  await frameAfter(() => page.click("#run"));
  await shows("#micro-source .current-line").toMatch(/^sweep-live:/);
  await shows("#status").toMatch(/^Collection 1: sweeping/);
});

labTest("the check passes good microcode, and finds a broken collector", async () => {
  const { page, shows, frameAfter, edit } = await editing("calgary/sweep.mc");
  await page.click("#check");
  await expect
    .poll(() => page.innerText("#verdicts"), { timeout: 90_000 })
    .toMatch(/^Tested.*LDC\s+2\s+20\s+tested/s);
  const sweep = readFileSync(join(ROOT, "microcode/calgary/collectors/parts/sweep.mc"), "utf8");
  await frameAfter(() => edit(sweep.replace("clear-mark -> mem", "")));
  await shows("#verdicts").not.toMatch(/Tested/);
  await page.click("#check");
  await expect.poll(() => page.innerText("#verdicts"), { timeout: 90_000 }).toMatch(/^Failed.*is wrong/s);
  expect(await page.innerText("#verdicts")).not.toContain("--");
});

labTest("an endless loop in microcode can be stopped, and so can its check", async () => {
  const { page, shows, cycle, frameAfter, edit } = await editing("calgary/fetch.mc");
  await frameAfter(() => edit(FETCH.replace("next:", "next: c -> mar\nnil nil? next\n")));
  await page.click("#check");
  await page.click("#run");
  await shows("#status").toMatch(/^Running: cycle/);
  await frameAfter(() => page.keyboard.press("Escape"));
  const stopped = await cycle();
  await frameAfter(() => page.click("#step"));
  expect(await cycle()).toBe(stopped + 1);
  if ((await page.innerText("#check")) === "Stop checking") await page.click("#check");
  await shows("#check").toBe("Check the microcode");
});

labTest("a pinned run has a name, survives a reload, and is shown beside the next", async () => {
  const { page, shows, choose, layout } = await open(await startLab());
  await layout("compare");
  await page.click("#pin");
  expect(await page.inputValue("#pin-name")).toBe("fib.lisp, calgary, mark-sweep, 400 cells");
  await page.fill("#pin-name", "as found");
  await page.reload();
  await expect.poll(() => page.textContent("#timeline"), { timeout: 20_000 }).toContain("pinned: as found");
  await choose("#collector", "copying");
  const [now, pinned] = [fib("--collector", "copying"), fib()];
  await shows("#totals").toContain(
    `cycles\t${grouped(now.cycles)}\t${grouped(pinned.cycles)}\t${(now.cycles / pinned.cycles).toFixed(2)}`,
  );
  await shows("#profile").toMatch(/\nLDC\t[\d,]+\t4,000\t\d\.\d\d/);
  const lanes = await page.$$eval("#timeline .lane", (all) =>
    all.map((lane) => [lane.querySelectorAll(".pause").length, lane.querySelector(".used").getBBox().width]),
  );
  expect(lanes.map(([pauses]) => pauses)).toEqual([now.collections, pinned.collections]);
  expect(lanes[0][1] / lanes[1][1]).toBeCloseTo(now.cycles / pinned.cycles, 2);
  await page.click("#unpin");
  expect(await page.locator("#timeline .lane").count()).toBe(1);
});

labTest("the calls have their variables, and steps go by line, over and out, both ways", async () => {
  const { page, shows, press, goTo } = await open(await startLab());
  const calls = () =>
    page.$$eval("#calls li", (all) =>
      all.map(
        (call) =>
          `${call.querySelector("small").textContent}: ${call.querySelector("dd")?.textContent ?? ""}`,
      ),
    );
  await press("u");
  await shows("#status").toBe("There is no call to finish.");
  await goTo(400);
  await press("l");
  expect(await calls()).toEqual(["line 8: 8", "line 4: "]);
  await press("o");
  expect(await calls()).toEqual(["line 9: 8", "line 4: "]);
  await press("Shift+o");
  expect(await calls()).toEqual(["line 8: 8", "line 4: "]);
  await press("l");
  expect(await calls()).toEqual(["line 6: 7", "line 8: 8", "line 4: "]);
  await press("u");
  expect(await calls()).toEqual(["line 9: 8", "line 4: "]);
  await press("Shift+l");
  expect((await calls())[1]).toBe("line 8: 8");
  await press("Shift+u");
  await shows("#status").toBe("About to run AP, in FIB.");
  expect(await calls()).toEqual(["line 8: 8", "line 4: "]);
});

labTest("an Oxford program has a console, which echoes its input, and goes back too", async () => {
  const { page, shows, press, choose, frameAfter } = await open(
    await startLab(["examples/lazy-sum.lso", "3"]),
  );
  await press("r");
  expect((await page.locator("#output span").allTextContents()).join("").trim()).toBe(
    reportOf("examples/lazy-sum.lso", "3").output.trim(),
  );
  await choose("#example", "adder.lso");
  await press("r");
  await shows("#status").toMatch(/has read all its input/);
  await page.fill("#input", "5 end");
  await page.keyboard.press("Enter");
  await shows("#output").toMatch(
    /^number\? 3\ntotal 3 \nnumber\? 4\ntotal 7 \nnumber\? 5\ntotal 12 \nnumber\? end\nbye/,
  );
  expect(await page.locator("#output kbd").allTextContents()).toEqual(["3\n", "4\n", "5\n", "end\n"]);
  await frameAfter(() => page.click("#reset"));
  await shows("#output").toBe("");
});

labTest("the heap's history and lifetimes are charts", async () => {
  const { page, layout } = await open(await startLab(["examples/leak.lisp", "200", "--heap", "1500"]));
  await layout("history");
  const pictures = () =>
    page.$$eval("#charts img", (all) =>
      all.map((image) => image.naturalWidth && decodeURIComponent(image.src)),
    );
  await expect
    .poll(pictures, { timeout: 20_000 })
    .toEqual([
      expect.stringMatching(/live cells.*<polygon/s),
      expect.stringMatching(/how long cells live.*<polyline/s),
    ]);
});

labTest("charts that cannot be made say why, and a run's label has -O only if that counts", async () => {
  const read = (file) => readFileSync(join(ROOT, "microcode/calgary", file), "utf8");
  const undeclared = read("collectors/none.mc").replace(/\.(collector|free|allocates)\b.*/g, "");
  const folder = scratch({ "m.mc": read("calgary.mc").replace('.include "mark-sweep.mc"', undeclared) });
  const { page, shows, layout } = await open(
    await startLab(["examples/increment.secd", "41", "-O", "--microcode", join(folder, "m.mc")]),
  );
  await layout("history");
  await shows("#charts").toMatch(/^Error: .* does not declare where it allocates/);
  await shows("#charts-note").toBe("");
  await layout("compare");
  await page.click("#pin");
  expect(await page.inputValue("#pin-name")).toMatch(/cells$/);
});

labTest("after an error the old run is dimmed, and the menu names no example", async () => {
  const { page, shows, type, frameAfter } = await open(await startLab());
  const opacity = () => page.$eval("#calls", (calls) => Number(getComputedStyle(calls).opacity));
  await type("(LAMBDA (N)");
  await shows("#status").toMatch(/never closed/);
  expect(await opacity()).toBeLessThan(0.5);
  expect(await page.locator("#example option:checked").innerText()).toMatch(/^\(LAMBDA \(N\)/);
  await frameAfter(() => type("(LAMBDA (N) N)"));
  expect(await opacity()).toBe(1);
});

labTest("an argument that is left over does no harm, and errors speak of the page", async () => {
  const { page, shows, type, frameAfter, choose } = await open(await startLab());
  for (const [language, text] of [
    ["lisp", "(+ 1 2)"],
    ["lam", "1 + 2"],
  ]) {
    await page.selectOption("#language", language);
    await frameAfter(() => type(text));
    await shows("#status").toBe("Warning: the program is not a function, so the arguments (8) are not used");
    await frameAfter(() => page.click("#run"));
    await shows("#status").toMatch(/Result: 3$/);
  }
  await choose("#example", "fib.lisp");
  await choose("#heap", "110");
  await page.click("#run");
  await shows("#status").toMatch(/out of memory.*Heap, in the Machine menu, gives more/s);
});

labTest("a remedy is a button, and never a flag", async () => {
  const { page, shows, type, frameAfter, choose } = await open(await startLab());
  const press = (label) => frameAfter(() => page.click(`#remedies >> text=${label}`));
  await choose("#heap", "110");
  await page.click("#run");
  await press("Use 440 cells");
  await page.click("#run");
  await shows("#status").toMatch(/Result: 21$/);
  await type("let count = 134217727 in \\n. conut + n");
  await page.click("#remedies >> text=Read it as the lambda language");
  await press("Write count");
  await page.click("#run");
  await shows("#status").toMatch(/overflow/);
  await shows("#status").not.toMatch(/wrap/);
});

labTest("play leaves the box of the cycle alone while one types", async () => {
  const { page, shows, cycle } = await open(await startLab());
  await page.click("#play");
  await shows("#counts").not.toMatch(/^0 instr/);
  await page.focus("#cycle");
  await page.keyboard.press("Control+a");
  await page.keyboard.type("4321", { delay: 150 });
  expect(await page.inputValue("#cycle")).toBe("4321");
  await page.keyboard.press("Enter");
  await expect.poll(() => page.inputValue("#cycle")).toBe("4,321");
  expect([await cycle(), await page.getAttribute("#play", "aria-pressed")]).toEqual([4321, "false"]);
});

labTest("the chart keeps up with an endless loop, and with the program after it", async () => {
  const { page, shows, type, goTo, layout, frameAfter } = await open(await startLab());
  await layout("history");
  await page.check("#optimize");
  await frameAfter(() => type("(LETREC LOOP (LOOP LAMBDA (N) (LOOP N)))"));
  await shows("#survey").toMatch(/^over the first [\d,]+ cycles/);
  await goTo(210_000_000);
  await expect
    .poll(() => page.innerText("#survey"), { timeout: 90_000 })
    .toMatch(/^over the first 262,500,000/);
  await page.click("#run");
  await type("(LAMBDA (N) N)");
  await shows("#survey").toMatch(/^over \d+ cycles/);
});
