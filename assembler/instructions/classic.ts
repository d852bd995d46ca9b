/**
 * The classic instructions, each written once. The assembler, the abstract machine, the checks of microcode,
 * the manual and the editors' help are all made from these entries. docs/instructions.md explains the rules' notation.
 */
import { type Span, textOf } from "../../grammar/source.js";

export type OperandKind = "index" | "constant" | "literal" | "count" | "code";

export interface InstructionSpec {
  readonly opcode: number;
  readonly mnemonic: string;
  readonly operands: readonly OperandKind[];
  /** How it is written, with a name for each operand. */
  readonly form: string;
  /** Follows the mnemonic, for someone who cannot yet read a rule. A user's instruction has none. */
  readonly sentence?: string;
  /** A user's stand in a file. Input and output have none. */
  readonly rules: readonly (string | Span)[];
  /** Those say instead how many values they pop. */
  readonly needs?: number;
  /** Whether the type checker has made sure that a rule fits. */
  readonly isTyped?: boolean;
  /** What a typed instruction does to the types on the stack. */
  readonly type?: string;
  /** Whether it ends its function. */
  readonly tail?: boolean;
  /** Whether it costs no fuel, although it jumps. */
  readonly isFree?: boolean;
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

export function spec(opcode: number, form: string, sentence: string, ...rules: string[]): InstructionSpec {
  const [mnemonic = "", ...names] = form.split(" ");
  const operands = names.map((name) => OPERAND_KINDS[name] ?? "code");
  return { opcode, mnemonic, operands, form, sentence, rules };
}

export function free(entry: InstructionSpec): InstructionSpec {
  return { ...entry, isFree: true };
}

export function ruleTexts({ rules }: InstructionSpec): string[] {
  return rules.map((rule) => (typeof rule === "string" ? rule : textOf(rule)));
}

// biome-ignore format: a table
export const CLASSIC: readonly InstructionSpec[] = [
  spec(1, "LD (i.j)", "pushes a variable: item j of frame i of the environment",
    "s e ((i . j) . c) d -> (nth(j, nth(i, e)) . s) e c d"),
  spec(2, "LDC x", "pushes a constant",
    "s e (x . c) d -> (x . s) e c d"),
  spec(3, "LDF f", "pushes a closure: the function's code together with the present environment",
    "s e (f . c) d -> ((f . e) . s) e c d"),
  spec(4, "AP", "calls the closure on top of the stack with the list of arguments under it, and saves S, E and C on the dump",
    "(closure(f . e') v . s) e c d -> NIL (v . e') f (s e c . d)"),
  spec(5, "RTN", "returns: takes S, E and C back from the dump, and pushes the result",
    "(x . _) _ _ (s e c . d) -> (x . s) e c d"),
  spec(6, "DUM", "adds an empty frame to the environment, for RAP to fill",
    "s e c d -> s (NIL . e) c d"),
  spec(7, "RAP", "calls like AP, but puts the arguments in the frame that DUM made, so that they can refer to one another",
    "(closure(f . e') v . s) (_ . e else no-dummy-frame) c d -> NIL e' f (s e c . d) where car(e') := v else no-dummy-frame"),
  { ...spec(8, "SEL t f", "pops a truth value and runs one of two branches, saving the code after them on the dump",
    "(T . s) e (t _ . c) d -> s e t (c . d)",
    "(_ . s) e (_ f . c) d -> s e f (c . d)"),
    misreads: { words: ["TRUE", "#T", "true", "t"], instead: "which a branch takes as false: write T" } },
  spec(9, "JOIN", "ends a branch, and goes on with the code that was saved on the dump",
    "s e _ (c . d) -> s e c d"),
  spec(10, "CAR", "replaces a pair by its first part",
    "((a . _) . s) e c d -> (a . s) e c d"),
  spec(11, "CDR", "replaces a pair by its second part, which for a list is the rest",
    "((_ . b) . s) e c d -> (b . s) e c d"),
  spec(12, "ATOM", "replaces the top by T if it is a number or a symbol, and by F if it is a pair",
    "(a . s) e c d -> (atom(a) . s) e c d"),
  spec(13, "CONS", "makes a pair of the top two values",
    "(a b . s) e c d -> ((a . b) . s) e c d"),
  spec(14, "EQ", "replaces the top two values by T if they are the same atom, and otherwise by F",
    "(a b . s) e c d -> ([b = a] . s) e c d"),
  spec(15, "ADD", "replaces the top two numbers by their sum",
    "(a b . s) e c d -> ([b + a] . s) e c d"),
  spec(16, "SUB", "replaces the top two numbers by their difference",
    "(a b . s) e c d -> ([b - a] . s) e c d"),
  spec(17, "MUL", "replaces the top two numbers by their product",
    "(a b . s) e c d -> ([b * a] . s) e c d"),
  spec(18, "DIV", "replaces the top two numbers by their quotient, rounded toward zero",
    "(a b . s) e c d -> ([b / a] . s) e c d"),
  spec(19, "REM", "replaces the top two numbers by the remainder of their division, which has the sign of the second",
    "(a b . s) e c d -> ([b rem a] . s) e c d"),
  spec(20, "LEQ", "pushes T if the second number is at most the top one, and otherwise F",
    "(a b . s) e c d -> ([b <= a] . s) e c d"),
  spec(21, "STOP", "ends the run, with the top of the stack as its result",
    "(x . _) _ _ _ -> stop x"),
  spec(22, "LDE f", "pushes a recipe: code that is not run until its value is needed",
    "s e (f . c) d -> (capsule(f . e) . s) e c d"),
  free(spec(23, "UPD", "ends a recipe's code, and overwrites the recipe with its value, so that it runs only once",
    "(r . s) e _ d -> NIL e' f forcing((r . s) e here . d) where forcing(_ _ _ . _) = d, capsule(f . e') = r",
    "(x . _) _ _ forcing((r . s) e c . d) -> (r . s) e c d where r := x")),
  spec(24, "AP0", "runs the recipe on top of the stack, unless that is a value already",
    "(r . s) e c d -> NIL e' f forcing((r . s) e c . d) where capsule(f . e') = r",
    "(x . s) e c d -> (x . s) e c d"),
  spec(71, "TSEL t f", "pops a truth value and runs one of two branches, each of which returns by itself",
    "NIL _ _ _ -> fault too-few-values",
    "(T . s) e (t . _) d -> s e t d",
    "(_ . s) e (_ f . _) d -> s e f d"),
  spec(96, "ARG n", "pushes an argument of the innermost function",
    "s e (n . c) d -> (nth(n, nth(0, e)) . s) e c d"),
  spec(97, "CALL n", "calls the closure on top of the stack, with the n values under it as arguments",
    "(closure(f . e') . s) e (n . c) d -> NIL (take(n, s) . e') f (drop(n, s) e c . d)"),
  spec(98, "TCALL n", "calls like CALL, but saves nothing: the callee returns to this function's caller",
    "(closure(f . e') . s) _ (n . _) d -> NIL (take(n, s) . e') f d"),
  spec(99, "BIND n", "moves the top n values to a new frame of the environment",
    "s e (n . c) d -> drop(n, s) (take(n, s) . e) c d"),
  spec(100, "FILL n", "moves the top n values into the frame that DUM made",
    "s e (n . c) d -> drop(n, s) e c d where car(e) := take(n, s) else no-dummy-frame"),
  spec(101, "UNBIND", "drops the innermost frame of the environment",
    "s (_ . e) c d -> s e c d"),
];

/** Opcodes from here up are in no other system. */
export const FIRST_OWN_OPCODE = 64;

/** How a dialect differs from classic code, apart from its instructions. */
export interface Conventions {
  /** Whether its code reads its arguments from a terminal, and prints there. */
  readonly hasTerminal?: boolean;
  /** Whether its symbols keep their case, and have `%` escapes for what cannot be written. */
  readonly isVerbatim?: boolean;
  /** Present if its text may count frames and items from 1, to say whose way that is. The chip always counts from 0. */
  readonly countsFromOne?: { readonly like: string };
  /** What to say of a word in other code that is its instruction, or that means what one of its own with two operands does. */
  readonly onOwnWord?: (word: string) => string;
  readonly onLikeWord?: (word: string) => string;
}

export class InstructionSet {
  readonly specs: readonly InstructionSpec[];
  readonly conventions: Conventions;
  readonly #byOpcode: ReadonlyMap<unknown, InstructionSpec>;
  readonly #byName: Map<string, InstructionSpec>;

  /** Where several opcodes share a mnemonic, the name stands for the first. */
  constructor(
    specs: readonly InstructionSpec[],
    aliases: Readonly<Record<string, string>> = {},
    conventions: Conventions = {},
  ) {
    this.specs = specs;
    this.conventions = conventions;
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
