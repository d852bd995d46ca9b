/**
 * Memory with unknown contents, which is only known to be well formed. That is assumed of each cell as it is met.
 *
 * A solver is slow to find out which addresses are the same, so it is not asked. Each pointer is known by the field that it was
 * read from, and that gives its role. Nothing else points to a cell of S or of D, nor to a new cell, so those are all apart.
 * Only values may share cells, and only a write to one of those makes the path ask whether another is the same.
 */
import { NOTES, type Note } from "../../rtl/chip.js";
import { type Expr, type Memory, operandsOf } from "../../rtl/hdl/expr.js";
import { NIL_ADDRESS, RESERVED_SYMBOLS, TAG } from "../../rtl/word.js";
import { Astray, type Path } from "./path.js";
import { fieldRoles, isOwned, type Pointer, type Role } from "./pointers.js";
import type { Questions, Setting } from "./setting.js";
import { isUnknown, type Terms } from "./terms.js";

/** Thrown where a summary of a loop has lost what is needed after it. */
export class SummaryFails {}

/** `kind` is `now` for a reader that does not look at a pair's fields, to whom a change of a field is none. */
type View = "before" | "now" | "kind";
export type Question = Exclude<keyof Questions, "value" | "address" | "pairAt">;

/** The top bits of a cell's last word: the mark, and below it one that is taken to be clear. */
const COLLECTOR_BITS = 2;

interface Field {
  readonly value: Expr;
  readonly low: number;
  readonly width: number;
}

/** The bits of unknowns that a term is computed from. */
function fieldsIn(term: Expr): Field[] {
  if (isUnknown(term)) return [{ value: term, low: 0, width: term.width }];
  return term.kind === "slice" && isUnknown(term.value) ? [term] : operandsOf(term).flatMap(fieldsIn);
}

export class SymbolicMemory {
  readonly pointers = new Map<Expr, Pointer>();
  readonly nil: Expr;
  /** Counts collections, writes, and cells that turn out to have been written. A lap with any of those has no general form. */
  changes = 0;
  twins = 0;
  /** Turned off to describe a lap that is known to meet none. */
  mayMeetTwins = true;
  readonly #path: Path;
  readonly #terms: Terms;
  readonly #setting: Setting;
  /** To values, in order. One that keeps the kind changes only a field, and a harmless one leaves the cell standing for the same value. */
  readonly #sharedWrites: {
    readonly cell: Pointer;
    readonly written: Pointer["written"];
    isHarmless: boolean;
    keepsKind: boolean;
  }[] = [];
  readonly #addressesMet = new Set<Expr>();
  #mailbox?: readonly Expr[];
  #epoch = 0;

  constructor(path: Path, setting: Setting) {
    this.#path = path;
    this.#terms = path.terms;
    this.#setting = setting;
    const nil = setting.storage.pointerTo(NIL_ADDRESS, { tag: "symbol", value: NIL_ADDRESS });
    this.nil = path.terms.constant(nil, setting.questions.value.width);
  }

  addressOf(value: Expr): Expr {
    return this.#terms.slice(value, 0, this.#setting.questions.address.width);
  }

  pointerIn(value: Expr): Pointer | undefined {
    return this.pointers.get(this.addressOf(value));
  }

  /** Only if the register has that pointer whole, with its tag. */
  pointerHeldIn(register: Expr): Pointer | undefined {
    const { width } = this.nil;
    const pointer = register.width < width ? undefined : this.pointerIn(register);
    return pointer && pointer.value === this.#terms.slice(register, 0, width) ? pointer : undefined;
  }

  pairAt(address: Expr): Expr {
    const { questions } = this.#setting;
    return this.#terms.evaluate(questions.pairAt, {
      values: new Map([[questions.address, address]]),
      read: () => address,
    });
  }

  /** Asks the chip's contract about a value. If `splits`, the answer has no choice left in it. */
  ask(question: Question, value: Expr, view: View = "now", splits = false): Expr {
    const { questions } = this.#setting;
    const isField = question === "car" || question === "cdr";
    return this.#terms.evaluate(questions[question], {
      values: new Map([[questions.value, value]]),
      read: (bank, address) => this.read(bank, address, view === "now" && !isField ? "kind" : view),
      decide: splits ? this.#path.decide : undefined,
    });
  }

  isCompound(value: Expr, view: View): Expr {
    return this.#terms.isBelow(this.ask("tag", value, view), TAG.symbol);
  }

  /** High if `value` is well formed, and stands for the same as `old`. A forced recipe is what it became. */
  isSame(value: Expr, old: Expr, view: View): Expr {
    const terms = this.#terms;
    if (value === old) return terms.high;
    const agree = (question: Question): Expr =>
      terms.eq(this.ask(question, value, view, true), this.ask(question, old, view, true));
    const isCompound = this.isCompound(old, view);
    const isAlike = terms.all(
      this.isWellFormed(value, view),
      agree("tag"),
      terms.implies(isCompound, terms.eq(this.addressOf(value), this.addressOf(old))),
      terms.some(isCompound, agree("payload")),
    );
    return terms.some(terms.eq(value, old), isAlike);
  }

  isWellFormed(value: Expr, view: View = "now"): Expr {
    return this.#terms.all(this.isHeld(value), this.ask("isValue", value), this.ask("fitsCell", value, view));
  }

  /** High if a collector could safely follow it. */
  isHeld(value: Expr): Expr {
    const terms = this.#terms;
    const pointer = this.pointerIn(value);
    const isKnown = !pointer ? terms.low : pointer.value === value ? pointer.exists : this.#isInUse(pointer);
    return terms.some(
      isKnown,
      terms.not(this.ask("hasCell", value)),
      this.#isReserved(this.addressOf(value)),
    );
  }

  /** Assumes of a value what is known without its cell. */
  admit(value: Expr, role: Role, exists: Expr = this.#terms.high, from?: Pointer["from"]): Pointer {
    const terms = this.#terms;
    const address = this.addressOf(value);
    const pointer = { value, address, role, exists, from };
    if (value.kind === "constant") return pointer;
    this.pointers.set(address, pointer);
    const isLink = terms.all(terms.eq(value, this.pairAt(address)), terms.not(this.#isReserved(address)));
    const mayEnd = role === "stack" || role === "dump" ? terms.eq(value, this.nil) : terms.low;
    const isInPlace = isOwned(role) ? terms.some(mayEnd, isLink) : terms.high;
    if (role !== "new")
      this.#path.assume(terms.implies(exists, terms.all(this.ask("isValue", value), isInPlace)));
    return pointer;
  }

  /** By the collector's contract, the cell is none that is in use. */
  allocate(address: Expr): void {
    const pointer = this.pointers.get(address);
    if (pointer || address.kind === "constant")
      throw new Astray("it takes a cell that is in use for a new one");
    const value = this.pairAt(address);
    this.#path.assume(
      this.#terms.all(this.ask("isValue", value), this.#terms.not(this.#isReserved(address))),
    );
    this.admit(value, "new").metAfter = 0;
  }

  /** A collection may set or clear any mark. It may move any cell too, but it renames them all alike, so that is not seen. */
  collect(): void {
    this.#epoch++;
    this.changes++;
    // The mailbox is no root.
    this.#mailbox = this.#setting.core.port.banks.map(({ name, width }) =>
      this.#terms.unknown(`mailbox${this.#epoch}_${name}`, width),
    );
  }

  /** Whether any bit of a cell's address may have gone into the term. A collector renames only what it takes for a pointer. */
  mayHoldAddress(term: Expr): boolean {
    const fields = fieldsIn(term);
    const overlaps = (other: Field): boolean =>
      fields.some(
        ({ value, low, width }) =>
          value === other.value && low < other.low + other.width && other.low < low + width,
      );
    return [...this.pointers.values()].some(
      (pointer) => fieldsIn(pointer.address).some(overlaps) && this.#path.decide(this.#isInUse(pointer)),
    );
  }

  read(bank: Memory, address: Expr, view: View = "now"): Expr {
    return this.#wordsAt(address, view)[this.#setting.core.port.banks.indexOf(bank)] as Expr;
  }

  /** Meets the cell, if it is one that is known. */
  meet(address: Expr): Pointer | undefined {
    const terms = this.#terms;
    if (address.kind !== "constant" && !this.#addressesMet.has(address)) {
      this.#addressesMet.add(address);
      const words = this.#unmarkedWords(address);
      for (const cell of RESERVED_SYMBOLS.keys()) {
        const fixed = this.#unmarkedWords(terms.constant(cell, address.width));
        const isFixed = terms.all(...words.map((word, bank) => terms.eq(word, fixed[bank] as Expr)));
        if (this.#isReadable(cell)) this.#path.assume(terms.implies(terms.is(address, cell), isFixed));
      }
    }
    const pointer = this.pointers.get(address);
    if (pointer && pointer.metAfter === undefined) this.#assumeWellFormed(pointer);
    return pointer;
  }

  /** The test bench's note on a cell, as its code. */
  noteAt(address: Expr, width: number): Expr {
    const terms = this.#terms;
    const note = this.meet(address)?.note;
    if (note) return terms.constant(NOTES.indexOf(note), width);
    return terms.lookUp("stale_note", width, address);
  }

  setNote(address: Expr, note: Note): void {
    const cell = this.#writable(address);
    if (!isOwned(cell.role)) throw new Astray("it notes a frame on a cell that others may point to");
    cell.note = note;
  }

  /** A bank with no word keeps its own. Only the collector's own rows may change the collector's bits. */
  write(address: Expr, given: readonly (Expr | undefined)[], isCollector: boolean): void {
    const terms = this.#terms;
    const before = this.#wordsAt(address, "now");
    const words = before.map((word, bank) => given[bank] ?? word);
    this.changes++;
    if (address === terms.constant(this.#setting.mailbox, address.width)) {
      this.#mailbox = words;
      return;
    }
    const cell = this.#writable(address);
    const bitsOf = (all: readonly Expr[]): Expr => {
      const last = all.at(-1) as Expr;
      return terms.slice(last, last.width - COLLECTOR_BITS, COLLECTOR_BITS);
    };
    if (!isCollector)
      this.#path.require(
        terms.eq(bitsOf(words), bitsOf(before)),
        "it changes the collector's mark on a cell",
      );
    cell.written = { words, epoch: this.#epoch };
    if (isOwned(cell.role)) return;
    const wereHarmless = this.#sharedWrites.every(({ isHarmless }) => isHarmless);
    const write = { cell, written: cell.written, isHarmless: false, keepsKind: false };
    this.#sharedWrites.push(write);
    const isSameKind = terms.eq(this.ask("tag", cell.value), this.ask("tag", cell.value, "before"));
    write.keepsKind = this.#path.implies(terms.all(this.isCompound(cell.value, "before"), isSameKind), false);
    write.isHarmless = wereHarmless && write.keepsKind && this.#hasSameFields(cell.value);
  }

  #hasSameFields(value: Expr): boolean {
    const path = this.#path;
    // It is worth a fork where only a tag is in question, but not where two words merely might be equal.
    const holds = (flag: Expr): boolean =>
      path.solver.isPlain(flag) ? path.decide(flag) : path.implies(flag, false);
    const isKept = (field: "car" | "cdr"): boolean =>
      holds(this.isSame(this.ask(field, value), this.ask(field, value, "before"), "before"));
    return isKept("car") && isKept("cdr");
  }

  #writable(address: Expr): Pointer {
    const terms = this.#terms;
    const met = this.meet(address);
    const cell = met?.twin ?? met;
    const complaint = "it writes where it has no cell";
    if (!cell || cell.role === "stale") throw new Astray(complaint, address);
    if (cell.passed) throw new SummaryFails();
    this.#path.require(
      terms.all(this.#isInUse(cell), terms.not(this.#isReserved(address))),
      complaint,
      address,
    );
    return cell;
  }

  #isReserved(address: Expr): Expr {
    return this.#terms.isBelow(address, RESERVED_SYMBOLS.length);
  }

  /** Where atoms need no cells, only NIL's is read, as the end of a list. */
  #isReadable(reserved: number): boolean {
    return reserved === NIL_ADDRESS || this.ask("hasCell", this.nil) === this.#terms.high;
  }

  #isInUse({ exists, value }: Pointer): Expr {
    return this.#terms.all(exists, this.ask("hasCell", value));
  }

  /** Nothing is known yet of a cell that is being met, so it can be either. */
  #guessSame(met: Pointer, other: Pointer): boolean {
    const isSame = this.#areSame(met, other);
    const holds = this.#path.decide(this.#isInUse(met)) && this.#path.fork();
    this.#path.assume(holds ? isSame : this.#terms.not(isSame));
    return holds;
  }

  #areSame(cell: Pointer, other: Pointer): Expr {
    return this.#terms.all(this.#isInUse(cell), this.#terms.eq(cell.address, other.address));
  }

  #assumeWellFormed(pointer: Pointer): void {
    const terms = this.#terms;
    const path = this.#path;
    const { value, role } = pointer;
    pointer.metAfter = this.#sharedWrites.length;
    if (role === "stale") return;
    const twin =
      role === "value" &&
      this.mayMeetTwins &&
      this.#sharedWrites.find(({ cell, isHarmless }) => !isHarmless && this.#guessSame(pointer, cell));
    if (twin) {
      pointer.twin = twin.cell;
      this.twins++;
      this.changes++;
      return path.narrow(this.ask("fitsCell", value, "before"));
    }
    const goesOn = terms.all(pointer.exists, terms.not(terms.eq(value, this.nil)));
    if (role === "dump" && path.decide(pointer.exists)) {
      pointer.firstNote = !path.decide(goesOn)
        ? "none"
        : (NOTES.slice(1, -1).find(() => path.fork()) ?? NOTES.at(-1));
      pointer.note = pointer.firstNote;
    }
    const isPair = terms.is(this.ask("tag", value, "before"), TAG.pair);
    const isRight = terms.all(this.ask("fitsCell", value, "before"), isOwned(role) ? isPair : terms.high);
    path.assume(terms.implies(isOwned(role) ? goesOn : pointer.exists, isRight));
    const hasFields = isOwned(role) ? goesOn : terms.all(pointer.exists, this.isCompound(value, "before"));
    const exists = path.implies(hasFields, false) ? terms.high : hasFields;
    const [car, cdr] = fieldRoles(role, pointer.firstNote);
    this.admit(this.ask("car", value, "before"), car, exists, { holder: pointer, field: "car" });
    this.admit(this.ask("cdr", value, "before"), cdr, exists, { holder: pointer, field: "cdr" });
  }

  /** As the instruction found them, less the collector's bits. */
  #unmarkedWords(address: Expr): Expr[] {
    const terms = this.#terms;
    const { core, storage } = this.#setting;
    const isFixed = address.kind === "constant" && address.value < RESERVED_SYMBOLS.length;
    const symbol = { tag: "symbol", value: isFixed ? address.value : 0 } as const;
    const fixed = storage.encode(symbol, () => symbol, symbol.value);
    return core.port.banks.map(({ name, width: whole }, bank, { length }) => {
      const width = bank === length - 1 ? whole - COLLECTOR_BITS : whole;
      return isFixed ? terms.constant(fixed[bank] ?? 0, width) : terms.lookUp(name, width, address);
    });
  }

  #marked(words: readonly Expr[], address: Expr, epoch: number): Expr[] {
    const terms = this.#terms;
    const { bench, core } = this.#setting;
    const mark = bench.firmware.collector.marks ? terms.lookUp(`mark${epoch}`, 1, address) : terms.low;
    const rest = terms.slice(
      words.at(-1) as Expr,
      0,
      (core.port.banks.at(-1) as Memory).width - COLLECTOR_BITS,
    );
    return words.with(-1, terms.concat(terms.concat(mark, terms.low), rest));
  }

  #wordsAt(address: Expr, view: View): readonly Expr[] {
    const cell = this.meet(address);
    if (cell?.twin) return this.#wordsAt(cell.twin.address, view);
    if (view === "before") return this.#marked(this.#unmarkedWords(address), address, 0);
    if (cell?.passed && (!cell.passed.isFirst || cell.passed.far.written)) throw new SummaryFails();
    if (this.#mailbox && address.kind === "constant" && address.value === this.#setting.mailbox)
      return this.#mailbox;
    const written = cell?.role === "value" ? this.#lastWriteTo(cell, view) : cell?.written;
    if (written?.epoch === this.#epoch) return written.words;
    return this.#marked(written?.words ?? this.#unmarkedWords(address), address, this.#epoch);
  }

  /** A cell that is first met after a harmless write is any well-formed cell, as it would be before. So that write need not be asked about. */
  #lastWriteTo(cell: Pointer, view: View): Pointer["written"] {
    const path = this.#path;
    return this.#sharedWrites.findLast(({ cell: other, isHarmless, keepsKind }, at) => {
      if (other === cell) return true;
      if ((keepsKind && view === "kind") || (isHarmless && at < (cell.metAfter ?? 0))) return false;
      return path.decide(this.#areSame(cell, other), true);
    })?.written;
  }
}
