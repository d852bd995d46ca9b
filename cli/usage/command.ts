/** How a command is declared. */
import type { InferredOptionTypes, Options } from "yargs";

export const EXIT = { success: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export type Flags<Declared extends Record<string, Options>> = InferredOptionTypes<Declared>;

export interface Command<Declared extends Record<string, Options> = Record<string, Options>> {
  readonly name: string;
  /** As shown in the help, such as `FILE [ARG…]`. */
  readonly operands: string;
  readonly summary: string;
  readonly example: string;
  readonly options: Declared;
  /** Returns the exit status. */
  action(operands: string[], flags: Flags<Declared>): Promise<number>;
}

/** Types the flags of the action by the options. */
export function command<const Declared extends Record<string, Options>>(
  definition: Command<Declared>,
): Command {
  return definition as Command;
}
