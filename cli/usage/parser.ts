/** From the words of a command line to a command's action. */

import { shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { run } from "../commands/run.js";
import { type Command, EXIT } from "./command.js";
import { flagsIn, readFlags } from "./flags.js";

type Load = () => Promise<Command>;

/** By what the user wants to do. Any command but `run` is loaded only when it is needed, to keep start-up short. */
const GROUPS: Readonly<Record<string, Readonly<Record<string, Load>>>> = {
  "Run a program": {
    run: async () => run,
    repl: async () => (await import("../commands/repl.js")).repl,
    lab: async () => (await import("../commands/lab.js")).lab,
  },
  "Translate it": {
    asm: async () => (await import("../commands/asm.js")).asm,
    disasm: async () => (await import("../commands/disasm.js")).disasm,
    compile: async () => (await import("../commands/compile.js")).compile,
  },
  "Find out what it does": {
    debug: async () => (await import("../commands/debug.js")).debug,
    eval: async () => (await import("../commands/eval.js")).evalCommand,
    verify: async () => (await import("../commands/verify.js")).verify,
    test: async () => (await import("../commands/test.js")).test,
  },
  "Measure it": {
    profile: async () => (await import("../commands/profile.js")).profile,
    heap: async () => (await import("../commands/heap.js")).heap,
    gc: async () => (await import("../commands/gc.js")).gc,
    compare: async () => (await import("../commands/compare.js")).compare,
  },
  "Change the machine": {
    microcode: async () => (await import("../commands/microcode.js")).microcode,
    verilog: async () => (await import("../commands/verilog.js")).verilog,
    board: async () => (await import("../commands/board.js")).board,
  },
  "Set up an editor or a shell": {
    lsp: async () => (await import("../commands/lsp.js")).lsp,
    completion: async () => (await import("../commands/completion.js")).completion,
  },
};
const COMMANDS: ReadonlyMap<string, Load> = new Map(Object.values(GROUPS).flatMap(Object.entries<Load>));

async function runCommand(command: Command, words: string[]): Promise<number> {
  const has = (...flags: string[]): boolean => flagsIn(words).some((word) => flags.includes(word));
  if (words.join() === "help" || has("-h", "--help")) {
    (await import("./help.js")).showHelp(command);
    return EXIT.success;
  }
  if (has("--version")) return runWithoutCommand(["--version"]);
  const { operands, values } = readFlags(words, command.options);
  return command.action(operands, values);
}

/** Help, the version, shell completion, or a mistake. */
async function runWithoutCommand(words: string[]): Promise<number> {
  const [name] = words;
  if (name === undefined || !/^(-|help$)/.test(name)) {
    const likely =
      name === "prove" || name === "check"
        ? [`did you mean secd microcode ${name}?`]
        : suggestion(name ?? "", COMMANDS.keys());
    const hints = [...(name ? likely : []), "secd --help lists the commands"];
    refuse(name === undefined ? "name a command" : `unknown command ${shortened(name)}`, undefined, ...hints);
  }
  const groups = Object.entries(GROUPS).map(
    async ([purpose, loads]) =>
      [purpose, await Promise.all(Object.values(loads).map((load) => load()))] as const,
  );
  await (await import("./help.js")).answer(words, await Promise.all(groups));
  return EXIT.success;
}

/** Returns the exit status. */
export async function obey(words: string[]): Promise<number> {
  const [first = "", second = ""] = words;
  const asksHelp = first === "help" && COMMANDS.has(second);
  const load = COMMANDS.get(asksHelp ? second : first);
  return load ? runCommand(await load(), asksHelp ? ["--help"] : words.slice(1)) : runWithoutCommand(words);
}
