/** A user's microprogram, from microassembly or from a ROM table, and a user's collector. */

import type { OperandKind } from "../assembler/instructions/classic.js";
import { declaredSet } from "../assembler/instructions/declared.js";
import { rulesOf } from "../assembler/rules/compile.js";
import { makeSource } from "../grammar/source.js";
import { assembleMicrocode } from "../microcode/assemble.js";
import { looksLikeTable, readTable } from "../microcode/calgary/table.js";
import { type CollectorFile, catalogueOf } from "../microcode/choose.js";
import { type Gathered, gather, type Includer } from "../microcode/gather.js";
import type { Microprogram } from "../microcode/microprogram.js";

export interface MicrocodeOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Finds the file that an `.include` in the file `from` names. If it finds none, a built-in file is tried. */
  readonly include?: (
    path: string,
    from: string,
  ) => { readonly file: string; readonly text: string } | undefined;
  /** The chip, if the text does not say. */
  readonly chip?: string;
}

function includerOf({ include }: MicrocodeOptions): Includer {
  return (path, from) => {
    const found = include?.(path, from.name);
    return found && makeSource(found.file, found.text);
  };
}

/** The microassembler passes rules by. They can be read even in a part that does not assemble. */
export function checkRules({ statements }: Gathered): void {
  for (const statement of statements) {
    if (statement.kind !== "opcode" || !statement.rules) continue;
    const { code, label, operands = [], rules } = statement;
    const mnemonic = label.text.toUpperCase();
    const kinds = operands.map(({ value }) => value as OperandKind);
    rulesOf({ opcode: Number(code.value), mnemonic, form: mnemonic, operands: kinds, rules });
  }
}

/** With the checks on a user's instructions, which the command and an editor both make. */
export function assembleChecked(gathered: Gathered): Microprogram {
  const microprogram = assembleMicrocode(gathered);
  declaredSet(microprogram.instructions, (opcode) => microprogram.spans?.[opcode]);
  checkRules(gathered);
  return microprogram;
}

/** Throws a `SecdError` if the text is at fault. */
export function readMicrocode(text: string, options: MicrocodeOptions = {}): Microprogram {
  const source = makeSource(options.file ?? "microprogram", text);
  if (looksLikeTable(source)) return readTable(source);
  catalogueOf(options.chip);
  return assembleChecked(gather(source, includerOf(options), options.chip));
}

/** For the `collector` option. The text is assembled, or refused, once it is given a microprogram to run with. */
export function readCollector(text: string, options: Omit<MicrocodeOptions, "chip"> = {}): CollectorFile {
  const source = makeSource(options.file ?? "collector", text);
  return { name: source.name, gather: (chip) => gather(source, includerOf(options), chip) };
}
