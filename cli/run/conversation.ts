/** An Oxford program's input and output. */

import { once } from "node:events";
import { printable } from "../../base/wording.js";
import type { Machine } from "../../index.js";
import { namesInputFile } from "../../toolchain/languages/index.js";
import { readText } from "../io/files.js";
import { type Standard, stdout } from "../io/standard.js";
import { written } from "../io/stream.js";

/** `wait` leaves standard input until the program needs it. `read` takes it all first, and `skip` only if an argument says so. */
export type InputPolicy = "wait" | "read" | "skip";

function textOfArgument(argument: string): Promise<string> | string {
  return argument === "-" || namesInputFile(argument) ? readText(argument) : argument;
}

/** The texts that can be had now, and the arguments that are left for later. */
export async function splitInput(
  given: readonly string[],
  readsByItself: boolean,
  policy: InputPolicy,
): Promise<{ now: string[]; later: string[] }> {
  const isImplied =
    readsByItself &&
    !given.includes("-") &&
    (policy === "wait" || (policy === "read" && !process.stdin.isTTY));
  const all = isImplied ? [...given, "-"] : given;
  const texts: string[] = [];
  for (const argument of all)
    texts.push(argument === "-" && policy === "wait" ? argument : await textOfArgument(argument));
  const waitsAt = policy === "wait" && all.includes("-") ? all.indexOf("-") : all.length;
  return { now: texts.slice(0, waitsAt), later: texts.slice(waitsAt) };
}

/** A program's control characters are shown, and not obeyed. */
export function forStream(output: string, stream: Standard = stdout): string {
  return stream.isTerminal ? output.replace(/[^\n\t]+/g, printable) : output;
}

/** `later` starts with `-`, if it has anything. */
async function* piecesOf([first, ...rest]: readonly string[]): AsyncGenerator<string> {
  if (first === undefined) return;
  const decoder = new TextDecoder();
  for await (const chunk of process.stdin) yield decoder.decode(chunk, { stream: true });
  yield [decoder.decode(), ...rest.filter((text) => text !== "-")].join(" ");
}

export class Conversation {
  readonly #pieces: AsyncGenerator<string>;
  readonly #usesStandardInput: boolean;
  #unwritten = "";

  constructor(later: readonly string[]) {
    this.#pieces = piecesOf(later);
    this.#usesStandardInput = later.length > 0;
  }

  readonly onOutput = (text: string): void => {
    this.#unwritten += text;
  };

  /** Shows what has been printed and then, if the machine is waiting, gives it more. Ctrl-C ends the wait. */
  async takeTurn(machine: Machine): Promise<void> {
    const text = this.#unwritten;
    this.#unwritten = "";
    if (text) await written(forStream(text));
    if (!machine.wantsInput) return;
    const over = new AbortController();
    const interrupt = once(process, "SIGINT", over).catch(() => {});
    const piece = await Promise.race([this.#pieces.next(), interrupt.then(() => undefined)]);
    over.abort();
    if (piece) machine.give(piece.value);
  }

  close(): void {
    if (this.#usesStandardInput) process.stdin.destroy();
  }
}
