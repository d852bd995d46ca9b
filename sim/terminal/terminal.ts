/** What is at the other end of an Oxford machine's port. It turns characters into tokens and back, and knows nothing of lists. */

import { type Image, instructionSetOf } from "../../assembler/image/image.js";
import { shortened } from "../../base/wording.js";
import { diagnose, type Warn } from "../../grammar/diagnostic.js";
import type { OxfordToken } from "../../grammar/oxford.js";
import type { Explanation, Note } from "../../grammar/remedy.js";
import { textOf } from "../../grammar/source.js";
import { MAX_NUMBER, MIN_NUMBER } from "../../rtl/word.js";
import { MAX_PRINTED_LENGTH } from "../../values/print.js";
import { type Atom, firstItems, NIL, NUMBER_RANGE, type Value } from "../../values/value.js";
import { Input } from "./input.js";
import { isClosure, isSettled } from "./misuse.js";

export const RECIPE_TEXT = "**RECIPE**";

const CALL_IT: Note = { kind: "call" };

export interface TerminalOptions {
  readonly args?: readonly string[];
  /** Gets an Oxford program's output as it is made. The report then has none. */
  readonly onOutput?: (text: string) => void;
  /** @internal Gets each token of input as it is read, to show among the output. */
  readonly onInput?: (text: string) => void;
  /** After its arguments, an Oxford program waits for what `Machine.give` brings. Otherwise its input ends there. */
  readonly interactive?: boolean;
  readonly onWarning?: Warn;
}

export class Terminal {
  readonly input: Input;
  /** Set once the program has asked for what cannot be. */
  fault?: Explanation;
  /** Whether the program has asked for more input than there is, which ends its run. */
  isExhausted = false;
  isTruncated = false;
  readonly #options: TerminalOptions;
  readonly #image: Image;
  #output = "";
  #hasWritten = false;

  constructor(image: Image, options: TerminalOptions) {
    this.#options = options;
    this.#image = image;
    this.input = new Input([image.input ?? "", ...(options.args ?? image.args), ""].join(" "));
    if (!options.interactive) this.input.add(undefined);
  }

  get output(): string | undefined {
    return this.#options.onOutput ? undefined : this.#output;
  }

  /** Undefined if the program must wait, or cannot go on. */
  read(): OxfordToken | undefined {
    const token = this.input.take();
    // Object code comes before the arguments, and is read in the same way.
    const isCode = this.input.position <= (this.#image.input?.length ?? 0);
    if (token && !isCode) this.#options.onInput?.(textOf(token.span));
    if (token?.kind === "number" && (token.value < MIN_NUMBER || token.value > MAX_NUMBER))
      this.fault = [`the number ${shortened(textOf(token.span))} in the input is out of range`, NUMBER_RANGE];
    if (!token && this.input.hasEnded) {
      this.isExhausted = true;
      if (this.input.depth > 0) this.#options.onWarning?.(diagnose("the input ends inside a list"));
    }
    return this.fault ? undefined : token;
  }

  /**
   * Is told when the symbol `(` is to be printed. The loader does that with a frame of two: the list, and what is to follow.
   * If the list is a closure, its environment would be printed, and that usually holds the closure itself.
   */
  checkOpening(environment: Value): void {
    const [frame = NIL] = firstItems(environment, 1);
    const [value = NIL, ...rest] = firstItems(frame, 3);
    if (rest.length !== 1 || !isClosure(value, instructionSetOf(this.#image))) return;
    const hasArguments = this.input.expressions > (this.#image.input ? 1 : 0);
    if (!isSettled(value))
      this.fault = [
        `the result ${this.#hasWritten ? "holds" : "is"} a function, whose closure may have no end to print`,
        hasArguments || this.#hasWritten ? "a call may lack an argument, or a pair of parentheses" : CALL_IT,
      ];
    else if (!this.#hasWritten)
      this.#options.onWarning?.(
        diagnose(
          "the result is a function, so this is its closure",
          undefined,
          ...(hasArguments ? [] : [CALL_IT]),
        ),
      );
  }

  /** A blank follows each token but the newline, which is character 13. */
  print(token: Atom): void {
    this.write(token === "\r" ? "\n" : `${String(token).replaceAll("\r", "\n")} `);
  }

  write(text: string): void {
    if (this.fault) return;
    this.#hasWritten = true;
    if (this.#options.onOutput) return this.#options.onOutput(text);
    this.isTruncated ||= this.#output.length + text.length > MAX_PRINTED_LENGTH;
    if (!this.isTruncated) this.#output += text;
  }
}
