/** What each entry at the prompt does. */

import { resolve } from "node:path";
import { counted, listed, printable, suggestion } from "../../base/wording.js";
import { type Diagnostic, refuse, reworded, SecdError } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import type { Wording } from "../../grammar/remedy.js";
import { type Image, Machine, type Microprogram, type Report, runToEnd } from "../../index.js";
import {
  isImage,
  type Language,
  languageByEnding,
  withoutComments,
} from "../../toolchain/languages/index.js";
import type { Composed, Definitions, Proposal } from "../../toolchain/prompt/index.js";
import { readTextNow } from "../io/files.js";
import { stderr } from "../io/standard.js";
import { written } from "../io/stream.js";
import { colours, showDiagnostic } from "../io/terminal.js";
import { isBuiltInCollector, loadMicrocode } from "../microcode/load.js";
import { exitStatusOf, showingRefusal, showOutcome, showTrouble } from "../reports/report.js";
import { EXIT } from "../usage/command.js";
import { drive, progressOf } from "./drive.js";
import type { Run } from "./program.js";

export const PROMPT_COMMANDS: ReadonlyMap<string, string> = new Map([
  [":type", "EXPRESSION   its type"],
  [":asm", "EXPRESSION    its assembly"],
  [":load", "FILE         takes the file's definitions"],
  [":reload", "           loads each file again"],
  [":reset", "            forgets every definition"],
  [":chip", "[NAME]       shows or changes the chip"],
  [":collector", "[NAME]  shows or changes the collector"],
  [":help", ""],
  [":quit", ""],
]);

/** Flags cannot be given once the prompt has started. */
const AT_THE_PROMPT: Wording = {
  "larger-heap": "secd help repl says how to start with more",
  wrap: "secd help repl says how to let arithmetic wrap round",
  optimize: "secd help repl says how to make tail calls take no room",
  "check-microprogram": "to test the microprogram itself, use secd microcode check",
};

function warn(warning: Diagnostic): void {
  showDiagnostic(reworded(warning, AT_THE_PROMPT), "warning");
}

function rethrow(error: unknown): never {
  throw error instanceof SecdError ? new SecdError(reworded(error.diagnostic, AT_THE_PROMPT)) : error;
}

function needed(command: string, operand: string): string {
  return operand || refuse(`write ${command} ${PROMPT_COMMANDS.get(command)?.split(" ")[0]}`);
}

/** The lines that come from the entry. The compiler quotes each source line above its code. */
function assemblyOfEntry(program: Composed): string {
  let isInEntry = false;
  const all = program.compile("assembly").split("\n");
  const lines = all.filter((line) => {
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

/** A file that does not suit this chip may be for another. */
function withCollector(chip: string, collector: string): Promise<Microprogram> {
  return loadMicrocode({ chip, collector }).catch((refusal) =>
    isBuiltInCollector(collector)
      ? Promise.reject(refusal)
      : loadMicrocode({ collector }).catch(() => Promise.reject(refusal)),
  );
}

export class Prompt {
  readonly definitions: Definitions;
  /** Each file that has been loaded, by its whole path: what the user called it, and its language if that was stated. */
  readonly #files = new Map<string, { readonly path: string; readonly stated?: Language }>();
  #options: Run["options"];

  constructor(definitions: Definitions, options: Run["options"]) {
    this.definitions = definitions;
    this.#options = options;
  }

  load(path: string, stated?: Language): Promise<number> {
    return this.#load(path, stated).catch(rethrow);
  }

  /** Returns the exit status that a script would have because of it. */
  obey(entry: string): Promise<number> {
    return this.#obey(entry).catch(rethrow);
  }

  async #load(path: string, stated?: Language): Promise<number> {
    const text = readTextNow(path);
    if (isImage(path, text)) refuse(`${path} is an image, and the prompt takes definitions from source`);
    const identity = resolve(path);
    const known = this.#files.get(identity)?.stated ?? stated;
    const prompt = await this.definitions.promptFor(path, known ?? languageByEnding(path, text));
    // A file that is refused now is the one that its author will mend and reload.
    this.#files.set(identity, { path, stated: known });
    const proposal = this.definitions.propose(text, { name: path, identity, prompt }, warn);
    return this.#define(proposal ?? refuse(`${path} has no definitions`, undefined, prompt.howToDefine));
  }

  async #obey(entry: string): Promise<number> {
    const [, name, operand = ""] = /^\s*(:\S*)\s*(.*?)\s*$/s.exec(entry) ?? [];
    if (name === undefined) {
      if (!withoutComments(entry, this.definitions.language.mode).trim()) return EXIT.success;
      const proposal = this.definitions.propose(entry, undefined, warn);
      return proposal ? this.#define(proposal) : this.#answer(entry);
    }
    if (operand && /^:re(load|set)$/.test(name)) refuse(`${name} takes nothing after it`);
    if (name === ":load") return this.#load(needed(name, operand));
    if (name === ":reload") return this.#reload();
    await written(await this.#command(name, operand));
    return EXIT.success;
  }

  /** One file that is refused does not keep the others from being loaded. */
  async #reload(): Promise<number> {
    if (this.#files.size === 0) refuse("no file has been loaded", undefined, "write :load FILE");
    let status: number = EXIT.success;
    for (const { path } of this.#files.values()) {
      status = Math.max(status, await showingRefusal(() => this.load(path)));
      if (status === EXIT.interrupted) break;
    }
    return status;
  }

  /** Each later answer makes the definitions again, so one that faults or never ends must not be kept. */
  async #define(proposal: Proposal): Promise<number> {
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
    const machine = orRefusal(() => new Machine(image, this.#options));
    if (machine instanceof SecdError) throw new SecdError(program.located(machine.diagnostic));
    await drive(runToEnd(machine), { describe: progressOf(machine) });
    const report = machine.report();
    return { ...report, error: report.error && reworded(program.located(report.error), AT_THE_PROMPT) };
  }

  async #command(name: string, operand: string): Promise<string> {
    const { definitions } = this;
    switch (name) {
      case ":type":
        if (definitions.prompt.whyUntyped) refuse(definitions.prompt.whyUntyped);
        return definitions.programFor(needed(name, operand)).compile("type");
      case ":asm":
        return assemblyOfEntry(definitions.programFor(needed(name, operand)));
      case ":reset":
        definitions.reset();
        this.#files.clear();
        return "";
      case ":chip":
      case ":collector": {
        const { chip } = this.#options.microcode;
        if (operand) {
          const loading = name === ":chip" ? loadMicrocode({ chip: operand }) : withCollector(chip, operand);
          this.#options = { ...this.#options, microcode: await loading };
        }
        return `${this.#options.microcode.chip}, with ${printable(this.#options.microcode.collector.name)}\n`;
      }
      case ":help":
        return [
          definitions.prompt.howToDefine,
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
