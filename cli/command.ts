/** How a command is declared. */
import type { Argv, InferredOptionTypes, Options } from "yargs";

export const EXIT = { success: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export type Flags<Declared extends Record<string, Options>> = InferredOptionTypes<Declared>;

interface Definition<Declared extends Record<string, Options>> {
  readonly name: string;
  /** As shown in the help, such as `FILE [ARG…]`. */
  readonly operands: string;
  readonly summary: string;
  readonly example: string;
  readonly options: Declared;
  /** Returns the exit status. */
  action(operands: string[], flags: Flags<Declared>): Promise<number>;
}

export interface Command {
  readonly name: string;
  addTo(parser: Argv): void;
}

export function command<const Declared extends Record<string, Options>>(
  definition: Definition<Declared>,
): Command {
  const { name, operands, summary, example, options, action } = definition;
  return {
    name,
    // Operands are not declared to yargs, which would parse them again and take `-` for a flag.
    addTo: (parser) =>
      parser.command(
        name,
        summary,
        (inner) =>
          inner
            .usage(`secd ${name} ${operands}\n\n${summary}`)
            .options(options)
            .epilogue(`Example:\n  ${example}`),
        async (argv) => {
          process.exitCode = await action(argv._.slice(1).map(String), argv as Flags<Declared>);
        },
      ),
  };
}
