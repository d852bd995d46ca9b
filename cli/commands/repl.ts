import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { refuse } from "../../grammar/diagnostic.js";
import { LANGUAGES, languageFor, USUAL_AT_PROMPT } from "../../toolchain/languages/index.js";
import { Definitions } from "../../toolchain/prompt/index.js";
import { Lines } from "../io/lines.js";
import { loadMicrocode } from "../microcode/load.js";
import { PROMPT_COMMANDS, Prompt } from "../run/prompt.js";
import { type Command, command, EXIT, takesOneOf } from "../usage/command.js";
import { CHIP, PROGRAM, runOptions } from "../usage/options.js";

const WITH_PROMPT = LANGUAGES.filter(({ prompt }) => prompt).map(({ name }) => name);

/** A history that cannot be read or written is no reason to stop. */
function withHistory<Result>(use: (path: string) => Result): Result | undefined {
  try {
    return use(process.env.SECD_HISTORY ?? join(homedir(), ".secd_history"));
  } catch {
    return undefined;
  }
}

function completions(line: string, definitions: Definitions): [string[], string] {
  const [start = ""] = /[^\s,()[\]\\]*$/.exec(line) ?? [];
  const words = /^:\S*$/.test(line) ? [...PROMPT_COMMANDS.keys()] : definitions.words();
  const fold = (word: string): string => (definitions.language.mode.ignoresCase ? word.toLowerCase() : word);
  // What has been typed keeps its case.
  const ending = (word: string): string => (/[a-z]/.test(start) ? fold(word) : word).slice(start.length);
  const fitting = words.filter((word) => fold(word).startsWith(fold(start)));
  return [[...new Set(fitting.map((word) => start + ending(word)))].sort(), start];
}

async function converse(prompt: Prompt): Promise<number> {
  const { definitions } = prompt;
  const { name } = definitions.language;
  /** The lines so far of an entry that is not yet whole. */
  let entry = "";
  const lines = new Lines({
    greeting: ":help lists the commands, and Ctrl-D ends.",
    completer: (line) => completions(line, definitions),
    prompt: () => `${entry ? ".".padStart(name.length) : name}> `,
    history: () => withHistory((path) => readFileSync(path, "utf8").split("\n").filter(Boolean).reverse()),
    dropped() {
      entry = "";
    },
  });
  const submit = (text: string): Promise<number> => {
    entry = "";
    return lines.obey(() => prompt.obey(text));
  };
  for await (const line of lines) {
    if (lines.isTyped && line.trim())
      withHistory((path) => appendFileSync(path, `${line}\n`, { mode: 0o600 }));
    if (/^\s*:q(uit)?\s*$/.test(line)) break;
    const isBlank = !line.trim() || LANGUAGES.some(({ mode }) => line.trimStart().startsWith(mode.comment));
    if (entry || !isBlank) entry += `${entry && "\n"}${line}`;
    const code = entry.replace(/^\s*:(?:type|asm)\b|^\s*:.*/, "");
    if (entry && !(code.trim() && definitions.isUnfinished(code))) await submit(entry);
  }
  if (entry && !lines.isTyped) await submit(entry);
  return lines.status;
}

export const repl: Command = command({
  name: "repl",
  operands: "[FILE]",
  summary: "Work at a prompt, where each answer runs on the chip",
  example: "echo '(FIB 10)' | secd repl examples/fib.lisp",
  options: {
    lang: {
      ...takesOneOf(WITH_PROMPT, "The language"),
      defaultDescription: `the file's, or ${USUAL_AT_PROMPT.name}`,
    },
    optimize: PROGRAM.optimize,
    ...CHIP,
  },
  async action([path, extra], flags) {
    if (extra !== undefined) refuse("secd repl takes one file", undefined, ":load takes more");
    const isSaid = path !== undefined || flags.lang !== undefined;
    const language = isSaid ? languageFor({ file: path, language: flags.lang }) : USUAL_AT_PROMPT;
    const prompt = new Prompt(await Definitions.open(language, flags.optimize), {
      ...runOptions(flags),
      microcode: await loadMicrocode(flags),
    });
    const status = path === undefined ? EXIT.success : await prompt.load(path, language);
    return status === EXIT.success ? converse(prompt) : status;
  },
});
