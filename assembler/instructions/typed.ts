/**
 * The typed dialect's instructions. Some are classic ones under another name, and some have a second opcode for tail position.
 *
 * Their rules are over cells. E is `(entries . f)`, where f is the function that is running: a capsule of its code and
 * the E that made it. Outside any function E is NIL, which the pattern `scope(v . f)` takes as `(NIL . NIL)`.
 */
import { CLASSIC_SET, InstructionSet, type InstructionSpec, ruleTexts, spec } from "./classic.js";

/** With no rules of its own, it has those of the classic instruction with its opcode. */
function typed(
  opcode: number,
  form: string,
  type: string,
  sentence: string,
  ...own: string[]
): InstructionSpec {
  const classic = CLASSIC_SET.withOpcode(opcode);
  const rules = own.length === 0 && classic ? ruleTexts(classic) : own;
  return { ...spec(opcode, form, sentence, ...rules), type, isTyped: true };
}

function inTail(entry: InstructionSpec): InstructionSpec {
  return { ...entry, tail: true, sentence: `in tail position ${entry.sentence}` };
}

const ARITHMETIC = "Int Int s → Int s";
const COMPARISON = "Int Int s → Bool s";
const CALLEE = "where capsule(f . scope(v . _)) = g";

// biome-ignore format: a table
export const TYPED: readonly InstructionSpec[] = [
  typed(2, "ldc k", "s → k s", "pushes an integer or a truth value"),
  typed(64, "ld n", "s → a s", "pushes entry n of the environment, where 0 is the innermost",
    "s e (n . c) d -> (nth(n, v) . s) e c d where (v . _) = e"),
  typed(65, "ldr n", "s → (a -> b) s", "pushes enclosing function n, where 0 is the one that is running, so that it can call itself",
    "s e (n . c) d -> (g . s) e c d where (_ . g) = outward(n, e)"),
  typed(66, "ldf f", "s → (a -> b) s", "pushes a function, whose code starts on an empty stack, with the argument as entry 0",
    "s e (f . c) d -> (capsule(f . e) . s) e c d"),
  typed(67, "ap", "a (a -> b) s → b s", "calls the function under the top of the stack, with the top as its argument",
    `(a g . s) e c d -> NIL ((a . v) . g) f (s e c . d) ${CALLEE}`),
  typed(68, "rap", "a (a -> b) s → b", "calls like ap, but drops the rest of the stack",
    `(a g . _) e c d -> NIL ((a . v) . g) f (NIL e c . d) ${CALLEE}`),
  inTail(typed(69, "rap", "a (a -> b) s → b", "calls in constant space",
    `(a g . _) _ _ d -> NIL ((a . v) . g) f d ${CALLEE}`)),
  typed(70, "rtn", "b s → b", "keeps only the top of the stack, in a function; the code after it still runs",
    "(x . _) e c d -> (x) e c d"),
  inTail(typed(5, "rtn", "b s → b", "returns the top of the stack")),
  typed(8, "if t f", "Bool s → s'", "pops a truth value, and runs one of two branches"),
  inTail(typed(71, "if t f", "Bool s → s'", "does the same, and puts nothing on the dump")),
  typed(72, "case l r", "(a + b) s → s'", "pops an inl or an inr, and runs the first or the second branch on what it holds",
    "((T . x) . s) e (l _ . c) d -> (x . s) e l (c . d)",
    "((F . x) . s) e (_ r . c) d -> (x . s) e r (c . d)"),
  inTail(typed(73, "case l r", "(a + b) s → s'", "does the same, and puts nothing on the dump",
    "((T . x) . s) e (l _ . _) d -> (x . s) e l d",
    "((F . x) . s) e (_ r . _) d -> (x . s) e r d")),
  typed(74, "lett", "a s → s", "moves the top of the stack to entry 0 of the environment, with a polymorphic type",
    "(x . s) scope(v . g) c d -> s ((x . v) . g) c d"),
  typed(75, "unlet", "s → s", "drops the innermost entry of the environment",
    "s ((_ . v) . g) c d -> s (v . g) c d"),
  typed(76, "unit", "s → Unit s", "pushes (), the value that says nothing",
    "s e c d -> (NIL . s) e c d"),
  typed(77, "nil", "s → [a] s", "pushes the empty list",
    "s e c d -> (NIL . s) e c d"),
  typed(13, "cons", "a [a] s → [a] s", "puts the top value at the front of the list under it"),
  typed(78, "head", "[a] s → a s", "replaces a list by its first item, and faults on the empty list",
    "((a . _ else empty-list) . s) e c d -> (a . s) e c d"),
  typed(79, "tail", "[a] s → [a] s", "replaces a list by all of it but the first item, and faults on the empty list",
    "((_ . b else empty-list) . s) e c d -> (b . s) e c d"),
  typed(80, "pair", "a b s → (a * b) s", "makes a pair of the top two values",
    "(a b . s) e c d -> ((a . b) . s) e c d"),
  typed(10, "fst", "(a * b) s → a s", "replaces a pair by its first part"),
  typed(11, "snd", "(a * b) s → b s", "replaces a pair by its second part"),
  typed(81, "inl", "a s → (a + b) s", "tags the top value as the left of two alternatives",
    "(x . s) e c d -> ((T . x) . s) e c d"),
  typed(82, "inr", "b s → (a + b) s", "tags the top value as the right of two alternatives",
    "(x . s) e c d -> ((F . x) . s) e c d"),
  typed(83, "flp", "a b s → b a s", "exchanges the top two values",
    "(a b . s) e c d -> (b a . s) e c d"),
  // These two have the classic opcodes, but an overflow names the top first.
  typed(15, "add", ARITHMETIC, "replaces the top two numbers by their sum",
    "(a b . s) e c d -> ([a + b] . s) e c d"),
  typed(17, "mul", ARITHMETIC, "replaces the top two numbers by their product",
    "(a b . s) e c d -> ([a * b] . s) e c d"),
  typed(84, "sub", ARITHMETIC, "takes the second number from the top one",
    "(a b . s) e c d -> ([a - b] . s) e c d"),
  typed(85, "div", ARITHMETIC, "divides the top number by the second, rounding toward zero",
    "(a b . s) e c d -> ([a / b] . s) e c d"),
  typed(86, "rem", ARITHMETIC, "gives the remainder of the top number divided by the second, with the sign of the top",
    "(a b . s) e c d -> ([a rem b] . s) e c d"),
  typed(87, "eq?", "a a s → Bool s", "tells whether the top two values have the same structure; a function equals nothing, not even itself",
    "(a b . s) e c d -> (equal(a, b) . s) e c d"),
  typed(88, "lt?", COMPARISON, "tells whether the top number is less than the second",
    "(a b . s) e c d -> ([a < b] . s) e c d"),
  typed(89, "le?", COMPARISON, "tells whether the top number is at most the second",
    "(a b . s) e c d -> ([a <= b] . s) e c d"),
  typed(90, "gt?", COMPARISON, "tells whether the top number is greater than the second",
    "(a b . s) e c d -> ([a > b] . s) e c d"),
  typed(20, "ge?", COMPARISON, "tells whether the top number is at least the second"),
  typed(91, "not", "Bool s → Bool s", "replaces a truth value by its opposite",
    "(T . s) e c d -> (F . s) e c d",
    "(F . s) e c d -> (T . s) e c d"),
];

/** The assembler adds these to the end of a branch and of the program. They are never written. */
export const JOIN: InstructionSpec = typed(
  9,
  "join",
  "s → s",
  "ends a branch, and goes on with the code after it",
);
export const STOP: InstructionSpec = typed(
  21,
  "stop",
  "a s →",
  "ends the run, with the top of the stack as its result",
);

/** These have no opcode. The first two only change a type, and `fail` is the head of false, which nothing else can assemble to. */
export const UNCODED: InstructionSet = new InstructionSet([
  typed(-1, "fold x", "s → s", "takes the top value as one of the data type x"),
  typed(-2, "unfold x", "s → s", "takes a value of the data type x as the sums and pairs that it is made of"),
  typed(-3, "fail", "s → a s", "ends the run, since no pattern matches"),
]);

export const WRITTEN_SET: InstructionSet = new InstructionSet(TYPED);
export const TYPED_SET: InstructionSet = new InstructionSet([...TYPED, JOIN, STOP]);

export function tailFormOf(written: InstructionSpec): InstructionSpec {
  return TYPED.find(({ mnemonic, tail }) => tail && mnemonic === written.mnemonic) ?? written;
}
