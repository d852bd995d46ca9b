import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "vitest";

export function pathOf(tool) {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, tool))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** A test that needs programs besides Node. Without them it is skipped, except under CI, where it fails. */
export function testWith(tools, name, body, timeout = undefined) {
  const missing = tools.filter((tool) => !pathOf(tool)).join(", ");
  if (!missing) return test(name, body, timeout);
  return test(name, ({ skip }) => {
    if (process.env.CI === "true") throw new Error(`CI must install ${missing}`);
    console.warn(`skipped for lack of ${missing}: ${name}`);
    skip();
  });
}
