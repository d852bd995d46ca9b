/** Classic programs that come to a situation, run the instruction, and then show what it has done. */
import { assemble } from "../../assembler/assemble.js";
import { usesTerminal } from "../../assembler/image/image.js";
import type { FrameNote } from "../../assembler/rules/steps.js";
import { ClassicMachine } from "../../sim/abstract/classic.js";
import { Frame } from "../../sim/abstract/values.js";
import { firstItems } from "../../values/value.js";
import { type Outline, outlineOf } from "./outline.js";
import { type Code, op, ops, programText, repeated } from "./program.js";
import { type Situation, spineOf } from "./situation.js";
import { type Detail, PUSH_E, stage } from "./staging.js";
import type { Subject } from "./subjects.js";

/** What the code does, wherever control comes to. */
interface Observer {
  /** Whether it makes one value of all of S, and of E. */
  readonly gathers?: boolean;
  /** Whether it goes on through the frames of D. */
  readonly returns?: boolean;
  /** At the first place only: whether it forces the top of S, and whether it takes one value more than there are. */
  readonly forces?: boolean;
  readonly overdraws?: boolean;
}

const ALL: Observer = { gathers: true, returns: true };
const WHOLE: Detail = { hasEnvironment: true, hasFrames: true };

/** The shortest first. */
const PLANS: readonly (readonly [Detail, Observer])[] = [
  [{}, {}],
  [{}, ALL],
  [{ hasEnvironment: true }, {}],
  [{ hasFrames: true }, ALL],
  [WHOLE, ALL],
  [WHOLE, { ...ALL, forces: true }],
  [{ ...WHOLE, keepsOperands: true }, ALL],
  [WHOLE, { overdraws: true }],
  [{ agesStack: true }, {}],
  [{ ...WHOLE, agesStack: true }, ALL],
];

const RETURNS: Readonly<Record<FrameNote, string>> = {
  "call-frame": "RTN",
  "branch-frame": "JOIN",
  "recipe-frame": "UPD",
};

const MOST_GAPS_FILLED = 8;
const MOST_STEPS = 100_000;
const MARK = "AT";

/** Runs the program as far as a gap that is still to be filled. */
function runToGap(subject: Subject, code: Code): [gap: number, machine: ClassicMachine] | undefined {
  const image = assemble(programText(subject, code), { microcode: subject.microprogram });
  const machine = new ClassicMachine(image);
  for (; machine.running && machine.instructions < MOST_STEPS; machine.step()) {
    const [, operand] = firstItems(machine.c, 2);
    const isAtGap =
      machine.next?.mnemonic === "LDC" && typeof operand === "string" && operand.startsWith(MARK);
    if (isAtGap) return [Number(operand.slice(MARK.length)), machine];
    if (machine.next && !machine.knows(machine.next)) break;
  }
  return undefined;
}

/** A gap that control should never come to says which it is. The others are filled as the abstract machine comes to them. */
function programFor(subject: Subject, outline: Outline, detail: Detail, observer: Observer): Code {
  const end = usesTerminal(subject) ? ops("PRINT", "NIL", "STOP") : ops("STOP");
  const filled = new Map<number, Code>();
  for (;;) {
    let gaps = 0;
    const fill = (): Code => filled.get(++gaps) ?? [op(`LDC ${MARK}${gaps}`), ...end];
    const code = stage(subject, outline, detail, fill);
    const reached = filled.size < MOST_GAPS_FILLED ? runToGap(subject, code) : undefined;
    if (!reached || filled.has(reached[0])) return code;

    const [gap, { s, d }] = reached;
    const depth = spineOf(s).length;
    const forcing = observer.forces && filled.size === 0 && depth > 0 ? ops("AP0") : [];
    const gathering = [...repeated("CONS", depth - 1), ...PUSH_E, ...repeated("CONS", Math.min(1, depth))];
    const showing = observer.gathers ? gathering : depth === 0 ? ops(`LDC ${gap}`) : [];
    const leaving = observer.returns && d instanceof Frame ? ops(RETURNS[d.note]) : end;
    filled.set(gap, [
      ...forcing,
      ...(observer.overdraws ? [op("NIL"), ...repeated("CONS", depth + 1)] : showing),
      ...leaving,
    ]);
  }
}

export function* classicPrograms(subject: Subject, situation: Situation): Generator<Code> {
  const outline = outlineOf(subject, situation, false);
  for (const [detail, observer] of PLANS) yield programFor(subject, outline, detail, observer);
  const asGiven = outlineOf(subject, situation, true);
  for (const detail of [{}, WHOLE]) yield programFor(subject, asGiven, detail, ALL);
}
