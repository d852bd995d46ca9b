/** The dialects of classic code that give some opcodes other meanings. Each is named by a file's first directive. */
import { CLASSIC, type Conventions, free, InstructionSet, type InstructionSpec, spec } from "./classic.js";

function conversing(opcode: number, mnemonic: string, needs: number, sentence: string): InstructionSpec {
  return { ...spec(opcode, mnemonic, sentence), needs };
}

// biome-ignore format: a table
const OXFORD: readonly InstructionSpec[] = [
  spec(15, "ADD", "replaces the top two values by their sum, and takes one that is not a number as 0",
    "(a b . s) e c d -> ([b + a] . s) e c d if number(a), number(b)",
    "(a _ . s) e c d -> (a . s) e c d if number(a)",
    "(_ b . s) e c d -> (b . s) e c d if number(b)",
    "(_ _ . s) e c d -> (0 . s) e c d"),
  free(spec(21, "STOP", "halts on an atom; given a closure paired with arguments, it calls that, and runs again on the result",
    "(x . _) _ _ _ -> stop x if atom(x)",
    "((closure(f . e' else not-a-call) . v) . s) e _ d -> NIL (v . e') f (s e here . d)")),
  spec(23, "UPD", "overwrites the recipe with its value, even if that is a recipe too, which classic code forces first",
    "(x . _) _ _ forcing((r . s) e c . d) -> (r . s) e c d where r := x"),
  conversing(25, "READ", 0, "pushes the next expression of the input"),
  conversing(26, "PRINT", 1, "pops a value, and prints it"),
  conversing(27, "IMPLODE", 1, "replaces a character's code, or a list of them, by the symbol that they spell; 32 gives the empty one"),
  conversing(28, "EXPLODE", 1, "replaces a symbol by the list of its characters' codes"),
  free(spec(102, "BOOT", "starts the closure on top of the stack, with an empty stack and dump",
    "(closure(f . e) . _) _ _ _ -> NIL e f NIL")),
  conversing(103, "MORE", 0, "pushes T if there is more input, and otherwise F"),
];

// biome-ignore format: a table
const KOGGE: readonly InstructionSpec[] = [
  { ...spec(8, "SEL t f", "pops a value and runs one of two branches: the second for NIL and F, and the first for all else",
    "(NIL . s) e (_ f . c) d -> s e f (c . d)",
    "(F . s) e (_ f . c) d -> s e f (c . d)",
    "(_ . s) e (t _ . c) d -> s e t (c . d)"),
    misreads: { words: ["FALSE", "#F"], instead: "which a branch takes as true: write F or NIL" } },
  spec(16, "SUB", "takes the second number from the top one",
    "(a b . s) e c d -> ([a - b] . s) e c d"),
  spec(18, "DIV", "divides the top number by the second, rounding toward zero",
    "(a b . s) e c d -> ([a / b] . s) e c d"),
  spec(19, "REM", "gives the remainder of the top number divided by the second",
    "(a b . s) e c d -> ([a rem b] . s) e c d"),
  spec(20, "LEQ", "pushes T if the top number is at most the second, and otherwise F",
    "(a b . s) e c d -> ([a <= b] . s) e c d"),
  spec(25, "NULL", "replaces the top by T if it is NIL, and otherwise by F",
    "(a . s) e c d -> ([a = NIL] . s) e c d"),
  spec(26, "LT", "pushes T if the top number is less than the second, and otherwise F",
    "(a b . s) e c d -> ([a < b] . s) e c d"),
  spec(27, "GT", "pushes T if the top number is greater than the second, and otherwise F",
    "(a b . s) e c d -> ([a > b] . s) e c d"),
  spec(28, "GEQ", "pushes T if the top number is at least the second, and otherwise F",
    "(a b . s) e c d -> ([a >= b] . s) e c d"),
  spec(29, "TEST t", "pops a value and, unless it is NIL or F, runs a branch that returns by itself",
    "NIL _ _ _ -> fault too-few-values",
    "(NIL . s) e (_ . c) d -> s e c d",
    "(F . s) e (_ . c) d -> s e c d",
    "(_ . s) e (t . _) d -> s e t d"),
  spec(30, "AA", "moves a list of values to a new frame of the environment",
    "(v . s) e c d -> s (v . e) c d"),
  spec(31, "DAP", "calls like AP, but saves nothing: the callee returns to this function's caller",
    "(closure(f . e') v . _) _ _ d -> NIL (v . e') f d"),
];

function overClassic(
  specs: readonly InstructionSpec[],
  conventions: Conventions,
  aliases?: Record<string, string>,
): InstructionSet {
  const isKept = ({ opcode }: InstructionSpec): boolean => !specs.some((own) => own.opcode === opcode);
  return new InstructionSet([...CLASSIC.filter(isKept), ...specs], aliases, conventions);
}

export const DIALECT_SETS = {
  oxford: overClassic(OXFORD, {
    hasTerminal: true,
    isVerbatim: true,
    onOwnWord: () => "that is an Oxford instruction",
  }),
  kogge: overClassic(
    KOGGE,
    {
      countsFromOne: { like: "Kogge's" },
      onOwnWord: (word) => `${word} is Kogge's, whose operands are the other way round`,
      onLikeWord: (word) =>
        `${word} may be from notes that follow Kogge, whose operands are the other way round`,
    },
    { RET: "RTN", MPY: "MUL", MTY: "MUL", MOD: "REM", LTE: "LEQ", GTE: "GEQ" },
  ),
} as const;

export type DialectName = keyof typeof DIALECT_SETS;

export const DIALECTS = Object.keys(DIALECT_SETS) as readonly DialectName[];

export function conventionsOf(dialect: DialectName | undefined): Conventions {
  return dialect ? DIALECT_SETS[dialect].conventions : {};
}
