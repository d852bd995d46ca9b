/** The abstract SECD machine, straight from the transition table: the specification that the chip is tested against. */
import { type Operation, operationAt } from "../../assembler/code.js";
import { argumentValues, type Image, instructionSetOf, valuesOf } from "../../assembler/image.js";
import { CLASSIC_SET, type InstructionSet } from "../../assembler/instructions.js";
import { type Calculation, calculate } from "../../values/arithmetic.js";
import { LivePair, Recipe } from "../../values/recipe.js";
import { isAtom, isPair, list, NIL, type Pair, truth, type Value } from "../../values/value.js";
import type { Fault } from "../fault.js";

type Frame =
  | { readonly kind: "call" | "recipe"; readonly s: Value; readonly e: Value; readonly c: Value }
  | { readonly kind: "branch"; readonly c: Value };

export class Stuck {
  constructor(
    readonly name: string,
    readonly value: Value = NIL,
  ) {}
}

export function pair(value: Value, fault: string): Pair {
  if (!isPair(value)) throw new Stuck(fault, value);
  return value;
}

/** The list from its `index`th pair on. */
function drop(items: Value, index: Value, fault: string): Pair {
  if (typeof index !== "number" || index < 0) throw new Stuck("bad-index");
  let rest = pair(items, fault);
  for (let skipped = 0; skipped < index; skipped++) rest = pair(rest.cdr, fault);
  return rest;
}

export function cons(car: Value, cdr: Value): Pair {
  return new LivePair(car, cdr);
}

export class ClassicMachine {
  s: Value;
  e: Value = NIL;
  c: Value;
  /** The top is last. */
  readonly d: Frame[] = [];
  instructions = 0;
  /** Set by STOP. */
  result?: Value;
  fault?: Fault;
  readonly set: InstructionSet;
  readonly #wrap: boolean;
  readonly #cells: readonly Value[];
  #addresses?: ReadonlyMap<Value, number>;
  #operation?: Operation;
  /** The code from the last instruction on. */
  protected code: Value = NIL;

  constructor(image: Image, args: readonly string[] = image.args, wrap = false) {
    this.s = list([list(argumentValues(image, args))]);
    this.#cells = valuesOf(image);
    this.c = this.#cells[image.entry] ?? NIL;
    this.#wrap = wrap;
    this.set = image.dialect ? instructionSetOf(image) : CLASSIC_SET;
  }

  get running(): boolean {
    return this.result === undefined && !this.fault;
  }

  /** Where in the image a pair is, or −1. Unless one is given, it is the last instruction's. */
  addressOf(cell: Value = this.code): number {
    this.#addresses ??= new Map(this.#cells.map((value, address) => [value, address]));
    return this.#addresses.get(cell) ?? -1;
  }

  step(): void {
    const [stack, environment] = [this.s, this.e];
    try {
      const code = pair(this.c, "code-ran-out");
      const operation = operationAt(code, this.set);
      if (!operation) throw new Stuck("not-an-opcode", code.car);
      [this.code, this.#operation] = [code, operation];
      this.instructions++;
      this.c = code.cdr;
      this.execute(operation.spec.mnemonic);
    } catch (stuck) {
      if (!(stuck instanceof Stuck)) throw stuck;
      this.fault = { ...stuck, operation: this.#operation, stack, environment };
    }
  }

  protected execute(mnemonic: string): void {
    switch (mnemonic) {
      case "LD": {
        const index = pair(this.operand(), "bad-index");
        const frame = drop(this.e, index.car, "no-such-frame").car;
        return this.push(drop(frame, index.cdr, "no-such-item").car);
      }
      case "LDC":
        return this.push(this.operand());
      case "LDF":
        return this.push(cons(this.operand(), this.e));
      case "AP": {
        const closure = this.popClosure();
        return this.call(closure.car, cons(this.pop(), closure.cdr), this.e);
      }
      case "RAP": {
        const outer = pair(this.e, "no-dummy-frame").cdr;
        const { car: code, cdr: environment } = this.popClosure();
        const values = this.pop();
        pair(environment, "no-dummy-frame").car = values;
        return this.call(code, environment, outer);
      }
      case "RTN": {
        const frame = this.d.pop();
        if (frame?.kind !== "call") throw new Stuck("no-call");
        [this.s, this.e, this.c] = [cons(this.pop(), frame.s), frame.e, frame.c];
        return;
      }
      case "DUM":
        this.e = cons(NIL, this.e);
        return;
      case "SEL": {
        const whenTrue = this.operand();
        const whenFalse = this.operand();
        this.d.push({ kind: "branch", c: this.c });
        this.c = this.pop() === "T" ? whenTrue : whenFalse;
        return;
      }
      case "TSEL":
        if (this.pop() !== "T") this.operand();
        this.c = this.operand();
        return;
      case "JOIN": {
        const frame = this.d.pop();
        if (frame?.kind !== "branch") throw new Stuck("no-branch");
        this.c = frame.c;
        return;
      }
      case "CAR":
        return this.push(pair(this.pop(), "not-a-pair").car);
      case "CDR":
        return this.push(pair(this.pop(), "not-a-pair").cdr);
      case "ATOM":
        return this.push(truth(isAtom(this.pop())));
      case "CONS":
        return this.push(cons(this.pop(), this.pop()));
      case "EQ": {
        const a = this.pop();
        const b = this.pop();
        return this.push(truth(isAtom(a) && a === b));
      }
      case "STOP":
        this.result = this.pop();
        return;
      case "LDE":
        return this.push(new Recipe(this.operand(), this.e));
      case "AP0":
        return void this.#force(this.c);
      case "UPD":
        return this.update(true);
      case "ARG": {
        const item = this.#count();
        return this.push(drop(pair(this.e, "no-such-frame").car, item, "no-such-item").car);
      }
      case "CALL":
      case "TCALL": {
        const count = this.#count();
        const closure = this.popClosure();
        this.call(closure.car, cons(this.#popFrame(count), closure.cdr), this.e);
        if (mnemonic === "TCALL") this.d.pop();
        return;
      }
      case "BIND":
        this.e = cons(this.#popFrame(this.#count()), this.e);
        return;
      case "FILL": {
        const count = this.#count();
        pair(this.e, "no-dummy-frame").car = this.#popFrame(count);
        return;
      }
      case "UNBIND":
        this.e = pair(this.e, "no-such-frame").cdr;
        return;
      default:
        return this.push(this.arithmetic(mnemonic, this.pop(), this.pop()));
    }
  }

  /** Starts the top of the stack, if it is a recipe, and says whether it was. */
  #force(returnTo: Value): boolean {
    const top = pair(this.s, "too-few-values").car;
    if (!(top instanceof Recipe)) return false;
    this.d.push({ kind: "recipe", s: this.s, e: this.e, c: returnTo });
    [this.s, this.e, this.c] = [NIL, top.environment, top.code];
    return true;
  }

  protected update(forcesFirst: boolean): void {
    const frame = this.d.at(-1);
    if (frame?.kind !== "recipe") throw new Stuck("no-recipe");
    if (forcesFirst && this.#force(this.code)) return;
    const recipe = pair(frame.s, "no-recipe").car;
    if (recipe instanceof Recipe) recipe.overwrite(this.pop());
    this.d.pop();
    [this.s, this.e, this.c] = [frame.s, frame.e, frame.c];
  }

  #count(): number {
    const count = this.operand();
    if (typeof count !== "number" || count < 0) throw new Stuck("bad-count");
    return count;
  }

  #popFrame(count: number): Value {
    const items: Value[] = [];
    while (items.length < count) items.push(this.pop());
    return items.reduceRight((rest, item) => cons(item, rest), NIL);
  }

  /** `b op a`. */
  protected arithmetic(mnemonic: string, a: Value, b: Value): Value {
    if (typeof a !== "number" || typeof b !== "number") throw new Stuck("not-a-number");
    if (mnemonic === "LEQ") return truth(b <= a);
    const result = calculate(mnemonic.toLowerCase() as Calculation, b, a, this.#wrap);
    if (typeof result === "string") throw new Stuck(result);
    return result;
  }

  protected call(code: Value, environment: Value, restored: Value): void {
    this.d.push({ kind: "call", s: this.s, e: restored, c: this.c });
    [this.s, this.e, this.c] = [NIL, environment, code];
  }

  protected operand(): Value {
    const { car, cdr } = pair(this.c, "missing-operand");
    this.c = cdr;
    return car;
  }

  protected push(value: Value): void {
    this.s = cons(value, this.s);
  }

  protected pop(): Value {
    const { car, cdr } = pair(this.s, "too-few-values");
    this.s = cdr;
    return car;
  }

  protected popClosure(): Pair {
    const closure = pair(this.pop(), "not-a-closure");
    if (closure.car !== NIL) pair(closure.car, "not-a-closure");
    return closure;
  }
}
