/**
 * Writes classic code that comes to an outline's state, nearly always with Henderson's instructions alone.
 *
 * A closure is only a pair, so AP can be given any environment, and `LDF (…) CAR` makes code into a value.
 * A value that is needed twice gets a frame of its own, at the far end of every environment.
 */
import type { InstructionSpec, OperandKind } from "../../assembler/instructions/classic.js";
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { printValue } from "../../values/print.js";
import { Recipe, settled } from "../../values/recipe.js";
import { cons, firstItems, isAtom, isPair, list, NIL, type Value } from "../../values/value.js";
import { GAP, type Level, type Outline } from "./outline.js";
import { type Code, type Op, op, ops, repeated } from "./program.js";
import { heldIn, isForced, itemsIn, spineOf } from "./situation.js";
import type { Subject } from "./subjects.js";

/** How much of the outline is built. The less, the shorter. */
export interface Detail {
  /** E, and with it a stack that has nothing else on it. */
  readonly hasEnvironment?: boolean;
  readonly hasFrames?: boolean;
  /** Whether the operands and E are also held elsewhere, so that a change to them shows. */
  readonly keepsOperands?: boolean;
  /** Whether garbage is made around the stack, so that a collection can leave its marks on every cell of it. */
  readonly agesStack?: boolean;
}

/** Where code is written. */
interface Scope {
  /** What E stands for there. */
  readonly environment?: Value;
  /** The values that have frames, the innermost first, and how many frames are in front of those. */
  readonly named: readonly Value[];
  readonly depth: number;
}

const MOST_KEPT = 3;
/** A closure's cdr is E. */
export const PUSH_E: Code = [op("LDF", ops("RTN")), op("CDR")];
/** In a value that is being built, these two stand for the frames of the named values, and for E. */
const NAMED_FRAMES: Value = new Recipe(NIL, NIL);
const PRESENT_E: Value = new Recipe(NIL, NIL);

function isCount(value: Value): boolean {
  return typeof value === "number" && value >= 0;
}

class Stager {
  readonly #subject: Subject;
  readonly #outline: Outline;
  readonly #detail: Detail;
  readonly #fill: () => Code;

  constructor(subject: Subject, outline: Outline, detail: Detail, fill: () => Code) {
    this.#subject = subject;
    this.#outline = outline;
    this.#detail = detail;
    this.#fill = fill;
  }

  program(): Code {
    const { shared, stack, code } = this.#outline;
    const operands = [
      ...stack.slice(0, MOST_KEPT),
      ...this.#subject.spec.operands.flatMap((kind, at) =>
        kind === "constant" ? (itemsIn(code)[at + 1] ?? []) : [],
      ),
    ];
    const kept = this.#detail.keepsOperands ? operands : [];
    return this.#naming([...new Set([...shared, ...kept])], { environment: NIL, named: [], depth: 0 });
  }

  #naming([value, ...others]: readonly Value[], scope: Scope): Code {
    if (value === undefined)
      return this.#level(this.#detail.hasFrames ? this.#outline.frames : [], scope, true);
    const body = this.#naming(others, { named: [value, ...scope.named], depth: 0 });
    return [op("NIL"), ...this.#push(value, scope), op("CONS"), op("LDF", body), op("AP"), ...this.#fill()];
  }

  /** Makes the first of the frames, and inside that the others, and inside those runs the instruction. */
  #level(frames: readonly Level[], scope: Scope, isOutermost = false): Code {
    const [frame, ...inner] = frames;
    const wanted = this.#environmentOf(frames);
    const isAsWanted =
      wanted === NIL ? !(isOutermost && this.#detail.hasEnvironment) : wanted === scope.environment;
    if (!isAsWanted)
      return [...this.#call(wanted, scope, (inside) => this.#level(frames, inside)), ...this.#fill()];
    if (!frame) return this.#instruction(scope);

    const next = this.#environmentOf(inner);
    const body = (inside: Scope): Code => this.#level(inner, inside);
    if (frame.note === "branch-frame")
      return [op("LDC T"), op("SEL", body(scope), ops("JOIN")), ...this.#fill()];
    if (frame.note === "call-frame")
      return [...this.#pushAll(frame.stack, scope), ...this.#call(next, scope, body), ...this.#fill()];
    const recipe = this.#returned(next, scope, (inside) => [op("LDE", body(inside))]);
    return [...this.#pushAll(frame.stack.slice(1), scope), ...recipe, op("AP0"), ...this.#fill()];
  }

  /** A branch has the environment of what is in it. */
  #environmentOf(frames: readonly Level[]): Value {
    if (!this.#detail.hasEnvironment) return NIL;
    return (frames.find(({ note }) => note !== "branch-frame") ?? this.#outline).environment;
  }

  /** Pushes what some code pushes in another environment. */
  #returned(environment: Value, scope: Scope, body: (inside: Scope) => Code): Code {
    if (environment === scope.environment || environment === NIL) return body(scope);
    return this.#call(environment, scope, (inside) => [...body(inside), op("RTN")]);
  }

  /** Calls a body, with that as its E. */
  #call(environment: Value, scope: Scope, body: (inside: Scope) => Code): Code {
    const { named } = scope;
    const frames = environment === NIL ? [NIL] : itemsIn(environment);
    const exact = environment === NIL ? list(frames) : environment;
    const whole = named.length > 0 ? list(frames, NAMED_FRAMES) : exact;
    const code = body({ environment, named, depth: frames.length });
    // AP makes a new pair, so any other E has to be uncovered.
    const [frame, rest] = isPair(whole) ? heldIn(whole) : [NIL, whole];
    const entered = isPair(whole) ? code : [op("UNBIND"), ...code];
    return [...this.#push(frame, scope), ...this.#closure(entered, rest, scope), op("AP")];
  }

  #closure(code: Code, environment: Value, scope: Scope): Code {
    const isPresent =
      environment === scope.environment || (environment === NAMED_FRAMES && scope.depth === 0);
    if (isPresent) return [op("LDF", code)];
    return [...this.#push(environment, scope), op("LDF", code), ...ops("CAR", "CONS")];
  }

  #instruction(scope: Scope): Code {
    const { stack, code } = this.#outline;
    const { spec, set } = this.#subject;
    const items = this.#detail.keepsOperands ? [...stack, PRESENT_E] : stack;
    const written = this.#written(spec, scope);
    if (written) {
      const pushes = this.#pushAll(items, scope);
      const branch = (body: Code): Code => [op("LDC T"), op("SEL", [...body, op("JOIN")], ops("JOIN"))];
      return [
        ...(this.#detail.agesStack ? [...branch(pushes), ...branch([])] : pushes),
        written,
        ...this.#fill(),
      ];
    }
    // The assembler would refuse it, so the program makes this code as a list, and calls that.
    const { opcode } = set.get("LDC");
    const made = stack.reduce((rest, item) => list([opcode, item], rest), code);
    const { environment = NIL } = scope;
    const [frame, rest] = isPair(environment) ? heldIn(environment) : [NIL, NIL];
    return [...this.#push(frame, scope), ...this.#push(cons(made, rest), scope), op("AP"), ...this.#fill()];
  }

  /** The instruction as the assembler takes it, if it can. */
  #written({ mnemonic, operands: kinds }: InstructionSpec, scope: Scope): Op | undefined {
    const operands = firstItems(this.#outline.code, kinds.length + 1).slice(1);
    const end = spineOf(this.#outline.code)[kinds.length]?.cdr;
    const fits = (kind: OperandKind | undefined, operand: Value): boolean => {
      if (kind === "code") return operand === GAP;
      if (kind === "index") return isPair(operand) && isCount(operand.car) && isCount(operand.cdr);
      return kind === "count" ? isCount(operand) : this.#isConstant(operand, scope);
    };
    const isPlain = end === GAP && operands.length === kinds.length;
    if (!isPlain || !operands.every((operand, at) => fits(kinds[at], operand))) return undefined;
    const constants = operands
      .filter((operand) => operand !== GAP)
      .map((operand) => printValue(operand).text);
    const blocks = operands.filter((operand) => operand === GAP).map(() => this.#fill());
    return op([mnemonic, ...constants].join(" "), ...blocks);
  }

  #isConstant(root: Value, { named, environment }: Scope): boolean {
    const work = [root];
    for (let value = work.pop(); value !== undefined; value = work.pop()) {
      if (isAtom(value)) continue;
      if (!isPair(value) || value === environment || named.includes(value)) return false;
      work.push(value.cdr, value.car);
    }
    return true;
  }

  #pushAll(stack: readonly Value[], scope: Scope): Code {
    return stack.toReversed().flatMap((item) => this.#push(item, scope));
  }

  #push(value: Value, scope: Scope): Code {
    const code: Op[] = [];
    runDeep(this.#build(value, scope, code));
    return code;
  }

  *#build(value: Value, scope: Scope, code: Op[]): Deep<unknown> {
    const { named, depth, environment } = scope;
    if (value === NIL) return code.push(op("NIL"));
    if (named.includes(value)) return code.push(op(`LD (${depth + named.indexOf(value)} . 0)`));
    if (value === PRESENT_E || (value === environment && !isAtom(value))) return code.push(...PUSH_E);
    if (value === NAMED_FRAMES) return code.push(...PUSH_E, ...repeated("CDR", depth));
    if (value === GAP) return code.push(op("LDF", this.#fill()), op("CAR"));
    if (isAtom(value) || this.#isConstant(value, scope))
      return code.push(op(`LDC ${printValue(value).text}`));
    if (isForced(value)) {
      const body: Op[] = [];
      yield* descend(this.#build(settled(value), scope, body));
      // AP0 may leave the bare value, so the recipe is loaded again.
      const forcing = ops("LD (0 . 0)", "AP0", "LD (0 . 0)", "RTN");
      return code.push(op("NIL"), op("LDE", [...body, op("UPD")]), op("CONS"), op("LDF", forcing), op("AP"));
    }
    const [car, cdr] = heldIn(value);
    const own = this.#detail.hasEnvironment ? cdr : environment;
    if (!isPair(value))
      return code.push(...this.#returned(own ?? NIL, scope, () => [op("LDE", this.#fill())]));
    if (car === GAP && (cdr === environment || (cdr === NIL && own !== NIL)))
      return code.push(op("LDF", this.#fill()));
    yield* descend(this.#build(cdr, scope, code));
    yield* descend(this.#build(car, scope, code));
    return code.push(op("CONS"));
  }
}

/** `fill` gives the code for each gap, and for what follows each call. It is asked in the same order each time. */
export function stage(subject: Subject, outline: Outline, detail: Detail, fill: () => Code): Code {
  return new Stager(subject, outline, detail, fill).program();
}
