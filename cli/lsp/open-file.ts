/** A file that is open in the editor, and the answers to questions about it. */

import * as lsp from "vscode-languageserver";
import { counted, grouped, shortened } from "../../base/wording.js";
import { reworded } from "../../grammar/diagnostic.js";
import { type Span, textOf } from "../../grammar/source.js";
import { runToEnd, SecdError } from "../../index.js";
import {
  type Analysis,
  analyse,
  asPlainText,
  type Facts,
  type Finding,
  type Name,
} from "../../toolchain/editor/index.js";
import { drive } from "../run/drive.js";
import { type Abilities, abilitiesOf } from "./abilities.js";
import { fileAt, legible } from "./addresses.js";
import { fixFor, IN_AN_EDITOR } from "./fixes.js";
import { outlineOf } from "./outline.js";
import { Positions } from "./positions.js";
import { type Editor, NO_EDITOR, Workspace } from "./workspace.js";

export const RUN_COMMAND = "secd.run";

interface Client {
  readonly editor: Editor;
  readonly abilities: Abilities;
}

const NO_CLIENT: Client = {
  editor: NO_EDITOR,
  abilities: abilitiesOf({ textDocument: { hover: { contentFormat: ["markdown"] } } }),
};

function spellingsIn({ names }: Facts): string[] {
  return names.map(({ span }) => textOf(span));
}

export class OpenFile {
  hints: lsp.InlayHint[] = [];
  readonly #uri: string;
  readonly #file: string;
  readonly #text: string;
  readonly #facts: Facts;
  readonly #positions: Positions;
  readonly #profiler: Analysis["profiler"];
  readonly #workspace: Workspace;
  readonly #abilities: Abilities;
  /** Those of the last text that had no slip. */
  readonly #names: readonly string[];

  constructor(
    uri: string,
    languageId: string,
    text: string,
    earlier?: OpenFile,
    { editor, abilities }: Client = NO_CLIENT,
  ) {
    this.#uri = uri;
    this.#file = fileAt(uri);
    this.#text = text;
    this.#abilities = abilities;
    this.#workspace = new Workspace(editor);
    const { facts, profiler } = analyse(text, this.#file, languageId, this.#workspace);
    this.#facts = facts;
    this.#profiler = profiler;
    this.#positions = new Positions(text, abilities.encoding);
    const earlierNames = earlier ? earlier.#names : [];
    this.#names = facts.slip ? earlierNames : spellingsIn(facts);
  }

  /** Whether another file that this was read with has changed. */
  get isOutdated(): boolean {
    return this.#workspace.hasChanged;
  }

  isCurrent(text: string): boolean {
    return text === this.#text && !this.isOutdated;
  }

  diagnostics(): lsp.Diagnostic[] {
    return this.#facts.findings.map((finding) => this.#diagnostic(finding));
  }

  fixes({ start, end }: lsp.Range): lsp.CodeAction[] {
    return this.#facts.findings.flatMap((finding) => {
      const diagnostic = this.#diagnostic(finding);
      const { line } = diagnostic.range.start;
      if (line < start.line || line > end.line || finding.place?.file !== this.#file) return [];
      return (finding.remedies ?? [])
        .flatMap((remedy) => fixFor(remedy, this.#uri, diagnostic.range, this.#abilities.renamesFiles) ?? [])
        .map((fix) => ({ ...fix, kind: lsp.CodeActionKind.QuickFix, diagnostics: [diagnostic] }));
    });
  }

  hover(position: lsp.Position): lsp.Hover | null {
    const remarks = this.#facts.remarksAt(this.#offset(position));
    const value = [...new Set(remarks.map(({ text }) => text()))].join("\n\n");
    const contents: lsp.MarkupContent = this.#abilities.showsMarkdown
      ? { kind: "markdown", value }
      : { kind: "plaintext", value: asPlainText(value) };
    return remarks[0] ? { contents, range: this.#positions.rangeOf(remarks[0].span) } : null;
  }

  definition(position: lsp.Position): lsp.Location[] {
    return this.#locations([this.#nameAt(position)?.span ?? []].flat());
  }

  references(position: lsp.Position, withDefinition: boolean): lsp.Location[] {
    const name = this.#nameAt(position);
    return name ? this.#locations([...new Set([...(withDefinition ? [name.span] : []), ...name.uses])]) : [];
  }

  outline(): lsp.SymbolInformation[] | lsp.DocumentSymbol[] {
    const names = this.#facts.names.filter(({ span }) => span.source.name === this.#file);
    return outlineOf(names, this.#uri, this.#positions, this.#abilities);
  }

  completions(): lsp.CompletionItem[] {
    const names = [...new Set([...spellingsIn(this.#facts), ...this.#names])];
    return [
      ...this.#facts.words.map((label) => ({ label, kind: lsp.CompletionItemKind.Keyword })),
      ...names.map((label) => ({ label, kind: lsp.CompletionItemKind.Variable })),
    ];
  }

  lenses(): lsp.CodeLens[] {
    const command = { title: "Run, and count cycles", command: RUN_COMMAND, arguments: [this.#uri] };
    return this.#profiler ? [{ range: lsp.Range.create(0, 0, 0, 0), command }] : [];
  }

  /** Sets the hints, and says how the run went. `between` runs after each slice, and may throw to stop it. */
  async run(between: () => Promise<void>): Promise<string | undefined> {
    try {
      const profiler = this.#profiler?.();
      if (!profiler) return undefined;
      await drive(runToEnd(profiler), { between });
      const { result, output, error, cycles } = profiler.report();
      this.hints = profiler.profile().lines.flatMap(({ line, cycles: spent }) => {
        if (!line) return [];
        return {
          position: this.#positions.endOfLine(line - 1),
          label: counted(spent, "cycle"),
          paddingLeft: true,
        };
      });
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
      const uri = this.#workspace.addressOf(name);
      // The source was normalised, and the editor counts in the file as it is.
      const written = (uri && this.#workspace.read(name)) ?? text;
      return uri ? [{ uri, range: new Positions(written, this.#abilities.encoding).rangeOf(span) }] : [];
    });
  }

  /** What is wrong in an included file shows at the top of this one. */
  #diagnostic({ severity, ...finding }: Finding): lsp.Diagnostic {
    const { message, place, notes } = reworded(finding, IN_AN_EDITOR);
    const isHere = place?.file === this.#file;
    return {
      range: this.#positions.rangeOfPlace(isHere ? place : { line: 1, column: 1, length: 0 }),
      severity: severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
      source: "secd",
      message: legible(
        [place && !isHere ? `${place.file}:${place.line}: ${message}` : message, ...notes].join("\n"),
      ),
    };
  }
}
