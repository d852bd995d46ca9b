/** The dialects of classic code that give some opcodes other meanings. Each is named by a file's first directive. */
import { CLASSIC, InstructionSet, type InstructionSpec, spec } from "./instructions.js";

export const DIALECTS = ["oxford", "kogge"] as const;
export type DialectName = (typeof DIALECTS)[number];

const OXFORD: readonly InstructionSpec[] = [
  spec(15, "ADD", 2, "takes an operand that is not a number as 0"),
  spec(
    21,
    "STOP",
    1,
    "halts on an atom; calls the closure of a pair `(closure . arguments)`, which returns to this STOP",
  ),
  spec(23, "UPD", 1, "copies even a recipe, where classic code forces it first"),
  spec(25, "READ", 0, "push the next expression of the input"),
  spec(26, "PRINT", 1, "pop a value, and print it"),
  spec(
    27,
    "IMPLODE",
    1,
    "replace a character's code, or a list of them, by the symbol; 32 gives the empty one",
  ),
  spec(28, "EXPLODE", 1, "replace a symbol by the list of its codes"),
  spec(102, "BOOT", 1, "ours: `((f . e') . _) _ _ _ → NIL e' f NIL`"),
  spec(103, "MORE", 0, "ours: push T if the input has another token, else F"),
];

function topFirst(opcode: number, mnemonic: string, effect: string): InstructionSpec {
  return { ...spec(opcode, mnemonic, 2, `\`(a b . s) → (${effect} . s)\``), topFirst: true };
}

const KOGGE: readonly InstructionSpec[] = [
  {
    ...spec(8, "SEL t f", 1, "takes f for NIL and F alone"),
    misreads: { words: ["FALSE", "#F"], instead: "which a branch takes as true: write F or NIL" },
  },
  topFirst(16, "SUB", "a−b"),
  topFirst(18, "DIV", "a÷b"),
  topFirst(19, "REM", "a rem b"),
  topFirst(20, "LEQ", "a≤b"),
  spec(25, "NULL", 1, "replace the top by T if it is NIL, else by F"),
  topFirst(26, "LT", "a<b"),
  topFirst(27, "GT", "a>b"),
  topFirst(28, "GEQ", "a≥b"),
  spec(29, "TEST t", 1, "`(x . s) e c d → s e t d` if x is true; else `s e c d`"),
  spec(30, "AA", 1, "`(v . s) e c d → s (v . e) c d`"),
  spec(31, "DAP", 2, "`((f . e') v . _) _ _ d → NIL (v . e') f d`"),
];

function overClassic(specs: readonly InstructionSpec[], aliases?: Record<string, string>): InstructionSet {
  const isKept = ({ opcode }: InstructionSpec): boolean => !specs.some((own) => own.opcode === opcode);
  return new InstructionSet([...CLASSIC.filter(isKept), ...specs], aliases);
}

export const DIALECT_SETS: Readonly<Record<DialectName, InstructionSet>> = {
  oxford: overClassic(OXFORD),
  kogge: overClassic(KOGGE, { RET: "RTN", MPY: "MUL", MTY: "MUL", MOD: "REM", LTE: "LEQ", GTE: "GEQ" }),
};
