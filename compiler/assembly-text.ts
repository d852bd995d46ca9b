/** Writes assembly for people to read: an instruction to a line, under the source line that it comes from. */
import type { Deep } from "../base/deep.js";
import { printable, shortened } from "../base/wording.js";
import { LongText } from "../grammar/long-text.js";
import { lineOf, lineText, type Source, type Span } from "../grammar/source.js";
import type { NamesInScope } from "../values/bindings.js";
import { link } from "../values/chain.js";

/** Indenting without end would make the text of deep code quadratic. */
const MAX_INDENT = 24;
const NOTE_COLUMN = 32;

export interface LineOrigin {
  readonly span: Span;
  /** The name of the function. */
  readonly owner?: string;
  readonly scope: NamesInScope;
}

export interface Compiled {
  readonly text: string;
  /** Where each line of the text comes from, by line number. */
  readonly origins: readonly (LineOrigin | undefined)[];
}

export class AssemblyText {
  /** The function that lines are being written for. */
  owner?: string;
  #scope: NamesInScope;
  readonly #source: Source;
  readonly #lines = new LongText("\n");
  readonly #origins: (LineOrigin | undefined)[] = [undefined];
  #depth = 0;
  /** Source lines are quoted once each, when code first comes from them. */
  readonly #quoted = new Set<number>();

  constructor(source: Source, heading: readonly string[] = []) {
    this.#source = source;
    for (const line of [`; compiled from ${printable(source.name)}`, ...heading]) this.#write(line);
  }

  instruction(text: string, span: Span, note?: string): void {
    const line = span.source === this.#source ? lineOf(span) : undefined;
    if (line !== undefined && !this.#quoted.has(line)) {
      this.#quoted.add(line);
      this.#write(`; ${line}: ${printable(shortened(lineText(this.#source, line).trim(), 100))}`);
    }
    this.#write(text, note);
    this.#origins[this.#origins.length - 1] = { span, owner: this.owner, scope: this.#scope };
  }

  /** Writes code that runs with one more frame, or entry, in its environment. */
  *binding(names: readonly string[], write: Deep<void>): Deep<void> {
    const outer = this.#scope;
    this.#scope = link({ names, owner: this.owner }, outer);
    yield write;
    this.#scope = outer;
  }

  /** An instruction whose first code operand follows. */
  open(mnemonic: string, span: Span, note?: string): void {
    this.instruction(`${mnemonic} (`, span, note);
    this.#depth++;
  }

  /** Between one code operand and the next. */
  separate(note?: string): void {
    this.#depth--;
    this.#write(") (", note);
    this.#depth++;
  }

  close(): void {
    this.#depth--;
    this.#write(")");
  }

  finish(): Compiled {
    this.#lines.add("");
    return { text: this.#lines.batches().join(""), origins: this.#origins };
  }

  #write(text: string, note?: string): void {
    const line = "  ".repeat(Math.min(this.#depth, MAX_INDENT)) + text;
    this.#origins.push(undefined);
    this.#lines.add(note === undefined ? line : `${line.padEnd(NOTE_COLUMN - 1)} ; ${shortened(note, 60)}`);
  }
}
