/** From `--microcode NAME` to a microprogram. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { builtInMicrocode, type Microprogram, readMicrocode } from "../index.js";
import { displayName, readText, readTextNow } from "./files.js";

export function findInclude(path: string, from: string): { file: string; text: string } | undefined {
  const file = isAbsolute(path) ? path : join(dirname(from), path);
  return existsSync(file) ? { file, text: readTextNow(file) } : undefined;
}

export async function loadMicrocode(name = "calgary"): Promise<Microprogram> {
  return (
    builtInMicrocode(name) ??
    readMicrocode(await readText(name), { file: displayName(name), include: findInclude })
  );
}
