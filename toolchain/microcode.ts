/** A user's microprogram, from microassembly or from a ROM table. */
import { declaredSet } from "../assembler/declared.js";
import { makeSource } from "../grammar/source.js";
import { assembleMicrocode } from "../microcode/assemble.js";
import type { Includer } from "../microcode/gather.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { builtInSource, isBuiltInSource } from "../microcode/sources.js";
import { looksLikeTable, readTable } from "../microcode/table.js";

export interface MicrocodeOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Finds the file that an `.include` in the file `from` names. If it finds none, a built-in file is tried. */
  readonly include?: (
    path: string,
    from: string,
  ) => { readonly file: string; readonly text: string } | undefined;
}

/** Throws a `SecdError` if the text is at fault. */
export function readMicrocode(
  text: string,
  { file = "microprogram", include }: MicrocodeOptions = {},
): Microprogram {
  const source = makeSource(file, text);
  if (looksLikeTable(source)) return readTable(source);
  const includer: Includer = (path, from) => {
    const found = isBuiltInSource(from) ? undefined : include?.(path, from.name);
    // A file called calgary.mc that includes calgary.mc means ours.
    const own = found && makeSource(found.file, found.text);
    return own && own.text !== from.text ? own : (builtInSource(path) ?? own);
  };
  const microprogram = assembleMicrocode(source, includer);
  declaredSet(microprogram.instructions, (opcode) => microprogram.spans?.[opcode]);
  return microprogram;
}
