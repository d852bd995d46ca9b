/** Help, the version and shell completion, which yargs writes. */

import { readFileSync } from "node:fs";
import yargs, { type Argv } from "yargs";
import { refuse } from "../../grammar/diagnostic.js";
import { stdout } from "../io/standard.js";
import { inPackage } from "../package.js";
import type { Command } from "./command.js";
import { refuseUsage } from "./flags.js";

function parser(): Argv {
  return yargs()
    .scriptName("secd")
    .version(JSON.parse(readFileSync(inPackage("package.json"), "utf8")).version)
    .alias("h", "help")
    .locale("en")
    .wrap(Math.min(110, stdout.stream.columns || 110))
    .parserConfiguration({ "camel-case-expansion": false, "dot-notation": false })
    .strictOptions()
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      refuseUsage(message.replace(/\s+/g, " ").replace(/^./, (first) => first.toLowerCase()));
    });
}

export function showHelp({ name, operands, summary, example, options }: Command): void {
  parser()
    .usage(`secd ${name} ${operands}\n\n${summary}`)
    .options(options)
    .epilogue(`Example:\n  ${example}`)
    .parseSync(["--help"]);
}

/** Commands by what the user wants to do. */
type Groups = readonly (readonly [purpose: string, commands: readonly Command[]])[];

function overview(groups: Groups): string {
  const width = Math.max(...groups.flatMap(([, commands]) => commands.map(({ name }) => name.length)));
  const sections = groups.map(([purpose, commands]) =>
    [`${purpose}:`, ...commands.map(({ name, summary }) => `  secd ${name.padEnd(width)}  ${summary}`)].join(
      "\n",
    ),
  );
  return ["secd COMMAND …", "A cycle-accurate SECD chip and its toolchain.", ...sections].join("\n\n");
}

/** For words that start with a flag, or with `help`. */
export async function answer(words: string[], groups: Groups): Promise<void> {
  const isCompleting = words[0] === "--get-yargs-completions";
  const top = parser()
    .usage(overview(groups))
    .epilogue("Each command has --help. Example:\n  secd run examples/fib.secd 20");
  for (const { name, summary, options } of isCompleting ? groups.flatMap(([, commands]) => commands) : [])
    top.command(name, summary, options);
  const flags = await top.completion("completion", false).parseAsync(words);
  if (!flags.help && !flags.version && !isCompleting) refuse("the command comes first, as in secd run FILE");
}
