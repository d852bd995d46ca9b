/** The first release, built beside this one so that both can be timed in one run. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inProject } from "./benchmarks.js";

export const RELEASE = "3eddd80";

/** The path of its command. It is built once, which needs git and the registry. */
export function releasedCommand(): string {
  const folder = join(tmpdir(), `secd-bench-${RELEASE}`);
  if (!existsSync(join(folder, "built"))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", RELEASE], { cwd: inProject(""), maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input });
    execFileSync("npm", ["ci"], { cwd: folder, stdio: "ignore" });
    writeFileSync(join(folder, "built"), "");
  }
  return join(folder, "dist/bin/secd.js");
}
