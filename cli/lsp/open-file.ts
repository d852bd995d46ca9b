/** A file that is open in the editor, and the answers to questions about it. */
import { fileURLToPath, pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver";
import { type Span, textOf } from "../../grammar/source.js";
import { counted, grouped, shortened } from "../../grammar/wording.js";
import { runToEnd, SecdError } from "../../index.js";
import {
  analyseText,
  type Facts,
  type Finding,
  isMicrocodeFile,
  type Name,
  profilerFor,
} from "../../toolchain/editor/index.js";
import { drive } from "../drive.js";
import { findInclude } from "../microcode.js";
import { fixesFor } from "./fixes.js";
import { Positions } from "./positions.js";

export const RUN_COMMAND = "secd.run";

const SYMBOL_KINDS = {
  function: lsp.SymbolKind.Function,
  variable: lsp.SymbolKind.Variable,
  type: lsp.SymbolKind.Enum,
  constructor: lsp.SymbolKind.EnumMember,
} as const;
const ENDINGS: Readonly<Record<string, string>> = {
  lispkit: "lisp",
  "secd-lambda": "lam",
  "secd-microcode": "mc",
};

/** A text that has not been saved has only the editor's name for its language. */
function fileOf(uri: string, languageId: string): string {
  const isLocal = /^file:\/\/\//.test(uri) && !/%2f/i.test(uri);
  const file = isLocal ? fileURLToPath(uri) : uri;
  return /\.\w+$/.test(file)
    ? file
    : `${file}.${Object.hasOwn(ENDINGS, languageId) ? ENDINGS[languageId] : "secd"}`;
}

export class OpenFile {
  hints: lsp.InlayHint[] = [];
  readonly #uri: string;
  readonly #file: string;
  readonly #text: string;
  readonly #facts: Facts;
  readonly #positions: Positions;
  /** While the text does not parse, those of the last that did. */
  readonly #names: readonly string[];

  constructor(uri: string, languageId: string, text: string, earlier?: OpenFile) {
    this.#uri = uri;
    this.#file = fileOf(uri, languageId);
    this.#text = text;
    this.#facts = analyseText(text, this.#file, findInclude);
    this.#positions = new Positions(text);
    const isBroken = this.#facts.findings.some(({ severity }) => severity === "error");
    this.#names = [
      ...new Set([
        ...this.#facts.names.map(({ span }) => textOf(span)),
        ...(isBroken && earlier ? earlier.#names : []),
      ]),
    ];
  }

  diagnostics(): lsp.Diagnostic[] {
    return this.#facts.findings.map((finding) => this.#diagnostic(finding));
  }

  fixes({ start, end }: lsp.Range): lsp.CodeAction[] {
    return this.#facts.findings.flatMap((finding) => {
      const diagnostic = this.#diagnostic(finding);
      const { line } = diagnostic.range.start;
      const fixes =
        line < start.line || line > end.line || finding.place?.file !== this.#file
          ? []
          : fixesFor(finding.notes, diagnostic.range);
      return fixes.map(({ title, edit }) => ({
        title,
        kind: lsp.CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        edit: { changes: { [this.#uri]: [edit] } },
      }));
    });
  }

  hover(position: lsp.Position): lsp.Hover | null {
    const remarks = this.#facts.remarksAt(this.#offset(position));
    const value = [...new Set(remarks.map(({ text }) => text()))].join("\n\n");
    return remarks[0]
      ? { contents: { kind: "markdown", value }, range: this.#positions.rangeOf(remarks[0].span) }
      : null;
  }

  definition(position: lsp.Position): lsp.Location[] {
    return this.#locations([this.#nameAt(position)?.span ?? []].flat());
  }

  references(position: lsp.Position, withDefinition: boolean): lsp.Location[] {
    const name = this.#nameAt(position);
    return name ? this.#locations([...new Set([...(withDefinition ? [name.span] : []), ...name.uses])]) : [];
  }

  outline(): lsp.SymbolInformation[] {
    return this.#facts.names
      .toSorted((left, right) => left.span.start - right.span.start)
      .flatMap(({ span, kind }) =>
        kind === "parameter" || span.source.name !== this.#file
          ? []
          : this.#locations([span]).map((location) => ({
              name: textOf(span),
              kind: SYMBOL_KINDS[kind],
              location,
            })),
      );
  }

  completions(): lsp.CompletionItem[] {
    return [
      ...this.#facts.words.map((label) => ({ label, kind: lsp.CompletionItemKind.Keyword })),
      ...this.#names.map((label) => ({ label, kind: lsp.CompletionItemKind.Variable })),
    ];
  }

  lenses(): lsp.CodeLens[] {
    const command = { title: "Run, and count cycles", command: RUN_COMMAND, arguments: [this.#uri] };
    return isMicrocodeFile(this.#file) ? [] : [{ range: lsp.Range.create(0, 0, 0, 0), command }];
  }

  /** Sets the hints, and says how the run went. */
  async run(): Promise<string> {
    try {
      const profiler = profilerFor(this.#text, this.#file);
      await drive(runToEnd(profiler), { between: async () => {} });
      const { result, output, error, cycles } = profiler.report();
      this.hints = profiler.profile().lines.flatMap(({ line, cycles: spent }) =>
        line
          ? [
              {
                position: this.#positions.endOfLine(line - 1),
                label: counted(spent, "cycle"),
                paddingLeft: true,
              },
            ]
          : [],
      );
      return error?.message ?? `${shortened(result ?? output ?? "", 200)}, in ${grouped(cycles)} cycles`;
    } catch (error) {
      if (error instanceof SecdError) return error.message;
      throw error;
    }
  }

  #offset(position: lsp.Position): number {
    return this.#positions.offsetIn(this.#facts.source, position);
  }

  #nameAt(position: lsp.Position): Name | undefined {
    return this.#facts.nameAt(this.#offset(position));
  }

  /** A built-in file has no place that an editor could open. */
  #locations(spans: readonly Span[]): lsp.Location[] {
    return spans.flatMap((span) => {
      const { name, text } = span.source;
      if (name === this.#file) return [{ uri: this.#uri, range: this.#positions.rangeOf(span) }];
      return name.startsWith("<")
        ? []
        : [{ uri: pathToFileURL(name).href, range: new Positions(text).rangeOf(span) }];
    });
  }

  /** What is wrong in an included file shows at the top of this one. */
  #diagnostic({ message, place, notes, severity }: Finding): lsp.Diagnostic {
    const isHere = place?.file === this.#file;
    return {
      range: this.#positions.rangeOfPlace(isHere ? place : { line: 1, column: 1, length: 0 }),
      severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
      source: "secd",
      message: [place && !isHere ? `${place.file}:${place.line}: ${message}` : message, ...notes].join("\n"),
    };
  }
}
