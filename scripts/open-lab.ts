/** The built lab in a headless Chromium, for the manual's pictures and for the bench. It is run from the project's folder. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";

const VIEWPORT = { width: 1366, height: 700 };

/** `words` are those of `secd lab`. Returns false, and does nothing, if there is no Chromium. */
export async function withLab(
  words: readonly string[],
  use: (page: Page) => Promise<void>,
): Promise<boolean> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium || true"], {
    encoding: "utf8",
  }).trim();
  if (!executablePath) return false;
  const folder = mkdtempSync(join(tmpdir(), "secd-lab-"));
  const browser = await chromium.launch({ executablePath });
  try {
    execFileSync(process.execPath, ["dist/bin/secd.js", "lab", ...words, "-o", join(folder, "site")]);
    const page = await browser.newPage({ viewport: VIEWPORT, reducedMotion: "reduce" });
    await page.goto(pathToFileURL(join(folder, "site/index.html")).href);
    await page.waitForSelector("#counts span");
    await use(page);
    return true;
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
}
