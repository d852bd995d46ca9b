/** Images as files: one JSON object, with a format version and a checksum. */

import crc32 from "crc-32";
import { type Check, isCount, isText, listOf, oneOf, optional, record } from "../../base/shapes.js";
import { isAtomText, parseAssembly } from "../../grammar/assembly.js";
import { refuse } from "../../grammar/diagnostic.js";
import { LongText } from "../../grammar/long-text.js";
import { DECLARED_OPERANDS, type Declaration } from "../../grammar/micro-tree.js";
import {
  type Cell,
  encodeCell,
  hexWord,
  MAX_ADDRESS_BITS,
  MIN_ADDRESS_BITS,
  RESERVED_SYMBOLS,
  wordFormat,
} from "../../rtl/word.js";
import { dataDirectives } from "../../values/data-types.js";
import { typeFromText, typeToText } from "../../values/types.js";
import { conventionsOf, DIALECTS, type DialectName } from "../instructions/dialects.js";
import { readData } from "../typed/data.js";
import { cellsOf, type Image, type LanguageName, type SourceTraits } from "./image.js";
import { Origins } from "./origins.js";

const FORMAT = "secd-image";
/** Version 2 adds the last four keys. An image that needs none of them is still written as version 1. */
const VERSION = 2;

type MapEntry = [address: number, start: number, end: number, owner: string | null];

interface Body {
  readonly addressBits: number;
  readonly entry: number;
  readonly words: string;
  readonly symbols: readonly string[];
  readonly args: readonly string[];
  readonly resultType: string | null;
  readonly instructions: readonly Declaration[];
  readonly language: LanguageName;
  readonly sourceName: string;
  readonly sourceText: string;
  readonly sourceMap: readonly MapEntry[];
  readonly dialect?: DialectName;
  readonly input?: string;
  readonly data?: string;
  readonly coercions?: readonly (readonly [address: number, texts: readonly string[]])[];
}

const isMapEntry = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.length === 4 &&
  value.slice(0, 3).every(isCount) &&
  (value[3] === null || isText(value[3]));

const isCoercion = (value: unknown): boolean =>
  Array.isArray(value) &&
  isCount(value[0]) &&
  listOf((text) => isText(text) && /^(un)?fold \S+$/.test(String(text)))(value[1]);

const isDeclaration: Check = record({
  opcode: isCount,
  mnemonic: (value) => typeof value === "string" && isAtomText(value),
  operands: listOf(oneOf(DECLARED_OPERANDS)),
});

/** The body's keys, in the order that the checksum takes them, and what each must hold. */
const SHAPE: Readonly<Record<keyof Body, Check>> = {
  addressBits: (value) =>
    isCount(value) && Number(value) >= MIN_ADDRESS_BITS && Number(value) <= MAX_ADDRESS_BITS,
  entry: isCount,
  words: isText,
  symbols: listOf(isText),
  args: listOf(isText),
  resultType: (value) => value === null || (typeof value === "string" && typeFromText(value) !== undefined),
  instructions: listOf(isDeclaration),
  language: isText,
  sourceName: isText,
  sourceText: isText,
  sourceMap: listOf(isMapEntry),
  dialect: optional(oneOf(DIALECTS)),
  input: optional(isText),
  data: optional(isText),
  coercions: optional(listOf(isCoercion)),
};
const KEYS = Object.keys(SHAPE) as (keyof Body)[];

/** The JSON of each key that the body has. A long one is left in pieces, so that it need not be copied. */
type Texts = readonly (readonly [key: string, ...json: string[]])[];

function textsOf(body: Partial<Body>, written: Partial<Record<keyof Body, string[]>> = {}): Texts {
  return KEYS.flatMap((key) => {
    const json = written[key] ?? (body[key] === undefined ? undefined : [JSON.stringify(body[key])]);
    return json ? [[key, ...json] as const] : [];
  });
}

/** Of the values, as one JSON array. */
function checksumOf(texts: Texts): string {
  const pieces = [...texts.flatMap(([, ...json], at) => [at === 0 ? "[" : ",", ...json]), "]"];
  return (pieces.reduce((sum, piece) => crc32.str(piece, sum), 0) >>> 0).toString(16).padStart(8, "0");
}

export function writeImage(image: Image): string {
  const format = wordFormat(image.addressBits);
  const words = new LongText(" ");
  const sourceMap = new LongText(",");
  for (const word of image.words) words.add(hexWord(format, word));
  image.origins.forEach(({ span, owner }, address) => {
    sourceMap.add(
      `[${address},${span.start},${span.end},${owner === undefined ? null : JSON.stringify(owner)}]`,
    );
  });
  const body: Omit<Body, "words" | "sourceMap"> = {
    addressBits: image.addressBits,
    entry: image.entry,
    symbols: image.symbols,
    args: image.args,
    resultType: image.resultType ? typeToText(image.resultType) : null,
    // Rules stay with the microprogram, which the image needs anyway.
    instructions: image.declared.map(({ rules, ...declared }) => declared),
    language: image.language,
    sourceName: image.source.name,
    sourceText: image.source.text,
    ...(image.dialect && { dialect: image.dialect, input: image.input ?? "" }),
    ...(image.data && {
      data: dataDirectives(image.data).join("\n"),
      coercions: [...(image.coercions ?? [])],
    }),
  };
  const texts = textsOf(body, {
    words: ['"', ...words.batches(), '"'],
    sourceMap: ["[", ...sourceMap.batches(), "]"],
  });
  const fields = [
    ["format", `"${FORMAT}"`],
    ["version", image.dialect || image.data ? VERSION : 1],
    ["checksum", `"${checksumOf(texts)}"`],
    ...texts,
  ];
  const lines = fields.flatMap(([key, ...json], at) => [at === 0 ? "{" : ",", `\n  "${key}": `, ...json]);
  return [...lines, "\n}\n"].join("");
}

function looksLikeImage(text: string): boolean {
  return /^\s*\{\s*"/.test(text) && text.includes(`"${FORMAT}"`);
}

/** Whether the cells are as the assembler lays them out: reserved symbols, then atoms and one tree of pairs. */
function isWellFormed({ words, addressBits, symbols, entry }: Image): boolean {
  const format = wordFormat(addressBits);
  const cells = cellsOf({ words, addressBits });
  const claimed = new Set<number>();
  const canPoint = (from: number, to: number): boolean => {
    const target = cells[to];
    if (!target || "value" in target) return target !== undefined;
    return to > from && claimed.size < claimed.add(to).size;
  };
  const isSound = (cell: Cell, address: number): boolean => {
    if (encodeCell(format, cell) !== words[address]) return false;
    if ("car" in cell)
      return cell.tag === "pair" && canPoint(address, cell.car) && canPoint(address, cell.cdr);
    return cell.tag === "number" || cell.value < symbols.length;
  };
  const isReserved = (name: string, value: number): boolean =>
    symbols[value] === name && words[value] === encodeCell(format, { tag: "symbol", value });
  return (
    RESERVED_SYMBOLS.every(isReserved) &&
    new Set(symbols).size === symbols.length &&
    canPoint(0, entry) &&
    cells.every(isSound)
  );
}

function parseJson(text: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** `file` names the image in messages. `traitsOf` gives undefined for a name that is no language's. */
export function parseImage(
  text: string,
  file: string,
  traitsOf: (language: LanguageName) => SourceTraits | undefined,
): Image {
  const damaged = (cause: string): never =>
    refuse(`${file} is damaged: ${cause}`, undefined, "assemble it again from its source");
  const json = parseJson(text.replace(/^\uFEFF/, ""));
  if (!json && looksLikeImage(text)) damaged("it is cut short, or is no longer JSON");
  if (json?.format !== FORMAT) refuse(`${file} is not a SECD image`, undefined, "secd asm writes images");
  if (!isCount(json.version) || json.version === 0) damaged("it has no format version");
  if (Number(json.version) > VERSION) {
    const message = `${file} has image format version ${json.version}, but this release reads up to ${VERSION}`;
    refuse(message, undefined, "upgrade secd-chip");
  }
  for (const key of KEYS) if (!SHAPE[key](json[key])) damaged(`"${key}" is missing or malformed`);
  const body = json as unknown as Body;
  const traits = traitsOf(body.language) ?? damaged('"language" is missing or malformed');
  if (!conventionsOf(body.dialect).isVerbatim && !body.symbols.every(isAtomText))
    damaged('"symbols" is missing or malformed');
  if (json.checksum !== checksumOf(textsOf(body))) damaged("its checksum does not match");

  const source = { name: body.sourceName, text: body.sourceText };
  const words = body.words.split(" ").map((word) => Number(`0x${word}`));
  const origins = new Origins(words.length);
  for (const [address, start, end, owner] of body.sourceMap)
    if (address < words.length)
      origins.set(address, { span: { source, start, end }, owner: owner ?? undefined });
  const image: Image = {
    addressBits: body.addressBits,
    words,
    symbols: body.symbols,
    entry: body.entry,
    args: body.args,
    declared: body.instructions,
    language: body.language,
    traits,
    resultType: body.resultType === null ? undefined : typeFromText(body.resultType),
    ...(body.dialect && { dialect: body.dialect, input: body.input || undefined }),
    ...(body.data && {
      data: readData(parseAssembly({ name: file, text: body.data, isCompiled: true })).data,
      coercions: new Map(body.coercions),
    }),
    source,
    origins,
  };
  return isWellFormed(image) ? image : damaged("its words are not a program");
}
