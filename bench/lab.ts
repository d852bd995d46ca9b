/** Frames a second while the lab plays, in Chromium. */
import type { Page } from "playwright-core";
import { withLab } from "../scripts/open-lab.js";
import { inProject } from "./benchmarks.js";
import { show } from "./measure.js";

const SECONDS = 3;
const MACHINES = [
  ["calgary", "mark-sweep"],
  ["calgary", "copying"],
  ["banff", "copying"],
] as const;
const LAYOUTS = ["program", "hardware", "collector"] as const;

/** It counts the browser's frames in which the lab has something new to show. */
async function framesPerSecond(page: Page): Promise<number> {
  await page.click("#play");
  const frames = await page.evaluate(async (seconds) => {
    const box = document.getElementById("cycle") as HTMLInputElement;
    const seen = new Set<string>();
    for (const end = performance.now() + 1000 * seconds; performance.now() < end; seen.add(box.value))
      await new Promise(requestAnimationFrame);
    return seen.size;
  }, SECONDS);
  await page.click("#stop");
  return frames / SECONDS;
}

export async function benchLab(): Promise<void> {
  const hasRun = await withLab([inProject("examples/fib.lisp"), "22"], async (page) => {
    const rows: string[][] = [];
    for (const [chip, collector] of MACHINES) {
      await page.click("#machine-open");
      await page.selectOption("#chip", chip);
      await page.selectOption("#collector", collector);
      await page.click("#machine-open");
      await page.selectOption("#speed", "200k clocks/s");
      const row = [`${chip}, ${collector}`];
      for (const layout of LAYOUTS) {
        await page.click(`#layout-${layout}`);
        await page.click("#reset");
        await page.waitForTimeout(1500);
        row.push((await framesPerSecond(page)).toFixed(0));
      }
      rows.push(row);
    }
    show("Frames a second at 200,000 clocks a second, in 16,384 cells", [["machine", ...LAYOUTS], ...rows]);
  });
  if (!hasRun) console.log("Chromium is not installed, so the lab is left out.\n");
}
