/** The abstract machine for Kogge's dialect. */
import { NIL, truth, type Value } from "../../values/value.js";
import { ClassicMachine, cons } from "./classic.js";

/** Each is LEQ, perhaps of the operands swapped, and perhaps negated. */
const COMPARISONS: Readonly<Record<string, readonly [swaps: boolean, negates: boolean]>> = {
  LEQ: [true, false],
  GT: [true, true],
  GEQ: [false, false],
  LT: [false, true],
};

export class KoggeMachine extends ClassicMachine {
  protected override execute(mnemonic: string): void {
    switch (mnemonic) {
      case "NULL":
        return this.push(truth(this.pop() === NIL));
      case "SEL": {
        const whenTrue = this.operand();
        const whenFalse = this.operand();
        this.d.push({ kind: "branch", c: this.c });
        this.c = this.#popTruth() ? whenTrue : whenFalse;
        return;
      }
      case "TEST": {
        const holds = this.#popTruth();
        const whenTrue = this.operand();
        if (holds) this.c = whenTrue;
        return;
      }
      case "AA":
        this.e = cons(this.pop(), this.e);
        return;
      case "DAP":
        super.execute("AP");
        return void this.d.pop();
      default:
        return super.execute(mnemonic);
    }
  }

  protected override arithmetic(mnemonic: string, top: Value, second: Value): Value {
    const [swaps, negates] = COMPARISONS[mnemonic] ?? [true];
    if (negates === undefined) return super.arithmetic(mnemonic, second, top);
    const isAtMost =
      (swaps ? super.arithmetic("LEQ", second, top) : super.arithmetic("LEQ", top, second)) === "T";
    return truth(isAtMost !== negates);
  }

  #popTruth(): boolean {
    const value = this.pop();
    return value !== NIL && value !== "F";
  }
}
