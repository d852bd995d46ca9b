/** The abstract machine for Oxford LispKit. It reads and prints whole values, where the chip has microcode for that. */
import type { Image } from "../../assembler/image.js";
import { readExpression } from "../../grammar/oxford.js";
import {
  type Atom,
  datumValue,
  firstItems,
  isAtom,
  isPair,
  list,
  NIL,
  truth,
  type Value,
} from "../../values/value.js";
import { exploded, imploded, LONGEST_NAME, NAME_FAULTS } from "../terminal/names.js";
import { RECIPE_TEXT, Terminal } from "../terminal/terminal.js";
import { ClassicMachine, cons, pair, Stuck } from "./classic.js";

/** What is printed on coming to a value, which may be the rest of a list. */
function tokensFor(value: Value, isRest: boolean): Atom[] {
  if (isPair(value)) return isRest ? [] : ["("];
  const text = isAtom(value) ? value : RECIPE_TEXT;
  if (!isRest) return [text];
  return value === NIL ? [")"] : [".", text, ")"];
}

export class OxfordMachine extends ClassicMachine {
  readonly terminal: Terminal;

  constructor(image: Image, args: readonly string[] = image.args, wrap = false) {
    super(image, args, wrap);
    this.terminal = new Terminal(image, { args });
  }

  override get running(): boolean {
    const { fault, isExhausted, isTruncated } = this.terminal;
    return super.running && !fault && !isExhausted && !isTruncated;
  }

  protected override execute(mnemonic: string): void {
    const { terminal } = this;
    switch (mnemonic) {
      case "STOP":
        return this.#stop(this.pop());
      case "UPD":
        return this.update(false);
      case "BOOT":
        ({ car: this.c, cdr: this.e } = this.popClosure());
        [this.s, this.d.length] = [NIL, 0];
        return;
      case "MORE":
        return this.push(truth(terminal.input.peek() !== undefined));
      case "READ": {
        const datum = readExpression(
          () => terminal.read(),
          () => undefined,
        );
        return datum && this.push(datumValue(datum));
      }
      case "PRINT":
        return this.#print(this.pop());
      case "IMPLODE":
        return this.#pushAnswer("implode", this.#implode(this.pop()));
      case "EXPLODE": {
        const codes = exploded(this.pop());
        return this.#pushAnswer("explode", codes && list(codes));
      }
      default:
        return super.execute(mnemonic);
    }
  }

  protected override arithmetic(mnemonic: string, a: Value, b: Value): Value {
    const operand = (value: Value): Value => (mnemonic === "ADD" && typeof value !== "number" ? 0 : value);
    return super.arithmetic(mnemonic, operand(a), operand(b));
  }

  #stop(top: Value): void {
    if (isAtom(top)) {
      this.result = top;
      return this.terminal.write("\n");
    }
    const { car: closure, cdr: values } = pair(top, "not-a-pair");
    if (!isPair(closure) || !(closure.car === NIL || isPair(closure.car))) throw new Stuck("not-a-call");
    this.c = this.code;
    this.call(closure.car, cons(values, closure.cdr), this.e);
  }

  #implode(operand: Value): string | undefined {
    if (isAtom(operand)) return imploded(operand);
    const codes = firstItems(operand, LONGEST_NAME + 1);
    const end = codes.reduce<Value>((rest) => pair(rest, "not-a-pair").cdr, operand);
    return end === NIL ? imploded(codes) : undefined;
  }

  #pushAnswer(request: keyof typeof NAME_FAULTS, answer: Value | undefined): void {
    if (answer === undefined) this.terminal.fault = [NAME_FAULTS[request]];
    else this.push(answer);
  }

  #print(root: Value): void {
    const { terminal } = this;
    if (root === "(") terminal.checkOpening(this.e);
    const work: [value: Value, isRest: boolean][] = [[root, false]];
    for (let next = work.pop(); next && !terminal.isTruncated; next = work.pop()) {
      const [value, isRest] = next;
      if (isPair(value)) work.push([value.cdr, true], [value.car, false]);
      for (const token of tokensFor(value, isRest)) terminal.print(token);
    }
  }
}
