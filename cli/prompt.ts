/** What each entry at the prompt does. */

import { refuse } from "../grammar/diagnostic.js";
import { counted, listed, printable, suggestion } from "../grammar/wording.js";
import { type Image, Machine, type Microprogram, type Report, type RunOptions, runToEnd } from "../index.js";
import type { Composed, Definitions } from "../toolchain/editor/index.js";
import { EXIT } from "./command.js";
import { drive, progressOf } from "./drive.js";
import { readTextNow } from "./files.js";
import { loadMicrocode } from "./microcode.js";
import { exitStatusOf, showOutcome, showTrouble } from "./report.js";
import { stderr } from "./standard.js";
import { written } from "./stream.js";
import { colours, showDiagnostic } from "./terminal.js";

export const PROMPT_COMMANDS: ReadonlyMap<string, string> = new Map([
  [":type", "EXPRESSION   its type"],
  [":asm", "EXPRESSION    its assembly"],
  [":load", "FILE         takes the file's definitions"],
  [":chip", "[NAME]       shows or changes the chip"],
  [":collector", "[NAME]  shows or changes the collector"],
  [":help", ""],
  [":quit", ""],
]);

const HOW_TO_DEFINE = {
  lisp: "(DEFINE (SQUARE X) (* X X)) defines a function, and (DEFINE N 3) a value.",
  lam: "A let or a data with no `in` is kept: let square x = x * x",
  secd: ".def NAME (code) is kept, and so is .typed. Other code runs.",
} as const;

function warn(warning: Parameters<typeof showDiagnostic>[0]): void {
  showDiagnostic(warning, "warning");
}

/** The lines that come from the entry. The compiler quotes each source line above its code. */
function assemblyOfEntry(program: Composed): string {
  let isInEntry = false;
  const lines = program
    .compile("assembly")
    .split("\n")
    .filter((line) => {
      const [, number] = /^\s*; (\d+):/.exec(line) ?? [];
      if (number) isInEntry = program.isInEntry(Number(number));
      return isInEntry && !number && line;
    });
  const indent = lines[0]?.search(/\S/) ?? 0;
  const end = lines.findIndex((line) => line.search(/\S/) < indent);
  return lines
    .slice(0, end < 0 ? undefined : end)
    .map((line) => `${line.slice(indent)}\n`)
    .join("");
}

export class Prompt {
  readonly definitions: Definitions;
  #options: RunOptions & { readonly microcode: Microprogram };

  constructor(definitions: Definitions, options: RunOptions & { readonly microcode: Microprogram }) {
    this.definitions = definitions;
    this.#options = options;
  }

  async load(path: string): Promise<number> {
    const status = await this.#define(readTextNow(path), path);
    return (
      status ?? refuse(`${path} has no definitions`, undefined, HOW_TO_DEFINE[this.definitions.language])
    );
  }

  /** Returns the exit status that a script would have because of it. */
  async obey(entry: string): Promise<number> {
    const [, name, operand = ""] = /^\s*(:\S*)\s*(.*?)\s*$/s.exec(entry) ?? [];
    if (name === ":load" && operand) return this.load(operand);
    if (name) await written(await this.#command(name, operand));
    return name ? EXIT.success : ((await this.#define(entry)) ?? this.#answer(entry));
  }

  /** Each later answer makes the definitions again, so one that faults or never ends must not be kept. */
  async #define(text: string, file?: string): Promise<number | undefined> {
    const proposal = this.definitions.propose(text, file, warn);
    if (!proposal) return undefined;
    const report = await this.#run(proposal.program, proposal.trial);
    if (report.status === "done") proposal.keep();
    else showTrouble(report);
    return exitStatusOf(report);
  }

  async #answer(entry: string): Promise<number> {
    const program = this.definitions.programFor(entry);
    const report = await this.#run(program, this.definitions.imageFor(program, warn));
    showOutcome(report);
    await written(colours.dim(`${counted(report.cycles, "cycle")}\n`), stderr);
    return exitStatusOf(report);
  }

  async #run(program: Composed, image: Image): Promise<Report> {
    const machine = new Machine(image, this.#options);
    await drive(runToEnd(machine), { describe: progressOf(machine) });
    const report = machine.report();
    return { ...report, error: report.error && program.located(report.error) };
  }

  async #command(name: string, operand: string): Promise<string> {
    const { definitions } = this;
    const needed = (): string =>
      operand || refuse(`write ${name} ${PROMPT_COMMANDS.get(name)?.split(" ")[0]}`);
    switch (name) {
      case ":type":
        if (definitions.language === "lisp")
          refuse("LispKit has no types", undefined, "secd repl --lang lam has them");
        return definitions.programFor(needed()).compile("type");
      case ":asm":
        return assemblyOfEntry(definitions.programFor(needed()));
      case ":load":
        return needed();
      case ":chip":
      case ":collector": {
        const { chip } = this.#options.microcode;
        if (operand)
          this.#options = {
            ...this.#options,
            microcode: await loadMicrocode(
              name === ":chip" ? { chip: operand } : { chip, collector: operand },
            ),
          };
        return `${this.#options.microcode.chip}, with ${printable(this.#options.microcode.collector.name)}\n`;
      }
      case ":help":
        return [
          HOW_TO_DEFINE[definitions.language],
          ...Array.from(PROMPT_COMMANDS, (parts) => parts.join(" ").trim()),
          "",
        ].join("\n");
      default:
        return refuse(
          `there is no command ${name}`,
          undefined,
          ...suggestion(name, PROMPT_COMMANDS.keys()),
          `there are ${listed([...PROMPT_COMMANDS.keys()], "and")}`,
        );
    }
  }
}
