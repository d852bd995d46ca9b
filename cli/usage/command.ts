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

type Described = { requiresArg: true; describe: string; defaultDescription?: string };

/** A flag that takes any value. `usual` is what the help says of its default. */
export function takesValue(describe: string, usual?: string): Described & { type: "string" } {
  return { type: "string", requiresArg: true, describe, defaultDescription: usual };
}

export function takesOneOf<const Choice extends string>(
  choices: readonly Choice[],
  describe: string,
): Described & { choices: readonly Choice[] } {
  return { choices, requiresArg: true, describe };
}
