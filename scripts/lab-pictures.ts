/** The pictures of the lab in the README and the manual. */
import type { Page } from "playwright-core";
import { withLab } from "./open-lab.js";

interface Scene {
  readonly file: string;
  readonly layout: string;
  /** By the id of each field of the Machine menu. */
  readonly machine: Readonly<Record<string, string>>;
  /** They are pressed one after another. */
  readonly keys: string;
  /** What must be there before the picture is taken. */
  readonly shows: string;
}

// biome-ignore format: a table
const SCENES: readonly Scene[] = [
  { file: "lab-program.png", layout: "program", machine: {}, keys: "llllllll", shows: "#graph .new" },
  { file: "lab.png", layout: "collector", machine: { collector: "copying", heap: "600" }, keys: "mmmmmmmmm", shows: "#timeline .lane" },
  { file: "lab-hardware.png", layout: "hardware", machine: { chip: "banff" }, keys: "ii", shows: ".reading" },
];

/** Each frame writes the counts afresh. */
async function frameAfter(page: Page, action: () => Promise<unknown>): Promise<void> {
  await page.evaluate(() => document.getElementById("counts")?.replaceChildren());
  await action();
  await page.waitForSelector("#counts span");
}

async function draw(page: Page, { file, layout, machine, keys, shows }: Scene): Promise<void> {
  await page.click("#machine-open");
  for (const [id, value] of Object.entries(machine)) {
    const field = page.locator(`#${id}`);
    const isMenu = await field.evaluate(({ tagName }) => tagName === "SELECT");
    await frameAfter(page, () => (isMenu ? field.selectOption(value) : field.fill(value)));
  }
  await page.click(`#layout-${layout}`);
  await page.click("h1");
  for (const key of keys) await frameAfter(page, () => page.keyboard.press(key));
  await page.waitForSelector(shows);
  await page.screenshot({ path: `docs/${file}` });
}

export async function drawLabPictures(): Promise<void> {
  const hasRun = await withLab([], async (page) => {
    for (const scene of SCENES) await draw(page, scene);
  });
  if (!hasRun) console.warn("Chromium is not installed, so the lab's pictures are left as they are.");
}
