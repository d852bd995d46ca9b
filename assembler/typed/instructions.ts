/** The typed dialect's instructions. Some are classic ones that do the same, and some have a second opcode for tail position. */
import { InstructionSet, type InstructionSpec, spec } from "../instructions.js";

function typed(opcode: number, form: string, effect: string): InstructionSpec {
  return { ...spec(opcode, form, 0, effect), topFirst: true };
}

function inTail(opcode: number, form: string, effect: string): InstructionSpec {
  return { ...typed(opcode, form, `in tail position: ${effect}`), tail: true };
}

export const TYPED: readonly InstructionSpec[] = [
  typed(2, "ldc k", "push an integer, `true` or `false`"),
  typed(64, "ld n", "push entry n of the environment; 0 is the innermost"),
  typed(65, "ldr n", "push enclosing function n; 0 is the one that is running"),
  typed(66, "ldf f", "push a function; its code starts on an empty stack, with the argument as entry 0"),
  typed(67, "ap", "`a (a -> b) s → b s`"),
  typed(68, "rap", "`a (a -> b) s → b`: a call that drops s"),
  inTail(69, "rap", "a call in constant space"),
  typed(70, "rtn", "`b s → b`, in a function; the code after it still runs"),
  inTail(5, "rtn", "return b"),
  typed(8, "if t f", "`Bool s → s'`: run t if it is true, else f"),
  inTail(71, "if t f", "the same, with nothing put on the dump"),
  typed(72, "case l r", "`(a + b) s → s'`: run l on `a s`, or r on `b s`"),
  inTail(73, "case l r", "the same, with nothing put on the dump"),
  typed(74, "lett", "`a s → s`: the value becomes entry 0, with a polymorphic type"),
  typed(75, "unlet", "remove entry 0"),
  typed(76, "unit", "`s → Unit s`"),
  typed(77, "nil", "`s → [a] s`"),
  typed(13, "cons", "`a [a] s → [a] s`"),
  typed(78, "head", "`[a] s → a s`; a fault on the empty list"),
  typed(79, "tail", "`[a] s → [a] s`; a fault on the empty list"),
  typed(80, "pair", "`a b s → (a * b) s`"),
  typed(10, "fst", "`(a * b) s → a s`"),
  typed(11, "snd", "`(a * b) s → b s`"),
  typed(81, "inl", "`a s → (a + b) s`"),
  typed(82, "inr", "`b s → (a + b) s`"),
  typed(83, "flp", "`a b s → b a s`"),
  typed(15, "add", "`Int Int s → Int s`"),
  typed(84, "sub", "the top minus the second"),
  typed(17, "mul", "the product"),
  typed(85, "div", "the top divided by the second, toward zero"),
  typed(86, "rem", "the remainder of that, with the sign of the top"),
  typed(87, "eq?", "`a a s → Bool s`, by structure; a function equals nothing, not even itself"),
  typed(88, "lt?", "`Int Int s → Bool s`: whether the top is less than the second"),
  typed(89, "le?", "whether it is less or equal"),
  typed(90, "gt?", "whether it is greater"),
  typed(20, "ge?", "whether it is greater or equal"),
  typed(91, "not", "`Bool s → Bool s`"),
];

/** The assembler adds these to the end of a branch and of the program. They are never written. */
export const JOIN: InstructionSpec = typed(9, "join", "");
export const STOP: InstructionSpec = typed(21, "stop", "");

/** These have no opcode. The first two only change a type, and `fail` is the head of false, which nothing else can assemble to. */
export const UNCODED: InstructionSet = new InstructionSet([
  typed(-1, "fold x", ""),
  typed(-2, "unfold x", ""),
  typed(-3, "fail", ""),
]);

export const WRITTEN_SET: InstructionSet = new InstructionSet(TYPED);
export const TYPED_SET: InstructionSet = new InstructionSet([...TYPED, JOIN, STOP]);

export function tailFormOf(written: InstructionSpec): InstructionSpec {
  return TYPED.find(({ mnemonic, tail }) => tail && mnemonic === written.mnemonic) ?? written;
}
