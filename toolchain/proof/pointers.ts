/** What a proof knows of a pointer: where it was read from, what that makes it, and what has become of its cell. */
import type { Note } from "../../rtl/chip.js";
import type { Expr } from "../../rtl/hdl/expr.js";

/**
 * `waiting` is the stack in a recipe's frame, which has the recipe on it. `saved-e` and `saved-c` are a frame's second and third cells.
 * `stale` is a root that holds some cell from an earlier instruction.
 */
export type Role = "value" | "stack" | "waiting" | "dump" | "saved-e" | "saved-c" | "new" | "stale";

/** The roles of a cell's car and cdr. */
export function fieldRoles(role: Role, note: Note | undefined): readonly [car: Role, cdr: Role] {
  if (role === "dump" && note !== "branch-frame")
    return [note === "recipe-frame" ? "waiting" : "stack", "saved-e"];
  if (role === "dump" || role === "saved-c") return ["value", "dump"];
  if (role === "saved-e") return ["value", "saved-c"];
  return ["value", role === "stack" || role === "waiting" ? "stack" : "value"];
}

/** Whether nothing else points to such a cell, so that an instruction may use it again. */
export function isOwned(role: Role): boolean {
  return role !== "value" && role !== "stale";
}

export interface Pointer {
  readonly value: Expr;
  readonly address: Expr;
  readonly role: Role;
  /** Low where the field that it came from is no field, since that cell is an atom. */
  readonly exists: Expr;
  readonly from?: { readonly holder: Pointer; readonly field: "car" | "cdr" | "far" };
  /** The rest is there once its cell has been met. It counts the writes to values before then. */
  metAfter?: number;
  /** A cell that had been written by then, and is the same one. */
  twin?: Pointer;
  firstNote?: Note;
  note?: Note;
  /** Set when it is written, with the number of collections by then. */
  written?: { readonly words: readonly Expr[]; readonly epoch: number };
  /** Set when a loop has gone on from it, so that it may be one of the cells from there on. The first can only be `far` itself. */
  passed?: { readonly far: Pointer; readonly isFirst: boolean };
}

/** Whether it was reached by way of the other, or is the other. */
export function descendsFrom(pointer: Pointer, ancestor: Pointer): boolean {
  for (let next: Pointer | undefined = pointer; next; next = next.from?.holder)
    if (next === ancestor) return true;
  return false;
}
