/** The lines that come to a prompt, from a keyboard or from a script. */
import { type Completer, createInterface, type Interface } from "node:readline";
import { showingRefusal } from "../reports/report.js";
import { EXIT } from "../usage/command.js";
import { stdout } from "./standard.js";

/** After Ctrl-D, what was typed before it may finish, but not take longer than this. */
const LAST_COMMAND_MS = 2000;
const HISTORY_LINES = 1000;

interface LineOptions {
  readonly greeting: string;
  readonly completer: Completer;
  prompt(): string;
  /** The latest first. */
  history?(): string[] | undefined;
  /** Ctrl-C has been pressed with nothing to stop. */
  dropped?(): void;
}

export class Lines {
  readonly isTyped: boolean = process.stdin.isTTY === true;
  /** That of the worst command of a script. At a keyboard, mistakes do not count. */
  status: number = EXIT.success;
  readonly #options: LineOptions;
  readonly #reader: Interface;
  #isOpen = true;

  constructor(options: LineOptions) {
    this.#options = options;
    const history = this.isTyped ? options.history?.()?.slice(0, HISTORY_LINES) : undefined;
    const typing = this.isTyped && { output: stdout.stream, history, historySize: HISTORY_LINES };
    this.#reader = createInterface({ input: process.stdin, completer: options.completer, ...typing });
    // In a terminal, Ctrl-C comes to readline as a key.
    this.#reader.on("SIGINT", () => process.emit("SIGINT") || this.#drop());
    this.#reader.on("close", () => {
      this.#isOpen = false;
      if (this.isTyped) setInterval(() => process.emit("SIGINT"), LAST_COMMAND_MS).unref();
    });
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    if (this.isTyped) stdout.write(`${this.#options.greeting}\n`);
    this.#ask();
    try {
      for await (const line of this.#reader) {
        yield line;
        if (this.status === EXIT.interrupted) return;
        this.#ask();
      }
    } finally {
      if (this.#isOpen) this.#reader.close();
    }
  }

  /** Does a command, shows any refusal, and returns its exit status. */
  async obey(command: () => Promise<number>): Promise<number> {
    const outcome = await showingRefusal(command);
    if (!this.isTyped) this.status = Math.max(this.status, outcome);
    return outcome;
  }

  #ask(): void {
    this.#reader.setPrompt(this.#options.prompt());
    if (this.isTyped && this.#isOpen) this.#reader.prompt();
  }

  #drop(): void {
    this.#options.dropped?.();
    for (const name of ["e", "u"]) this.#reader.write("", { ctrl: true, name });
    this.#ask();
  }
}
