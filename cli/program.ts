/** From a command's `FILE [ARG…]` to an image. */
import { refuse } from "../grammar/diagnostic.js";
import { assemble, type Image, readImage, splitArguments } from "../index.js";
import type { Flags } from "./command.js";
import { displayName, readText } from "./files.js";
import type { PROGRAM } from "./options.js";

export async function loadProgram(
  [path, ...given]: readonly string[],
  flags: Flags<typeof PROGRAM>,
): Promise<Image> {
  if (path === undefined) refuse("name a file, or - for standard input");
  const argsFile = flags["args-file"];
  if (path === "-" && argsFile === "-")
    refuse("the program and its arguments cannot both come from standard input");

  const [file, text] = [displayName(path), await readText(path)];
  const args =
    argsFile === undefined
      ? given
      : [...given, ...splitArguments(await readText(argsFile), displayName(argsFile))];
  // No program starts with a brace, so an image needs no ending.
  if (!/\.img$/i.test(path) && !/^\s*\{/.test(text)) return assemble(text, { file, args });
  const image = readImage(text, file);
  return args.length > 0 || argsFile !== undefined ? { ...image, args } : image;
}
