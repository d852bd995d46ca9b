/** The abstract SECD machine: the specification that the chip is tested against. It does only what the instructions' rules say. */
import { operationAt } from "../../assembler/image/code.js";
import {
  argumentValues,
  type Image,
  instructionSetOf,
  usesTerminal,
  valuesOf,
} from "../../assembler/image/image.js";
import type { InstructionSet, InstructionSpec } from "../../assembler/instructions/classic.js";
import { applyRules, type World } from "../../assembler/rules/apply.js";
import { rulesOf } from "../../assembler/rules/compile.js";
import type { Change } from "../../assembler/rules/steps.js";
import { Recipe, settled } from "../../values/recipe.js";
import { isPair, list, NIL, type Pair, type Value } from "../../values/value.js";
import type { Fault } from "../fault.js";
import { Terminal } from "../terminal/terminal.js";
import { converse } from "./input-output.js";
import { valueWorld } from "./values.js";

export function makeChange({ kind, target, value }: Change<Value>): void {
  if (kind === "car") (target as Pair).car = value;
  // A recipe that was finished meanwhile, by a forcing inside its own, keeps that first value.
  else if (target instanceof Recipe) target.overwrite(value);
}

export class ClassicMachine {
  s: Value;
  e: Value = NIL;
  c: Value;
  d: Value = NIL;
  instructions = 0;
  /** Set by STOP. */
  result?: Value;
  fault?: Fault;
  readonly set: InstructionSet;
  readonly terminal?: Terminal;
  readonly #world: World<Value>;
  readonly #cells: readonly Value[];
  #addresses?: ReadonlyMap<Value, number>;
  /** The code from the last instruction on. */
  #code: Value = NIL;

  constructor(image: Image, args: readonly string[] = image.args, wrap = false) {
    this.s = list([list(argumentValues(image, args))]);
    this.#cells = valuesOf(image);
    this.c = this.#cells[image.entry] ?? NIL;
    this.#world = valueWorld(wrap);
    this.set = instructionSetOf(image);
    if (usesTerminal(image)) this.terminal = new Terminal(image, { args });
  }

  get running(): boolean {
    const { terminal } = this;
    const hasHungUp = terminal && (terminal.fault || terminal.isExhausted || terminal.isTruncated);
    return this.result === undefined && !this.fault && !hasHungUp;
  }

  /** The instruction that the next step runs, if C is on one. */
  get next(): InstructionSpec | undefined {
    return isPair(this.c) ? this.set.withOpcode(this.c.car) : undefined;
  }

  /** False for a user's instruction that has no rule. */
  knows({ rules }: InstructionSpec): boolean {
    return rules.length > 0 || this.terminal !== undefined;
  }

  /** Where in the image a pair is, or −1. Unless one is given, it is the last instruction's. */
  addressOf(cell: Value = this.#code): number {
    this.#addresses ??= new Map(this.#cells.map((value, address) => [value, address]));
    return this.#addresses.get(cell) ?? -1;
  }

  /** A caller that has looked at `next` can hand it back, which saves finding it again. */
  step(spec: InstructionSpec | undefined = this.next): void {
    const { s, e, c: code, d, terminal } = this;
    if (!isPair(code)) return this.#fail("code-ran-out", code);
    if (!spec) return this.#fail("not-an-opcode", code.car);
    this.#code = code;
    this.instructions++;
    const found = { s, e, c: code.cdr, d };
    const outcome =
      terminal && spec.rules.length === 0
        ? converse(terminal, spec, found)
        : applyRules(this.#world, rulesOf(spec), found, code);
    if ("failures" in outcome) return this.#fail(outcome.failures[0].fault, outcome.failures[0].left);
    for (const change of outcome.changes) makeChange(change);
    if ("result" in outcome) {
      this.result = outcome.result;
      this.c = found.c;
      this.s = isPair(s) ? s.cdr : s;
      return terminal?.write("\n");
    }
    this.s = outcome.s;
    // Either may be the recipe that has just been overwritten.
    this.e = settled(outcome.e);
    this.c = settled(outcome.c);
    this.d = outcome.d;
  }

  #fail(name: string, value: Value): void {
    this.fault = {
      name,
      value,
      operation: operationAt(this.#code, this.set),
      stack: this.s,
      environment: this.e,
    };
  }
}
