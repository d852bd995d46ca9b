/** The commit that the sweep's target is set against, built beside this one so that both can be timed in one run. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inProject } from "./benchmarks.js";

export const BASELINE = "0d85d0d";

/** The path of its command. It is built once, which needs git and the registry. */
export function baselineCommand(): string {
  const folder = join(tmpdir(), `secd-bench-${BASELINE}`);
  if (!existsSync(join(folder, "built"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", BASELINE], { cwd: inProject(""), maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input });
    execFileSync("npm", ["ci"], { cwd: folder, stdio: "ignore" });
    writeFileSync(join(folder, "built"), "");
  }
  return join(folder, "dist/bin/secd.js");
}
