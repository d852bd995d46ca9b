import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { manualPages, refreshed } from "../scripts/manual.js";

describe.each(manualPages())("%s", (path) => {
  const page = readFileSync(path, "utf8");

  test("its tables and the output of its commands are current", () => {
    const { text, charts } = refreshed(page);
    expect(page).toBe(text);
    expect(
      [...charts].filter(([file, chart]) => readFileSync(file, "utf8") !== chart).map(([file]) => file),
    ).toEqual([]);
  });

  test("its links lead to files", () => {
    const targets = Array.from(page.matchAll(/\]\(([\w./-]+)[#)]/g), ([, target]) =>
      join(dirname(path), target),
    );
    expect(targets.filter((target) => !existsSync(target))).toEqual([]);
  });
});
