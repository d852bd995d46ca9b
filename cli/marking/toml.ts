/** A TOML text as tables of fields, each of which knows its place. */
import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { parseWholeNumber, shortened } from "../../base/wording.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import type { Note } from "../../grammar/remedy.js";
import { placeOf, type Source, type Span } from "../../grammar/source.js";

export interface Table {
  readonly span: Span;
  readonly fields: ReadonlyMap<string, Field>;
}

type Content = AST.TOMLContentNode | AST.TOMLTable;

function spanOf(source: Source, { range: [start, end] }: AST.TOMLNode): Span {
  return { source, start, end };
}

function nameOf({ keys }: AST.TOMLKey): string {
  return keys.map((key) => (key.type === "TOMLBare" ? key.name : key.value)).join(".");
}

/** Throws the error again. A refusal that has no place gets this one. */
export function placed(span: Span, error: unknown): never {
  if (!(error instanceof SecdError) || error.diagnostic.place) throw error;
  throw new SecdError({ ...error.diagnostic, place: placeOf(span) });
}

/** A key with its value. Each way to read the value refuses one of another kind. */
export class Field {
  readonly name: string;
  readonly keySpan: Span;
  /** An array stands for the tables that are headed `[[name]]`. */
  readonly #content: Content | readonly AST.TOMLTable[];

  constructor(name: string, keySpan: Span, content: Content | readonly AST.TOMLTable[]) {
    this.name = name;
    this.keySpan = keySpan;
    this.#content = content;
  }

  get span(): Span {
    const node = this.#node;
    return node ? spanOf(this.keySpan.source, node.type === "TOMLTable" ? node.key : node) : this.keySpan;
  }

  get isBoolean(): boolean {
    return typeof this.#value === "boolean";
  }

  get isTable(): boolean {
    return this.#node?.type === "TOMLTable" || this.#node?.type === "TOMLInlineTable";
  }

  refuse(wanted: string, ...notes: Note[]): never {
    return refuse(`${shortened(this.name)} needs ${wanted}`, this.span, ...notes);
  }

  /** A number or a truth value needs no quotes. */
  text(): string {
    const value = this.#value;
    if (value === undefined || typeof value === "object") this.refuse("a text in quotes");
    // As a number, a long integer would lose digits.
    return String(this.#node && "bigint" in this.#node ? this.#node.bigint : value);
  }

  /** A text with something in it. */
  words(): string {
    return this.text().trim() ? this.text() : this.refuse("more than an empty text");
  }

  boolean(): boolean {
    const value = this.#value;
    return typeof value === "boolean" ? value : this.refuse("true or false");
  }

  /** It may be written as for a flag, such as `"16k"`. */
  wholeNumber(): number {
    return parseWholeNumber(String(this.#value)) ?? this.refuse("a whole number");
  }

  number(): number {
    const value = this.#value;
    return typeof value === "number" && value >= 0 && Number.isFinite(value)
      ? value
      : this.refuse("a number from 0 up");
  }

  /** A value that is no list is its only item. */
  items(): Field[] {
    const content = this.#content;
    const items = !("type" in content)
      ? content
      : content.type === "TOMLArray"
        ? content.elements
        : [content];
    return items.map((item) => new Field(this.name, this.keySpan, item));
  }

  /** For where one text might be meant as several. */
  list(): Field[] {
    return this.#node?.type === "TOMLArray" ? this.items() : this.refuse('a list, such as ["3", "8"]');
  }

  table(): Table {
    const node = this.#node;
    if (node?.type !== "TOMLTable" && node?.type !== "TOMLInlineTable")
      this.refuse("a table", `start each with the line [[${this.name}]]`);
    return tableOf(this.span, node.body);
  }

  get #node(): Content | undefined {
    return "type" in this.#content ? this.#content : undefined;
  }

  get #value(): AST.TOMLValue["value"] | undefined {
    return this.#node?.type === "TOMLValue" ? this.#node.value : undefined;
  }
}

/** The library has refused any key that comes twice, so only `[[name]]` does here. */
function tableOf(span: Span, body: readonly (AST.TOMLKeyValue | AST.TOMLTable)[]): Table {
  const fields = new Map<string, Field>();
  const headed = new Map<string, AST.TOMLTable[]>();
  for (const entry of body) {
    const name = nameOf(entry.key);
    const tables = headed.get(name) ?? [];
    if (entry.type === "TOMLTable") tables.push(entry);
    headed.set(name, tables);
    const content = entry.type === "TOMLTable" ? tables : entry.value;
    if (!fields.has(name)) fields.set(name, new Field(name, spanOf(span.source, entry.key), content));
  }
  return { span, fields };
}

/** `notes` are for a text that is no TOML. */
export function readToml(source: Source, ...notes: Note[]): Table {
  try {
    return tableOf({ source, start: 0, end: 0 }, parseTOML(source.text, { tomlVersion: "1.1" }).body[0].body);
  } catch (error) {
    // The library recurses, and no task nests more than three deep.
    if (error instanceof RangeError) refuse(`the brackets of ${source.name} nest too deep`);
    if (!(error instanceof ParseError)) throw error;
    const start = Math.min(error.index, source.text.length);
    const cause = error.message.replace(/^./, (first) => first.toLowerCase());
    return refuse(`this is not TOML: ${cause}`, { source, start, end: start + 1 }, ...notes);
  }
}
