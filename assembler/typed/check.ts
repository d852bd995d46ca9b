/** Infers the type of every stack, and picks each instruction's opcode by whether it is in tail position. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { counted } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Span } from "../../grammar/source.js";
import { type Chain, itemAt, itemsOf, link } from "../../values/chain.js";
import type { DataTypes } from "../../values/data-types.js";
import { BINARY_SIGNATURES, type Signature, UNARY_SIGNATURES } from "../../values/primitives.js";
import {
  BOOL,
  functionType,
  INT,
  isWritable,
  listType,
  sumType,
  type Type,
  TypePrinter,
  UNIT,
  variable,
} from "../../values/types.js";
import { monomorphic, refuseHugeType, type Scheme, Unifier } from "../../values/unify.js";
import type { Value } from "../../values/value.js";
import { CodeList } from "../image/code.js";
import type { InstructionSpec } from "../instructions/classic.js";
import { JOIN, STOP, tailFormOf, WRITTEN_SET } from "../instructions/typed.js";
import { type Block, flatten, type Instruction } from "../read/blocks.js";
import { dataTypeOf, type TypedProgram } from "./syntax.js";

interface State {
  readonly stack: Chain<Type>;
  readonly environment: Chain<Scheme>;
}

interface Context {
  readonly functions: Chain<Type>;
  /** How many functions enclose the code. Their arguments and results have levels up to this. */
  readonly depth: number;
  readonly owner?: string;
  /** Whether nothing follows this code in its function, or in the program. */
  readonly isLast: boolean;
}

interface Checked {
  readonly state: State;
  readonly code: Value;
}

function isTail({ isLast, depth }: Context): boolean {
  return isLast && depth > 0;
}

const RETURN: InstructionSpec = tailFormOf(WRITTEN_SET.get("rtn"));
const SHOWN_OF_STACK = 6;

/** The top first. */
export function printStack(stack: Chain<Type>, printer: TypePrinter = new TypePrinter(60)): string {
  const types = itemsOf(stack, SHOWN_OF_STACK + 1);
  return types.map((type, at) => (at < SHOWN_OF_STACK ? printer.print(type) : "…")).join(", ") || "empty";
}

const call: Signature = (a, b) => [a, functionType(a, b), b];
const SIGNATURES: Readonly<Record<string, Signature>> = {
  ...UNARY_SIGNATURES,
  ...BINARY_SIGNATURES,
  ap: call,
  rap: call,
  nil: (a) => [listType(a)],
  unit: () => [UNIT],
};

/** The items of two chains side by side, as far as the tail they share. Undefined if their lengths differ. */
function differingItems<Item>(first: Chain<Item>, second: Chain<Item>): [Item, Item][] | undefined {
  const pairs: [Item, Item][] = [];
  for (let [left, right] = [first, second]; left !== right; [left, right] = [left.rest, right.rest]) {
    if (!left || !right) return undefined;
    pairs.push([left.first, right.first]);
  }
  return pairs;
}

class Checker {
  readonly #unifier = new Unifier();
  readonly #data: DataTypes;

  constructor(data: DataTypes) {
    this.#data = data;
  }

  /** `end` is added unless the last instruction is a tail form, which ends the function itself. */
  *block(block: Block, start: State, context: Context, end: InstructionSpec): Deep<Checked> {
    const instructions = flatten(block);
    const list = new CodeList();
    let last: { readonly spec: InstructionSpec; readonly span: Span } | undefined;
    let state = start;
    let { environment } = start;
    const coercions: string[] = [];
    const early = { ...context, isLast: false };
    const add = (spec: InstructionSpec, operands: readonly Value[], span: Span): void => {
      const origin = { span, owner: context.owner, stack: state.stack, environment };
      list.add(spec, operands, coercions.length > 0 ? { ...origin, coercions: coercions.splice(0) } : origin);
      last = { spec, span };
    };
    for (const [at, instruction] of instructions.entries()) {
      const here = at === instructions.length - 1 ? context : early;
      const operands = [...instruction.values];
      this.#unifier.span = instruction.span;
      ({ environment } = state);
      state =
        instruction.blocks.length > 0
          ? yield* this.#compound(instruction, state, here, operands)
          : this.#simple(instruction, state, here);
      const { spec, span } = instruction;
      if (spec.mnemonic === "fail") {
        add(WRITTEN_SET.get("ldc"), ["F"], span);
        add(WRITTEN_SET.get("head"), [], span);
      } else if (spec.opcode < 0) coercions.push(`${spec.mnemonic} ${operands[0]}`);
      else add(isTail(here) ? tailFormOf(spec) : spec, operands, span);
    }
    ({ environment } = state);
    if (!last?.spec.tail) add(end, [], last?.span ?? block.span);
    return { state, code: list.code };
  }

  #simple(instruction: Instruction, { stack, environment }: State, { functions, depth }: Context): State {
    const { spec, values, span } = instruction;
    const a = variable(depth + 1);
    const b = variable(depth + 1);
    const index = Number(values[0]);
    const push = (type: Type, onto: Chain<Type>): State => ({ stack: link(type, onto), environment });
    switch (spec.mnemonic) {
      case "ldc":
        return push(typeof values[0] === "number" ? INT : BOOL, stack);
      case "ld": {
        const scheme = itemAt(environment, index);
        if (scheme) return push(this.#unifier.instantiate(scheme, depth + 1), stack);
        const size = counted(itemsOf(environment).length, "value");
        return refuse(`ld ${index} is outside the environment, which has ${size}`, span);
      }
      case "ldr": {
        const type = itemAt(functions, index);
        if (type) return push(type, stack);
        const needs = `ldr ${index} needs ${counted(index + 1, "enclosing function")}`;
        return refuse(`${needs}, but there ${depth === 1 ? "is" : "are"} ${depth}`, span);
      }
      case "rtn":
        if (depth === 0)
          refuse(
            "rtn is only allowed in a function",
            span,
            "the program's result is the top of the stack where its code ends",
          );
        this.#take(instruction, stack, a);
        return push(a, undefined);
      case "fail":
        return push(a, stack);
      case "fold":
      case "unfold": {
        const type = dataTypeOf(instruction, this.#data);
        const parts = type.parameters.map(() => variable(depth + 1));
        const folded = this.#data.applied(type, parts);
        const unfolded = this.#data.representationOf(type, parts);
        const [from, to] = spec.mnemonic === "fold" ? [unfolded, folded] : [folded, unfolded];
        return push(to, this.#take(instruction, stack, from));
      }
      case "flp":
        return push(b, link(a, this.#take(instruction, stack, a, b)));
      case "lett":
        return {
          stack: this.#take(instruction, stack, a),
          environment: link(this.#unifier.generalize(a, depth), environment),
        };
      case "unlet":
        if (!environment) refuse("unlet needs a value in the environment, which is empty", span);
        return { stack, environment: environment.rest };
      default: {
        const types = SIGNATURES[spec.mnemonic]?.(a, b) ?? [];
        const rest = this.#take(instruction, stack, ...types.slice(0, -1));
        return push(types.at(-1) ?? a, spec.mnemonic === "rap" ? undefined : rest);
      }
    }
  }

  /** Adds the code of the instruction's blocks to `operands`. */
  *#compound(instruction: Instruction, state: State, context: Context, operands: Value[]): Deep<State> {
    const { spec, blocks } = instruction;
    const a = variable(context.depth + 1);
    const b = variable(context.depth + 1);
    const [body] = blocks;
    if (spec.mnemonic === "ldf" && body) {
      const type = functionType(a, b);
      const start = { stack: undefined, environment: link(monomorphic(a), state.environment) };
      const functions = link(type, context.functions);
      const inner = { functions, depth: context.depth + 1, owner: body.name, isLast: true };
      const checked = yield* descend(this.block(body, start, inner, RETURN));
      operands.push(checked.code);
      this.#requireResult(instruction, checked.state.stack, b);
      return { ...state, stack: link(type, state.stack) };
    }
    const rest = this.#take(instruction, state.stack, spec.mnemonic === "if" ? BOOL : sumType(a, b));
    const outcomes: State[] = [];
    for (const [at, block] of blocks.entries()) {
      const stack = spec.mnemonic === "if" ? rest : link(at === 0 ? a : b, rest);
      const checked = yield* descend(
        this.block(block, { ...state, stack }, context, isTail(context) ? RETURN : JOIN),
      );
      operands.push(checked.code);
      outcomes.push(checked.state);
    }
    return this.#merge(instruction, outcomes[0] ?? state, outcomes[1] ?? state, context);
  }

  /** Matches the top of the stack with `needs`, and returns what is under it. */
  #take({ spec, span }: Instruction, stack: Chain<Type>, ...needs: Type[]): Chain<Type> {
    const found = itemsOf(stack, needs.length);
    const failure =
      found.length < needs.length
        ? "short"
        : this.#unifier.unify(needs.map((type, at) => [found[at] ?? type, type]));
    if (!failure) return needs.reduce<Chain<Type>>((rest) => rest?.rest, stack);
    const printer = new TypePrinter(60);
    const has = printStack(stack, printer);
    const wants = needs.map((type) => printer.print(type)).join(", ");
    const cause = failure === "infinite" ? ["that would make a type that contains itself"] : [];
    return refuse(
      `type error: ${spec.mnemonic} needs the stack ${wants}, …, but found ${stack ? has : "it empty"}`,
      span,
      ...cause,
      "stacks are written top first",
    );
  }

  #requireResult({ span }: Instruction, stack: Chain<Type>, result: Type): void {
    if (stack && !stack.rest && !this.#unifier.unify([[stack.first, result]])) return;
    const printer = new TypePrinter(60);
    refuse(
      `type error: the code of ldf must leave just ${printer.print(result)}, but its stack is ${printStack(stack, printer)}`,
      span,
    );
  }

  #merge({ spec, span }: Instruction, first: State, second: State, { depth, isLast }: Context): State {
    const stacks = differingItems(first.stack, second.stack);
    if (!stacks || this.#unifier.unify(stacks)) {
      const printer = new TypePrinter(60);
      refuse(
        `type error: the branches of ${spec.mnemonic} leave different stacks`,
        span,
        `the first leaves ${printStack(first.stack, printer)}`,
        `the second leaves ${printStack(second.stack, printer)}`,
      );
    }
    if (isLast) return first;
    const instance = (scheme: Scheme): Type => this.#unifier.instantiate(scheme, depth + 1);
    const entries = differingItems(first.environment, second.environment)?.map(
      ([left, right]): [Type, Type] => [instance(left), instance(right)],
    );
    if (!entries || this.#unifier.unify(entries)) {
      refuse(
        `type error: the branches of ${spec.mnemonic} leave different environments, and code follows them`,
        span,
        "unlet removes what lett added",
      );
    }
    let environment = entries.reduce<Chain<Scheme>>((rest) => rest?.rest, first.environment);
    for (const [type] of entries.reverse())
      environment = link(this.#unifier.generalize(type, depth), environment);
    return { ...first, environment };
  }
}

export function checkTyped({ main, data }: TypedProgram): { code: Value; resultType: Type } {
  const empty = { stack: undefined, environment: undefined };
  const { state, code } = runDeep(
    new Checker(data).block(main, empty, { functions: undefined, depth: 0, isLast: true }, STOP),
  );
  const end = flatten(main).at(-1)?.span;
  if (!state.stack) refuse("type error: the program leaves no result on the stack", end);
  return isWritable(state.stack.first) ? { code, resultType: state.stack.first } : refuseHugeType(end);
}
