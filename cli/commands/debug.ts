import { createInterface } from "node:readline";
import { refuse } from "../../grammar/diagnostic.js";
import { printable } from "../../grammar/wording.js";
import { Debugger, SecdError } from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { commandNamed, DEBUG_COMMANDS } from "../debug/commands.js";
import { drive, INTERRUPTED, progressOf } from "../drive.js";
import { CHIP, PROGRAM } from "../options.js";
import { loadRun } from "../program.js";
import { stdout } from "../standard.js";
import { written } from "../stream.js";
import { showDiagnostic } from "../terminal.js";

const PROMPT = "(secd) ";
const LAST_COMMAND_MS = 2000;

function complete(start: string): [string[], string] {
  return [DEBUG_COMMANDS.map(({ names }) => names[0] ?? "").filter((name) => name.startsWith(start)), start];
}

/** Returns the exit status that a script would have because of this command. */
async function obey(session: Debugger, [name = "", ...words]: readonly string[]): Promise<number> {
  try {
    const answer = await drive(commandNamed(name).run(session, words), { describe: progressOf(session) });
    if (answer !== INTERRUPTED) await written(answer);
    else await written("interrupted\n").then(() => obey(session, ["frame"]));
    return answer === INTERRUPTED ? EXIT.interrupted : EXIT.success;
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    showDiagnostic(error.diagnostic);
    return EXIT.badInput;
  }
}

async function converse(session: Debugger): Promise<number> {
  const isTyped = process.stdin.isTTY === true;
  const lines = createInterface({
    input: process.stdin,
    ...(isTyped && { output: stdout.stream }),
    prompt: PROMPT,
    completer: complete,
  });
  // In a terminal, Ctrl-C comes to readline as a key.
  lines.on("SIGINT", () => process.emit("SIGINT") || lines.write("", { ctrl: true, name: "u" }));
  let isOpen = true;
  lines.on("close", () => {
    isOpen = false;
    // After Ctrl-D, what was typed before it may finish, but not take long.
    if (isTyped) setInterval(() => process.emit("SIGINT"), LAST_COMMAND_MS).unref();
  });
  const prompt = (): void => void (isTyped && isOpen && lines.prompt());
  let [status, lastMove]: [number, string[]] = [EXIT.success, []];
  if (isTyped) stdout.write("At cycle 0. Try step, break or continue; help lists the commands.\n");
  prompt();
  for await (const line of lines) {
    const typed = line
      .replace(/^\s*#.*/, "")
      .split(/\s+/)
      .filter(Boolean);
    const words = isTyped && typed.length === 0 ? lastMove : typed;
    if (/^(quit|q|exit)$/.test(words[0] ?? "")) break;
    if (words.length > 0) {
      if (!isTyped) await written(`${PROMPT}${printable(words.join(" "))}\n`);
      const outcome = await obey(session, words);
      lastMove = outcome === EXIT.success && commandNamed(words[0] ?? "").moves ? words : [];
      if (!isTyped) status = Math.max(status, outcome);
      if (status === EXIT.interrupted) break;
    }
    prompt();
  }
  if (isOpen) lines.close();
  return status;
}

export const debug: Command = command({
  name: "debug",
  operands: "FILE [ARG…]",
  summary: "Step through a program, forwards and backwards",
  example: "printf 'break SIEVE\\ncontinue\\nbacktrace\\n' | secd debug examples/primes.lisp 5",
  options: { ...PROGRAM, ...CHIP },
  async action(operands, flags) {
    if (operands[0] === "-" || flags["args-file"] === "-")
      refuse("standard input is for the debugger's commands; name a file");
    const { image, options } = await loadRun(operands, { ...flags, stdin: "skip" });
    return converse(new Debugger(image, options));
  },
});
