/** From the words of a command line to a command's action. */
import { readFileSync } from "node:fs";
import yargs, { type Argv } from "yargs";
import { refuse } from "../grammar/diagnostic.js";
import { shortened, suggestion } from "../grammar/wording.js";
import { type Command, EXIT } from "./command.js";
import { inPackage } from "./files.js";

/** A command is loaded only when it is needed, to keep start-up short. */
const COMMANDS: ReadonlyMap<string, () => Promise<Command>> = new Map([
  ["run", async () => (await import("./commands/run.js")).run],
  ["asm", async () => (await import("./commands/asm.js")).asm],
  ["disasm", async () => (await import("./commands/disasm.js")).disasm],
  ["compile", async () => (await import("./commands/compile.js")).compile],
  ["eval", async () => (await import("./commands/eval.js")).evalCommand],
  ["verify", async () => (await import("./commands/verify.js")).verify],
  ["profile", async () => (await import("./commands/profile.js")).profile],
  ["heap", async () => (await import("./commands/heap.js")).heap],
  ["gc", async () => (await import("./commands/gc.js")).gc],
  ["debug", async () => (await import("./commands/debug.js")).debug],
  ["repl", async () => (await import("./commands/repl.js")).repl],
  ["compare", async () => (await import("./commands/compare.js")).compare],
  ["microcode", async () => (await import("./commands/microcode.js")).microcode],
  ["lab", async () => (await import("./commands/lab.js")).lab],
  ["verilog", async () => (await import("./commands/verilog.js")).verilog],
  ["board", async () => (await import("./commands/board.js")).board],
  ["lsp", async () => (await import("./commands/lsp.js")).lsp],
  ["completion", async () => (await import("./commands/completion.js")).completion],
]);

function parser(): Argv {
  return yargs()
    .scriptName("secd")
    .version(JSON.parse(readFileSync(inPackage("package.json"), "utf8")).version)
    .alias("h", "help")
    .locale("en")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .parserConfiguration({
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "greedy-arrays": false,
      "camel-case-expansion": false,
      "dot-notation": false,
    })
    .strictOptions()
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      const sentence = message.replace(/\s+/g, " ").replace(/^./, (first) => first.toLowerCase());
      refuse(sentence, undefined, "add --help to see how the command is used");
    });
}

/** A switch may be set with `=`. yargs would take any value but `true` for off. */
function plainSwitch(word: string, options: Command["options"]): string {
  const [, name, value = ""] = /^--([^=]+)=(.*)$/s.exec(word) ?? /^-(\w)(?:=|(?=\d))(.*)$/s.exec(word) ?? [];
  const [flag, { type } = { type: "" }] =
    Object.entries(options).find(([long, { alias }]) => name && (long === name || alias === name)) ?? [];
  if (type !== "boolean") return word;
  if (/^(true|1|yes|on)$/i.test(value)) return `--${flag}`;
  if (/^(false|0|no|off)$/i.test(value)) return `--no-${flag}`;
  return refuse(`--${flag} is on or off, so it cannot be "${shortened(value)}"`);
}

async function runCommand(
  { name, operands, summary, example, options, action }: Command,
  words: string[],
): Promise<number> {
  const switches = Object.keys(options).filter((flag) => options[flag]?.type === "boolean");
  const flagsEnd = words.includes("--") ? words.indexOf("--") : words.length;
  const asksHelp =
    words.join() === "help" || words.slice(0, flagsEnd).some((word) => /^(-h|--help)$/.test(word));
  // With its help on, yargs takes a final `help` for a call, though it may be a symbol or a file's name.
  const flags = (asksHelp ? parser() : parser().help(false))
    .usage(`secd ${name} ${operands}\n\n${summary}`)
    .options(options)
    // Otherwise a switch would take a `true` after it for its own.
    .nargs(Object.fromEntries(switches.map((flag) => [flag, 0])))
    .epilogue(`Example:\n  ${example}`)
    .parseSync(
      asksHelp ? ["--help"] : words.map((word, at) => (at < flagsEnd ? plainSwitch(word, options) : word)),
    );
  // Of a flag that is given twice, the last counts.
  for (const [flag, { array, type }] of Object.entries(options)) {
    const value = flags[flag];
    if (!array && Array.isArray(value)) flags[flag] = value.at(-1);
    if (value === false && type !== "boolean") refuse(`--${flag} needs a value, so there is no --no-${flag}`);
  }
  return flags.help || flags.version ? EXIT.success : action(flags._.map(String), flags);
}

/** Help, the version, shell completion, or a mistake. */
async function runWithoutCommand(words: string[]): Promise<number> {
  const top = parser()
    .usage("secd COMMAND …\n\nA cycle-accurate SECD chip and its toolchain.")
    .epilogue("Each command has --help. Example:\n  secd run examples/fib.secd 20");
  for (const { name, summary, options } of await Promise.all(Array.from(COMMANDS.values(), (load) => load())))
    top.command(name, summary, options);
  const [name] = words;
  if (name === undefined || !/^(-|help$)/.test(name)) {
    const hints = [...(name ? suggestion(name, COMMANDS.keys()) : []), "secd --help lists the commands"];
    refuse(name === undefined ? "name a command" : `unknown command ${shortened(name)}`, undefined, ...hints);
  }
  const flags = await top.completion("completion", false).parseAsync(words);
  const wasAnswered = flags.help || flags.version || name === "--get-yargs-completions";
  return wasAnswered ? EXIT.success : refuse("the command comes first, as in secd run FILE");
}

/** Returns the exit status. */
export async function obey(words: string[]): Promise<number> {
  const [first = "", second = ""] = words;
  const asksHelp = first === "help" && COMMANDS.has(second);
  const load = COMMANDS.get(asksHelp ? second : first);
  return load ? runCommand(await load(), asksHelp ? ["--help"] : words.slice(1)) : runWithoutCommand(words);
}
