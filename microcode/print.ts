/** Microinstructions back as text, and the routines that they belong to. */
import type { CheckedRow } from "../rtl/test-bench.js";
import { hasTarget, isPartOf, type Microprogram } from "./microprogram.js";

export interface RowText {
  readonly address: number;
  /** Its own label, or "". */
  readonly label: string;
  /** The nearest label above, with the distance from it: `ld+3`. */
  readonly place: string;
  readonly routine: string;
  readonly transfer: string;
  readonly control: string;
  readonly remarks: string;
}

const JUMP_TABLE = "(jump table)";

function transferText({ read, write, alu }: CheckedRow): string {
  const driver = alu === "none" ? read : read === "none" || read === "alu" ? alu : `${alu}(${read})`;
  return write !== "none" ? `${driver} -> ${write}` : driver === "none" ? "" : driver;
}

function remarksText({ assertions, note }: CheckedRow): string {
  const claims = assertions.map(({ predicate, fault }) => `assert ${predicate} else ${fault}`);
  return [...claims, ...(note === "none" ? [] : [`note ${note}`])].join("  ");
}

function describe({ rows, labels }: Microprogram): RowText[] {
  const labelAt = new Map([...labels].reverse().map(([label, address]) => [address, label]));
  let [routine, above] = [JUMP_TABLE, { label: "table", address: 0 }];
  return rows.map((row, address) => {
    const label = labelAt.get(address) ?? "";
    if (label) above = { label, address };
    if (label && !isPartOf(routine, label)) routine = label;
    const target = hasTarget(row) ? ` ${labelAt.get(row.target) ?? row.target}` : "";
    const control = row.test === "none" ? "" : row.test + target;
    const place = label || `${above.label}+${address - above.address}`;
    const transfer = transferText(row) || (control ? "" : "nop");
    return { address, label, place, routine, transfer, control, remarks: remarksText(row) };
  });
}

const described = new WeakMap<Microprogram, readonly RowText[]>();

export function describeRows(microprogram: Microprogram): readonly RowText[] {
  const rows = described.get(microprogram) ?? describe(microprogram);
  described.set(microprogram, rows);
  return rows;
}
