/** From `--microcode NAME` to a microprogram. */

import { existsSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { refuse } from "../grammar/diagnostic.js";
import { suggestion } from "../grammar/wording.js";
import { builtInMicrocode, type Microprogram, readMicrocode } from "../index.js";
import { displayName, readText, readTextNow } from "./files.js";

export function findInclude(path: string, from: string): { file: string; text: string } | undefined {
  const file = isAbsolute(path) ? path : join(dirname(from), path);
  return existsSync(file) ? { file, text: readTextNow(file) } : undefined;
}

export async function loadMicrocode(name = "calgary"): Promise<Microprogram> {
  const builtIn = builtInMicrocode(name);
  const [near] = builtIn || name === "-" || existsSync(name) ? [] : suggestion(name, ["calgary", "tuned"]);
  if (near) refuse(`cannot read ${name}: there is no such file or microprogram`, undefined, near);
  return builtIn ?? readMicrocode(await readText(name), { file: displayName(name), include: findInclude });
}
