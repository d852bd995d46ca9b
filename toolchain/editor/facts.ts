/** What is known about a text that is being edited. Each language's reader fills one in, as far as it gets. */

import type { Listener, NameKind } from "../../compiler/listener.js";
import { type Diagnostic, SecdError, type Warn } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import type { Source, Span } from "../../grammar/source.js";
import { type Type, TypePrinter } from "../../values/types.js";
import type { Mender } from "./mender.js";

export interface Name {
  readonly span: Span;
  readonly kind: NameKind;
  readonly uses: Span[];
}

export interface Finding extends Diagnostic {
  readonly severity: "error" | "warning";
}

/** Something to say about a span, in Markdown. It is worked out only when it is asked for. */
export interface Remark {
  readonly span: Span;
  text(): string;
}

/** A language's part in an editor. */
export interface Reader {
  read(facts: Facts): void;
  /** For a reader that stops at the first slip. */
  readonly mender?: Mender;
}

/** A user's text as code, whatever backticks it has. */
export function asCode(text: string): string {
  const fence = "`".repeat(1 + Math.max(0, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)));
  return `${fence} ${text} ${fence}`;
}

/** A remark, for an editor that shows no Markdown. */
export function asPlainText(markdown: string): string {
  return markdown.replace(/(`+) (.*?) \1(?!`)|\*\*(.+?)\*\*/gs, (_, _fence, code, bold) => code ?? bold);
}

export class Facts implements Listener {
  readonly source: Source;
  readonly findings: Finding[] = [];
  readonly remarks: Remark[] = [];
  words: readonly string[];
  /** Finds what a slip has hidden. That takes several readings, so it waits until a name or a remark is asked for. */
  recover?: () => void;
  readonly #names = new Map<string, Name>();

  constructor(source: Source, words: readonly string[]) {
    this.source = source;
    this.words = words;
  }

  get slip(): Finding | undefined {
    return this.findings.find(({ severity }) => severity === "error");
  }

  get names(): Name[] {
    this.#complete();
    return [...this.#names.values()];
  }

  readonly warn: Warn = (warning) => void this.findings.push({ ...warning, severity: "warning" });

  /** A refusal becomes a finding. */
  attempt<Result>(read: () => Result): Result | undefined {
    const result = orRefusal(read);
    if (!(result instanceof SecdError)) return result;
    return void this.findings.push({ ...result.diagnostic, severity: "error" });
  }

  defined(span: Span, kind: NameKind): void {
    const key = `${span.start} ${span.source.name}`;
    if (!this.#names.has(key)) this.#names.set(key, { span, kind, uses: [] });
  }

  used(use: Span, { start, source }: Span): void {
    this.#names.get(`${start} ${source.name}`)?.uses.push(use);
  }

  typed(span: Span, type: Type): void {
    this.remarks.push({ span, text: () => asCode(new TypePrinter().print(type)) });
  }

  nameAt(offset: number): Name | undefined {
    return this.names.find(({ span, uses }) => [span, ...uses].some((one) => this.#covers(one, offset)));
  }

  /** Those about the smallest span that has any. */
  remarksAt(offset: number): Remark[] {
    this.#complete();
    const size = ({ span }: Remark): number => span.end - span.start;
    const all = this.remarks
      .filter(({ span }) => this.#covers(span, offset) && offset < span.end)
      .sort((left, right) => size(left) - size(right));
    return all.filter((remark) => size(remark) === size(all[0] ?? remark));
  }

  #complete(): void {
    const { recover } = this;
    this.recover = undefined;
    recover?.();
  }

  #covers({ source, start, end }: Span, offset: number): boolean {
    return source.name === this.source.name && start <= offset && offset <= end;
  }
}
