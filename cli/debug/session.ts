/** A debugger at a terminal, with the call that the user is looking at and the output that has been shown. */
import { printable } from "../../base/wording.js";
import { type CallStack, Debugger, type HeapView, type Image, type RunOptions } from "../../index.js";

export class Session extends Debugger {
  /** The chosen call's number in the backtrace. */
  depth = 0;
  #isInLine = false;

  constructor(image: Image, options: RunOptions) {
    super(image, { ...options, keepsTranscript: true });
  }

  chosenCall(view: HeapView): CallStack["calls"][number] {
    return this.callStack(view, 1, this.depth).calls[0] ?? { variables: [] };
  }

  /** Call it before a move. The output that the move passes is then shown, even if it has been before. */
  setOut(): void {
    this.depth = 0;
    this.transcript.rewind(this.cycle);
  }

  /** What the program has printed since this was last asked. Its control characters are shown, and not obeyed. */
  takeOutput(): string {
    const text = this.transcript.take(this.cycle);
    if (text) this.#isInLine = !text.endsWith("\n");
    return text.replace(/[^\n\t]+/g, printable);
  }

  /** A line break if the output needs one, so that the debugger's own words start a line. */
  endOutput(): string {
    const rest = this.takeOutput() + (this.#isInLine ? "\n" : "");
    this.#isInLine = false;
    return rest;
  }
}
