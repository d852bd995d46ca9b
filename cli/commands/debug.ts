import { usesTerminal } from "../../assembler/image/image.js";
import { printable } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { COMMAND_NAMES, commandNamed } from "../debug/commands.js";
import { Session } from "../debug/session.js";
import { Lines } from "../io/lines.js";
import { written } from "../io/stream.js";
import { drive, INTERRUPTED, progressOf, type Watch } from "../run/drive.js";
import { loadRun } from "../run/program.js";
import { type Command, command, EXIT } from "../usage/command.js";
import { CHIP, PROGRAM } from "../usage/options.js";

const PROMPT = "(secd) ";

function complete(start: string): [string[], string] {
  return [COMMAND_NAMES.filter((name) => name.startsWith(start)), start];
}

/** Returns the exit status that a script would have because of this command. */
async function obey(
  session: Session,
  watch: Watch,
  [name = "", ...words]: readonly string[],
): Promise<number> {
  const answer = await drive(commandNamed(name).run(session, words), watch);
  await written(session.endOutput() + (answer === INTERRUPTED ? "interrupted\n" : answer));
  if (answer === INTERRUPTED) await obey(session, watch, ["frame"]);
  return answer === INTERRUPTED ? EXIT.interrupted : EXIT.success;
}

async function converse(session: Session, watch: Watch): Promise<number> {
  const greeting = "At cycle 0. Try step, break or continue; help lists the commands.";
  const lines = new Lines({ greeting, completer: complete, prompt: () => PROMPT });
  let lastMove: string[] = [];
  for await (const line of lines) {
    const typed = line.replace(/^\s*#.*/, "").match(/\S+/g) ?? [];
    const words = lines.isTyped && typed.length === 0 ? lastMove : typed;
    const [name] = words;
    if (name === undefined) continue;
    if (/^(quit|q|exit)$/.test(name)) break;
    if (!lines.isTyped) await written(`${PROMPT}${printable(words.join(" "))}\n`);
    const outcome = await lines.obey(() => obey(session, watch, words));
    lastMove = outcome === EXIT.success && commandNamed(name).moves ? words : [];
  }
  return lines.status;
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
    const session = new Session(image, options);
    const showOutput = async (): Promise<void> => {
      const text = session.takeOutput();
      if (text) await written(text);
    };
    const watch = usesTerminal(image) ? { between: showOutput } : { describe: progressOf(session) };
    return converse(session, watch);
  },
});
