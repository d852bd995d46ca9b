import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SECD = join(ROOT, "dist/bin/secd.js");

export function secd(words, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [SECD, ...words], {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs a script in which `secd` is the command. */
export const inShell = (script, cwd) =>
  spawnSync("bash", ["-ec", `secd() { "${process.execPath}" "${SECD}" "$@"; }\n${script}`], {
    cwd,
    encoding: "utf8",
    timeout: 120_000,
  });

/** A folder that lasts for one test. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "secd-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
