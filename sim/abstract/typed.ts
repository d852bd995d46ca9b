/**
 * The typed abstract machine, after Krupička's. It runs instructions as they are written, and knows nothing of
 * their encoding. `ap`, `rap`, `if` and `case` each cost one unit of fuel.
 */

import { operationText } from "../../assembler/image/code.js";
import { type Block, flatten, type Instruction } from "../../assembler/read/blocks.js";
import { dataTypeOf, type TypedProgram } from "../../assembler/typed/syntax.js";
import { shortened } from "../../base/wording.js";
import type { Span } from "../../grammar/source.js";
import { type Chain, itemAt, itemsOf, link } from "../../values/chain.js";
import {
  type DataType,
  type DataTypes,
  nested,
  sidesOf,
  unnested,
  variantIn,
} from "../../values/data-types.js";
import { COLUMN_WIDTH, type Evaluation, Halt, type Meter } from "../../values/evaluation.js";
import {
  applyBinary,
  applyUnary,
  asBoolean,
  asClosure,
  asData,
  asSum,
  fail,
  isBinary,
  isUnary,
} from "../../values/primitives.js";
import { NIL_VALUE, printTyped, type TypedValue, UNIT_VALUE } from "../../values/typed-value.js";

interface Closure {
  readonly code: Block;
  readonly e: Chain<Item>;
  readonly functions: Chain<Item>;
}

type Item = TypedValue<Closure>;

/** The code still to run: pieces of blocks, of which none is empty. */
type Code = Chain<NonNullable<Chain<Instruction>>>;

interface Frame {
  readonly s: Chain<Item>;
  readonly e: Chain<Item>;
  readonly functions: Chain<Item>;
  readonly c: Code;
}

function showValues(values: Chain<Item>): string {
  return `[${shortened(
    itemsOf(values, COLUMN_WIDTH)
      .map((value) => printTyped(value, COLUMN_WIDTH).text)
      .join(", "),
    COLUMN_WIDTH,
  )}]`;
}

function showInstruction({ spec, values, blocks }: Instruction): string {
  return operationText({ spec, operands: values }) + " (…)".repeat(blocks.length);
}

function showCode(code: Code): string {
  const instructions = itemsOf(code, COLUMN_WIDTH).flatMap((piece) => itemsOf(piece, COLUMN_WIDTH));
  return `[${shortened(instructions.map(showInstruction).join(", "), COLUMN_WIDTH)}]`;
}

function folded(type: DataType, value: Item, span: Span): Item {
  const [variant, whole] = variantIn(type, value, (sum) => [
    asSum(sum, span).tag === "inl",
    asSum(sum, span).first,
  ]);
  return {
    tag: "data",
    variant,
    fields: unnested(variant, whole, (pair) => [
      applyUnary("fst", pair, span),
      applyUnary("snd", pair, span),
    ]),
  };
}

function unfolded(type: DataType, value: Item, span: Span): Item {
  const { variant, fields } = asData(value, type, span);
  const whole = nested<Item>(fields, UNIT_VALUE, (first, second) => ({ tag: "pair", first, second }));
  return sidesOf(variant).reduceRight<Item>((first, tag) => ({ tag, first }), whole);
}

class TypedMachine {
  s: Chain<Item>;
  e: Chain<Item>;
  functions: Chain<Item>;
  c: Code;
  /** The top is last. */
  readonly d: Frame[] = [];
  readonly #data: DataTypes;
  readonly #meter: Meter;
  readonly #wrap: boolean;
  readonly #flattened = new Map<Block, Chain<Instruction>>();
  #current?: Instruction;

  constructor({ main, data }: TypedProgram, meter: Meter, wrap: boolean) {
    this.#data = data;
    this.#meter = meter;
    this.#wrap = wrap;
    this.#runFirst(main);
  }

  /** Runs the next instruction, and returns it. A function returns as soon as its code ends. */
  step(): Instruction | undefined {
    if (!this.c) return undefined;
    const { first: instruction, rest } = this.c.first;
    this.c = rest ? link(rest, this.c.rest) : this.c.rest;
    this.#current = instruction;
    this.#execute(instruction);
    this.#meter.steps++;
    for (let frame = !this.c && this.d.pop(); frame; frame = !this.c && this.d.pop()) {
      this.s = link(this.pop(), frame.s);
      ({ e: this.e, functions: this.functions, c: this.c } = frame);
    }
    return instruction;
  }

  pop(): Item {
    const { first, rest } = this.s ?? this.#stuck("the stack is empty");
    this.s = rest;
    return first;
  }

  #execute(instruction: Instruction): void {
    const {
      spec: { mnemonic },
      values: [operand],
      blocks,
      span,
    } = instruction;
    if (isUnary(mnemonic)) return this.#push(applyUnary(mnemonic, this.pop(), span));
    if (isBinary(mnemonic))
      return this.#push(applyBinary(mnemonic, this.pop(), this.pop(), this.#wrap, span));
    switch (mnemonic) {
      case "ldc":
        return this.#push(typeof operand === "number" ? operand : operand === "T");
      case "ld":
        return this.#push(itemAt(this.e, Number(operand)) ?? this.#stuck("the environment is too short"));
      case "ldr":
        return this.#push(
          itemAt(this.functions, Number(operand)) ?? this.#stuck("too few functions enclose it"),
        );
      case "ldf":
        for (const code of blocks)
          this.#push({ tag: "function", closure: { code, e: this.e, functions: this.functions } });
        return;
      case "nil":
        return this.#push(NIL_VALUE);
      case "unit":
        return this.#push(UNIT_VALUE);
      case "fail":
        return fail(span);
      case "fold":
        return this.#push(folded(dataTypeOf(instruction, this.#data), this.pop(), span));
      case "unfold":
        return this.#push(unfolded(dataTypeOf(instruction, this.#data), this.pop(), span));
      case "flp":
        for (const value of [this.pop(), this.pop()]) this.#push(value);
        return;
      case "lett":
        this.e = link(this.pop(), this.e);
        return;
      case "unlet":
        this.e = (this.e ?? this.#stuck("the environment is empty")).rest;
        return;
      case "rtn":
        this.s = link(this.pop(), undefined);
        return;
      case "if":
        this.#meter.spend(span);
        return this.#runFirst(blocks[asBoolean(this.pop(), "if", span) ? 0 : 1]);
      case "case": {
        this.#meter.spend(span);
        const { tag, first } = asSum(this.pop(), span);
        this.#push(first);
        return this.#runFirst(blocks[tag === "inl" ? 0 : 1]);
      }
      default:
        return this.#call(mnemonic === "rap");
    }
  }

  #call(dropsStack: boolean): void {
    const span = this.#current?.span;
    this.#meter.spend(span);
    const argument = this.pop();
    const callee = this.pop();
    const closure = asClosure(callee, span);
    const isTailCall = dropsStack && !this.c && this.d.length > 0;
    if (!isTailCall)
      this.d.push({ s: dropsStack ? undefined : this.s, e: this.e, functions: this.functions, c: this.c });
    this.#meter.checkDepth(this.d.length, span);
    this.s = undefined;
    this.e = link(argument, closure.e);
    this.functions = link(callee, closure.functions);
    this.c = undefined;
    this.#runFirst(closure.code);
  }

  /** Puts a block in front of the code that is left. */
  #runFirst(block: Block | undefined): void {
    if (!block) return;
    if (!this.#flattened.has(block)) {
      this.#flattened.set(
        block,
        flatten(block).reduceRight<Chain<Instruction>>((rest, first) => link(first, rest), undefined),
      );
    }
    const instructions = this.#flattened.get(block);
    if (instructions) this.c = link(instructions, this.c);
  }

  #push(value: Item): void {
    this.s = link(value, this.s);
  }

  #stuck(cause: string): never {
    throw new Halt(
      "fault",
      `stuck at ${this.#current ? showInstruction(this.#current) : "the end"}: ${cause}`,
      this.#current?.span,
    );
  }
}

/** A row is an instruction and the S, E, C and D that it leaves. */
export function* evaluateTyped(program: TypedProgram, meter: Meter, wrap: boolean): Evaluation {
  const machine = new TypedMachine(program, meter, wrap);
  for (let done = machine.step(); done; done = machine.step()) {
    if (!meter.tracing) continue;
    const frames = machine.d
      .slice(-3)
      .map(({ s, e, c }) => `(${showValues(s)}, ${showValues(e)}, ${showCode(c)})`);
    const dump = `[${shortened(frames.reverse().join(", "), COLUMN_WIDTH)}]`;
    yield [showInstruction(done), showValues(machine.s), showValues(machine.e), showCode(machine.c), dump];
  }
  return printTyped(machine.pop());
}
