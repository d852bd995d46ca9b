import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { ROOT, SECD } from "./cli.js";

/** Starts `secd lab` for one test, and returns its address. */
export async function startLab(words = [], command = SECD) {
  const child = spawn(process.execPath, [command, "lab", "--port", "0", ...words], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill());
  return /http\S+/.exec(await once(child.stdout, "data"))[0];
}
