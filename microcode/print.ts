/** Microinstructions back as text, and the routines that they belong to. */
import { placeName, placeOf } from "../grammar/source.js";
import type { Row, RowWording } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { MUTATOR } from "../rtl/collector.js";
import type { Microprogram } from "./microprogram.js";
import { isPartOf } from "./outline.js";

export interface RowText extends RowWording {
  readonly address: number;
  /** Its own label, or "". */
  readonly label: string;
  /** The nearest label above, with the distance from it: `ld+3`. */
  readonly place: string;
  readonly routine: string;
  readonly remarks: string;
}

const JUMP_TABLE = "(jump table)";

function remarksText(
  { assertions, note, allocates, moves, collects, leavesCycles, ends, phase, asks }: Row,
  before: Row | undefined,
): string {
  return [
    ...assertions.map(({ predicate, fault }) => `assert ${predicate} else ${fault}`),
    note !== "none" && `note ${note}`,
    phase !== (before?.phase ?? MUTATOR) && `.phase ${phase}`,
    allocates && `.allocates ${allocates}`,
    moves && `.moves ${moves}`,
    collects && `.collects ${collects.kind} ${collects.space ?? ""}`.trim(),
    leavesCycles && ".leaves-cycles",
    ends && ".ends",
    asks && `.port ${asks}`,
  ]
    .filter(Boolean)
    .join("  ");
}

/** A row of the jump table that is a copy of a routine's first row counts as that row. */
function withCopiesPlaced(texts: readonly RowText[], { rows, opcodes }: Microprogram): RowText[] {
  const originals = new Map(
    texts.filter(({ label }) => label).map((text) => [JSON.stringify(rows[text.address]), text]),
  );
  return texts.map((text) => {
    const original = opcodes.includes(text.address) && originals.get(JSON.stringify(rows[text.address]));
    if (!original) return text;
    const { place, routine, address } = original;
    return {
      ...text,
      place,
      routine,
      control: text.control.replace(`jump ${address + 1}`, `jump ${texts[address + 1]?.place}`),
    };
  });
}

function describe(microprogram: Microprogram): RowText[] {
  const { rows, labels, chip } = microprogram;
  const { format } = chipNamed(chip);
  const labelAt = new Map([...labels].reverse().map(([label, address]) => [address, label]));
  let [routine, above] = [JUMP_TABLE, { label: "table", address: 0 }];
  const texts = rows.map((row, address) => {
    const label = labelAt.get(address) ?? "";
    if (label) above = { label, address };
    if (label && !isPartOf(routine, label)) routine = label;
    const wording = format.print(row, address, (target) => labelAt.get(target) ?? String(target));
    const place = label || `${above.label}+${address - above.address}`;
    const transfer = wording.transfer || (wording.control ? "" : "nop");
    return {
      ...wording,
      address,
      label,
      place,
      routine,
      transfer,
      remarks: remarksText(row, rows[address - 1]),
    };
  });
  return format.isRelocatable ? withCopiesPlaced(texts, microprogram) : texts;
}

const described = new WeakMap<Microprogram, readonly RowText[]>();

export function describeRows(microprogram: Microprogram): readonly RowText[] {
  const rows = described.get(microprogram) ?? describe(microprogram);
  described.set(microprogram, rows);
  return rows;
}

/** `row 412, sweep+3 (mine.mc:20:5)` */
export function rowName(microprogram: Microprogram, address: number): string {
  const span = microprogram.spans?.[address];
  return `row ${address}, ${describeRows(microprogram)[address]?.place}${span ? ` (${placeName(placeOf(span))})` : ""}`;
}
