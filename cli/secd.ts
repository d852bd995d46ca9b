#!/usr/bin/env node
import { readFileSync } from "node:fs";
import yargs from "yargs";
import { refuse } from "../grammar/diagnostic.js";
import { suggestion } from "../grammar/wording.js";
import { SecdError } from "../index.js";
import { type Command, EXIT } from "./command.js";
import { asm } from "./commands/asm.js";
import { compile } from "./commands/compile.js";
import { debug } from "./commands/debug.js";
import { disasm } from "./commands/disasm.js";
import { evalCommand } from "./commands/eval.js";
import { gc } from "./commands/gc.js";
import { heap } from "./commands/heap.js";
import { profile } from "./commands/profile.js";
import { run } from "./commands/run.js";
import { verify } from "./commands/verify.js";
import { showDiagnostic } from "./terminal.js";

const COMMANDS: readonly Command[] = [
  run,
  asm,
  disasm,
  compile,
  evalCommand,
  verify,
  profile,
  heap,
  gc,
  debug,
];

async function main(words: string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const parser = yargs()
    .scriptName("secd")
    .usage("secd COMMAND …\n\nA cycle-accurate SECD chip and its toolchain.")
    .version(version)
    .alias("h", "help")
    .locale("en")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .parserConfiguration({
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "duplicate-arguments-array": false,
      "camel-case-expansion": false,
      "dot-notation": false,
    })
    .strictOptions()
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      refuse(
        message.replace(/\s+/g, " ").replace(/^./, (first) => first.toLowerCase()),
        undefined,
        "add --help to see how the command is used",
      );
    })
    .command("$0", false, {}, ({ _: [name] }) => {
      const hints = [
        ...suggestion(
          String(name),
          COMMANDS.map((command) => command.name),
        ),
        "secd --help lists the commands",
      ];
      refuse(name === undefined ? "name a command" : `unknown command ${name}`, undefined, ...hints);
    });
  for (const command of COMMANDS) command.addTo(parser);
  // yargs takes a final `help` as a call for help, but after a command and a file it is the program's symbol.
  await parser.parseAsync(words.map((word, at) => (word === "help" && at > 1 ? " help" : word)));
}

function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may close the pipe when it has seen enough.
  if (error.code === "EPIPE") process.exit();
  showDiagnostic({ message: `cannot write the output: ${error.message}`, notes: [] });
  process.exit(EXIT.badInput);
}

process.stdout.on("error", onOutputError);
process.stderr.on("error", () => process.exit());
try {
  await main(process.argv.slice(2));
} catch (error) {
  const bug = {
    message: `internal error: ${error}`,
    notes: ["this is a bug in secd-chip; please report it"],
  };
  showDiagnostic(error instanceof SecdError ? error.diagnostic : bug);
  process.exitCode = EXIT.badInput;
}
