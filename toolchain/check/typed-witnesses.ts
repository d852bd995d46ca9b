/**
 * Typed programs that come near to a situation, run the instruction, and then show what it has done.
 * A situation has no types, so each part is written in a few ways, and the type checker refuses those that do not fit.
 */
import { rulesOf } from "../../assembler/rules/compile.js";
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { settled } from "../../values/recipe.js";
import { isAtom, isPair, NIL, type Pair, type Value } from "../../values/value.js";
import { type Code, type Op, op, ops, repeated } from "./program.js";
import { itemsIn, type Situation, spineOf } from "./situation.js";
import type { Subject } from "./subjects.js";

/** What the pairs in a value are taken for. */
type Reading = "products" | "lists" | "sums" | "one list";
const READINGS: readonly Reading[] = ["products", "lists", "sums", "one list"];

/** A value that is cyclic, or large by its sharing, is cut off here. */
const MOST_INSTRUCTIONS = 20_000;

/** Each takes a number, which is never 0. They show their argument, the environment, their own selves and their makers. */
const BODIES: readonly Code[] = [
  ops("ld 0"),
  ops("ld 0", "ld 1", "pair"),
  [...ops("ld 0", "ldc 0", "eq?"), op("if", ops("ld 1"), ops("ldr 0", "ldc 0", "ap"))],
];

/** After the instruction: leave the top, call it, or show the environment too. */
const LOOKS: readonly Code[] = [
  [],
  ops("ldc 0", "ap"),
  ops("ldc 5", "ap"),
  ops("ld 0"),
  ops("ld 0", "ld 1", "pair"),
  ops("ldr 0", "ldc 0", "ap"),
];

function* push(value: Value, reading: Reading, body: Code, code: Op[]): Deep<unknown> {
  if (typeof value === "number") return code.push(op(`ldc ${value}`));
  if (value === "T" || value === "F") return code.push(op(`ldc ${value === "T"}`));
  if (value === NIL || code.length > MOST_INSTRUCTIONS) return code.push(op("nil"));
  // Another symbol stands for any value.
  if (isAtom(value)) return code.push(op(`ldc ${value.codePointAt(value.length - 1)}`));
  if (!isPair(value)) return code.push(op("ldc 77"), op("lett"), op("ldf", body), op("unlet"));
  const [car, cdr] = [settled(value.car), settled(value.cdr)];
  if (reading === "sums" && (car === "T" || car === "F")) {
    yield* descend(push(cdr, reading, body, code));
    return code.push(op(car === "T" ? "inl" : "inr"));
  }
  if (reading === "one list") {
    code.push(op("nil"));
    for (const item of [car, car]) {
      yield* descend(push(item, "products", body, code));
      code.push(op("cons"));
    }
    return undefined;
  }
  yield* descend(push(cdr, reading, body, code));
  yield* descend(push(car, reading, body, code));
  return code.push(op(reading === "lists" && spineOf(value).at(-1)?.cdr === NIL ? "cons" : "pair"));
}

/** Inside so many functions, each of which gives its own number when it is called with 0. */
function nested(code: Code, depth: number, isGuarded: boolean): Code {
  let inner = code;
  for (let level = 0; level < depth; level++) {
    const guarded = [...ops("ld 0", "ldc 0", "eq?"), op("if", ops(`ldc ${100 + level}`), inner)];
    inner = [op("ldf", isGuarded ? guarded : inner), ...ops(`ldc ${level + 1}`, "ap")];
  }
  return inner;
}

export function* typedPrograms({ spec }: Subject, { s, c }: Situation): Generator<Code> {
  const rules = rulesOf(spec);
  const stack = itemsIn(s).map(settled);
  const needs = Math.max(...rules.map((rule) => rule.needs));
  const operands = itemsIn((c as Pair).cdr).filter((_, at) => spec.operands[at] === "count");
  const count = Number(operands[0] ?? 0);
  const uses = (wanted: string): boolean =>
    rules.some(({ steps }) => steps.some(({ operator }) => operator === wanted));
  const functions = uses("outward") ? count + 1 : 1;
  const entries = Array.from({ length: uses("outward") ? 2 : count + 2 }, (_, at) =>
    ops(`ldc ${20 + at}`, "lett"),
  ).flat();
  const blocks = spec.operands.filter((kind) => kind === "code").length;
  const hasFunctions = blocks === 1 || stack.slice(0, needs).some((item) => !isAtom(item) && !isPair(item));

  /** The instruction, and then what shows its work. Nothing follows a tail form, so its branches do the showing. */
  const instruction = (body: Code, showing: Code): Code => {
    const branch = (at: number): Code => [...ops(`ldc ${at + 1}`, "pair"), ...(spec.tail ? showing : [])];
    const code = blocks === 1 ? [body] : Array.from({ length: blocks }, (_, at) => branch(at));
    return [op([spec.mnemonic, ...operands].join(" "), ...code), ...(spec.tail ? [] : showing)];
  };

  for (const under of [[], ops("ldc 9")])
    for (const reading of stack.slice(0, needs).some(isPair) ? READINGS : READINGS.slice(0, 1))
      for (const body of hasFunctions ? BODIES : BODIES.slice(0, 1)) {
        const pushes = [...under];
        for (const item of stack.slice(0, needs).reverse()) runDeep(push(item, reading, body, pushes));
        for (const look of LOOKS)
          for (let pairs = under.length; pairs <= needs + under.length + 1; pairs++) {
            const showing = [...look, ...repeated("pair", pairs)];
            const code = [...entries, ...pushes, ...instruction(body, showing)];
            if (under.length === 0) yield [...pushes, ...instruction(body, showing)];
            yield [...under, ...nested(code, functions, false), ...repeated("pair", under.length)];
            if (look.length > 1)
              yield nested(
                [...entries, ...pushes, ...instruction(body, [...look, ...repeated("add", pairs)])],
                functions,
                true,
              );
          }
      }
}
