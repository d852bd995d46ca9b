/** Memory as a program sees it through a read barrier: a pointer to a cell that has moved leads to its copy. */
import { type CellReader, MARK_BIT, type Ref } from "../rtl/chip.js";

export function throughForwarding(stored: CellReader, size: number): CellReader {
  const current = (ref: Ref): Ref =>
    ref >= 0 && ref < size && stored.bitsAt(ref) & MARK_BIT ? stored.cdr(ref) : ref;
  return {
    tagAt: (address) => stored.tagAt(address),
    car: (address) => current(stored.car(address)),
    cdr: (address) => current(stored.cdr(address)),
    atomAt: (address) => stored.atomAt(address),
    bitsAt: (address) => stored.bitsAt(address),
  };
}
