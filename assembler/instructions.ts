/** The instruction table. It feeds the assembler, the disassembler, fault messages and the manual. */

export type OperandKind = "index" | "constant" | "literal" | "count" | "code";

export interface InstructionSpec {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly operands: readonly OperandKind[];
  /** How many values it needs on the stack. */
  readonly needs: number;
  /** For the manual: how its operands are written, and what it does. */
  readonly form: string;
  readonly effect: string;
  /** Whether its left operand is the top of the stack. */
  readonly topFirst?: boolean;
  /** Whether its operand says how many more values it takes from the stack. */
  readonly takesFrame?: boolean;
  /** Whether it ends its function. */
  readonly tail?: boolean;
  /** For a branch: the truth values of other languages that it takes for their opposite, and what to say of them. */
  readonly misreads?: { readonly words: readonly string[]; readonly instead: string };
}

/** The names that stand for operands in a form. Any other name stands for code. */
const OPERAND_KINDS: Readonly<Record<string, OperandKind>> = {
  "(i.j)": "index",
  x: "constant",
  k: "literal",
  n: "count",
};

export function spec(opcode: number, form: string, needs: number, effect: string): InstructionSpec {
  const [mnemonic = "", ...names] = form.split(" ");
  return {
    opcode,
    mnemonic,
    operands: names.map((name) => OPERAND_KINDS[name] ?? "code"),
    needs,
    form,
    effect,
  };
}

function framing(opcode: number, form: string, needs: number, effect: string): InstructionSpec {
  return { ...spec(opcode, form, needs, effect), takesFrame: true };
}

export const CLASSIC: readonly InstructionSpec[] = [
  spec(1, "LD (i.j)", 0, "push item j of frame i of e"),
  spec(2, "LDC x", 0, "push x"),
  spec(3, "LDF f", 0, "push the closure `(f . e)`"),
  spec(4, "AP", 2, "`((f . e') v . s) e c d → NIL (v . e') f (s e c . d)`"),
  spec(5, "RTN", 1, "`(x . _) _ _ (s e c . d) → (x . s) e c d`"),
  spec(6, "DUM", 0, "`s e c d → s (NIL . e) c d`"),
  spec(7, "RAP", 2, "`((f . e') v . s) (_ . e) c d → NIL e' f (s e c . d)`, and v becomes the car of e'"),
  {
    ...spec(8, "SEL t f", 1, "`(x . s) e c d → s e t (c . d)` if x is T; else the same with f"),
    misreads: { words: ["TRUE", "#T", "true", "t"], instead: "which a branch takes as false: write T" },
  },
  spec(9, "JOIN", 0, "`s e _ (c . d) → s e c d`"),
  spec(10, "CAR", 1, "`((a . b) . s) → (a . s)`"),
  spec(11, "CDR", 1, "`((a . b) . s) → (b . s)`"),
  spec(12, "ATOM", 1, "replace the top by T if it is a number or a symbol, else by F"),
  spec(13, "CONS", 2, "`(a b . s) → ((a . b) . s)`"),
  spec(14, "EQ", 2, "`(a b . s) → (T . s)` if a and b are the same atom, else F"),
  spec(15, "ADD", 2, "`(a b . s) → (b+a . s)`"),
  spec(16, "SUB", 2, "`(a b . s) → (b−a . s)`"),
  spec(17, "MUL", 2, "`(a b . s) → (b×a . s)`"),
  spec(18, "DIV", 2, "`(a b . s) → (b÷a . s)`, truncated toward zero"),
  spec(19, "REM", 2, "the remainder of DIV, with the sign of b"),
  spec(20, "LEQ", 2, "`(a b . s) → (T . s)` if b ≤ a, else F"),
  spec(21, "STOP", 1, "post the top of s as the result, and go idle"),
  spec(22, "LDE f", 0, "push a recipe of f and e"),
  spec(23, "UPD", 1, "`(x . _) _ _ ((r . s) e c . d) → (r . s) e c d`, and x overwrites the recipe r"),
  spec(
    24,
    "AP0",
    1,
    "`(r . s) e c d → NIL e' f ((r . s) e c . d)` if r is a recipe of f and e'; else nothing",
  ),
  spec(71, "TSEL t f", 1, "`(x . s) e _ d → s e t d` if x is T; else the same with f"),
  spec(96, "ARG n", 0, "push item n of frame 0"),
  framing(97, "CALL n", 1, "`((f . e') a1 … an . s) e c d → NIL ((a1 … an) . e') f (s e c . d)`"),
  framing(98, "TCALL n", 1, "`((f . e') a1 … an . _) _ _ d → NIL ((a1 … an) . e') f d`"),
  framing(99, "BIND n", 0, "`(a1 … an . s) e c d → s ((a1 … an) . e) c d`"),
  framing(100, "FILL n", 0, "`(a1 … an . s) e c d → s e c d`, and `(a1 … an)` becomes the car of e"),
  spec(101, "UNBIND", 0, "`s (_ . e) c d → s e c d`"),
];

/** Opcodes from here up are in no other system. */
export const FIRST_OWN_OPCODE = 64;

export class InstructionSet {
  readonly specs: readonly InstructionSpec[];
  readonly #byOpcode: ReadonlyMap<unknown, InstructionSpec>;
  readonly #byName: Map<string, InstructionSpec>;

  /** Where several opcodes share a mnemonic, the name stands for the first. */
  constructor(specs: readonly InstructionSpec[], aliases: Readonly<Record<string, string>> = {}) {
    this.specs = specs;
    this.#byOpcode = new Map(specs.map((entry) => [entry.opcode, entry]));
    this.#byName = new Map(specs.toReversed().map((entry) => [entry.mnemonic.toUpperCase(), entry]));
    for (const [alias, name] of Object.entries(aliases)) this.#byName.set(alias, this.get(name));
  }

  withOpcode(opcode: unknown): InstructionSpec | undefined {
    return this.#byOpcode.get(opcode);
  }

  named(name: string): InstructionSpec | undefined {
    return this.#byName.get(name.toUpperCase());
  }

  /** For names that the toolchain itself uses. */
  get(name: string): InstructionSpec {
    const found = this.named(name);
    if (!found) throw new RangeError(`no instruction ${name}`);
    return found;
  }
}

export const CLASSIC_SET: InstructionSet = new InstructionSet(CLASSIC);
