/**
 * From a rule's text to its steps. What a failure is called follows from where it happens, unless an `else` names it.
 * The registers are matched in the order D, C, E, S, which decides between two faults that both apply.
 */

import { counted, listed } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { isApplied, parseRule, refuseHelper } from "../../grammar/rule.js";
import {
  type Application,
  type Clause,
  HELPERS,
  type ListTerm,
  type RuleSyntax,
  type Term,
  type WordTerm,
} from "../../grammar/rule-tree.js";
import { type Span, textOf } from "../../grammar/source.js";
import type { Token } from "../../grammar/token.js";
import { RESERVED_SYMBOLS } from "../../rtl/word.js";
import type { Calculation } from "../../values/arithmetic.js";
import { type Atom, checkedNumber, NIL } from "../../values/value.js";
import type { InstructionSpec } from "../instructions/classic.js";
import {
  type Change,
  FIRST_STEP,
  type FrameNote,
  ILL_TYPED,
  INPUTS,
  NO_RULE,
  type Operator,
  type Rule,
  type Step,
} from "./steps.js";

/** What a slot is part of. `code` is what follows the opcode, and `saved` the code in a frame of the dump. */
type Sort = "stack" | "environment" | "code" | "dump" | "saved" | "operand" | "value";

/** What it is called when a pair is wanted there. */
const NOT_A_PAIR: Readonly<Partial<Record<Sort, string>>> = {
  stack: "too-few-values",
  environment: "no-such-frame",
  code: "missing-operand",
  operand: "bad-index",
};

const FRAMES: Readonly<Record<FrameNote, { readonly fault: string; readonly sorts: readonly Sort[] }>> = {
  "call-frame": { fault: "no-call", sorts: ["stack", "environment", "saved"] },
  "recipe-frame": { fault: "no-recipe", sorts: ["stack", "environment", "saved"] },
  "branch-frame": { fault: "no-branch", sorts: ["saved"] },
};

const CALCULATIONS: Readonly<Record<string, Calculation>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  rem: "rem",
};

/** Each is `leq`, perhaps of the operands swapped, and perhaps negated. */
const ORDERS: Readonly<Record<string, { readonly swaps?: true; readonly negates?: true }>> = {
  "<=": {},
  ">": { negates: true },
  ">=": { swaps: true },
  "<": { swaps: true, negates: true },
};

/** As variables, these would match anything, in silence. */
const MISTAKEN: Readonly<Record<string, string>> = { nil: NIL, true: "T", false: "F" };

type Demand = Pick<Step, "fault" | "chooses">;
type Instruction = Pick<InstructionSpec, "mnemonic" | "operands" | "isTyped">;

function frameOf({ form, items, tail, span }: ListTerm): FrameNote {
  if (tail && items.length === 3 && !form) return "call-frame";
  if (tail && items.length === 3 && form?.value === "forcing") return "recipe-frame";
  if (tail && items.length === 1 && !form) return "branch-frame";
  return refuse(
    "this is no frame of the dump",
    span,
    "a call leaves (s e c . d), a branch (c . d), and a recipe forcing(s e c . d)",
  );
}

function constantOf({ token, span }: WordTerm): Atom {
  if (token.type === "number") return checkedNumber({ value: Number(token.value), span });
  if (RESERVED_SYMBOLS.includes(token.value)) return token.value;
  return refuse(
    `a rule cannot name the symbol ${token.text}`,
    span,
    `the chip knows only ${listed(RESERVED_SYMBOLS, "and")}, and a variable starts with a small letter`,
  );
}

class RuleCompiler {
  readonly #instruction: Instruction;
  readonly #isLast: boolean;
  readonly #steps: Step[] = [];
  readonly #changes: Change[] = [];
  /** By slot. */
  readonly #sorts: Sort[] = ["stack", "environment", "code", "dump", "value"];
  readonly #names = new Map<string, number>();
  #operandsMatched = 0;
  #takesCounted = false;
  /** `nth` needs one value more than its count. */
  #looksBeyondCount = false;

  constructor(instruction: Instruction, isLast: boolean) {
    this.#instruction = instruction;
    this.#isLast = isLast;
  }

  compile(syntax: RuleSyntax): Rule {
    const [s, e, c, d] = syntax.before;
    this.#match(d, INPUTS.d);
    this.#match(c, INPUTS.c);
    this.#match(e, INPUTS.e);
    this.#match(s, INPUTS.s);
    for (const clause of syntax.clauses) this.#clause(clause);
    const after = this.#outcome(syntax.after);
    return {
      syntax,
      steps: this.#steps,
      changes: this.#changes,
      after,
      needs: (s.kind === "list" ? s.items.length : 0) + Number(this.#looksBeyondCount),
      takesCounted: this.#takesCounted,
      jumps: "c" in after && this.#sorts[after.c] !== "code" && this.#sorts[after.c] !== "saved",
    };
  }

  #outcome(after: RuleSyntax["after"]): Rule["after"] {
    if ("fault" in after) return { fault: after.fault.value };
    if ("result" in after) return { result: this.#value(after.result) };
    const [s, e, c, d] = after.state;
    const registers = { s: this.#value(s), e: this.#value(e), c: this.#value(c), d: this.#dump(d) };
    const { mnemonic, operands } = this.#instruction;
    const isRestOfCode = this.#sorts[registers.c] === "code" && this.#madeBy(registers.c) !== "drop";
    if (isRestOfCode && this.#operandsMatched < operands.length)
      refuse(
        `${mnemonic} has ${counted(operands.length, "operand")}, but this rule leaves one in C to be run`,
        c.span,
        "take each from C, as in  s e (x . c) d",
      );
    return registers;
  }

  /** Undefined for a register as the instruction found it. */
  #madeBy(slot: number): Operator | undefined {
    return this.#steps[slot - FIRST_STEP]?.operator;
  }

  #emit(operator: Operator, [left = 0, right = left]: readonly number[], more: Partial<Step> = {}): number {
    const { constant, note, fault, chooses } = more;
    // Steps of one shape keep the abstract machine's loop quick.
    this.#steps.push({ operator, left, right, constant, note, fault, chooses });
    return this.#sorts.push("value") - 1;
  }

  #sorted(sort: Sort | undefined, slot: number): number {
    this.#sorts[slot] = sort ?? "value";
    return slot;
  }

  /** Fails with the fault that the rule names. Failing that, it fails with `usual`, which typed code never does. */
  #faulting(usual: string, named?: Token | null): Demand {
    return { fault: named?.value ?? (this.#instruction.isTyped ? ILL_TYPED : usual) };
  }

  /** The same for a pattern or a condition, which leaves the matter to the next rule if there is one. */
  #choosing(usual: string, named?: Token | null): Demand {
    return { ...this.#faulting(usual, named), chooses: !named && !this.#isLast };
  }

  #match(pattern: Term, slot: number, named?: Token | null): void {
    if (pattern.kind === "application")
      refuse("a pattern cannot compute", pattern.span, "name the value here, and test it after if");
    if (pattern.kind === "list" && pattern.items.length > 0) return this.#matchList(pattern, slot, named);
    if (pattern.kind === "word" && pattern.token.type === "name") return this.#bind(pattern.token, slot);
    if (pattern.kind === "word" && pattern.token.value === "_") return;
    if (textOf(pattern.span) === this.#instruction.mnemonic)
      refuse("a rule leaves out the opcode", pattern.span, "C is the code that follows it");
    const same = this.#emit("same", [slot, this.#value(pattern)]);
    this.#emit("true", [same], this.#choosing(NO_RULE, named));
  }

  #bind(name: Token, slot: number): void {
    if (Object.hasOwn(MISTAKEN, name.value))
      refuse(`${name.text} would be a variable here`, name, `the symbol is written ${MISTAKEN[name.value]}`);
    if (this.#names.has(name.value))
      refuse(
        `${name.text} is bound twice`,
        name,
        `give one another name; then if ${name.text} = ${name.text}' asks whether they are the same atom`,
      );
    this.#names.set(name.value, slot);
  }

  #matchList(list: ListTerm, slot: number, outer?: Token | null): void {
    const sort = this.#sorts[slot] ?? "value";
    const named = list.fault ?? outer;
    const note = sort === "dump" ? frameOf(list) : undefined;
    let rest = slot;
    for (const [at, item] of list.items.entries()) {
      if (!note) rest = this.#cell(rest, at === 0 ? list.form : undefined, sort, named);
      else if (at === 0)
        rest = this.#emit("frame", [rest], { note, ...this.#choosing(FRAMES[note].fault, named) });
      const itemSort = note ? FRAMES[note].sorts[at] : sort === "code" ? "operand" : "value";
      const first = this.#sorted(itemSort, this.#emit("car", [rest]));
      this.#match(item, sort === "code" ? this.#operand(first) : first, outer);
      rest = this.#sorted(sort === "operand" ? "value" : sort, this.#emit("cdr", [rest]));
    }
    this.#match(list.tail ?? { ...list, items: [], form: undefined }, rest, named);
  }

  /** The step that makes sure that a slot can be taken apart. */
  #cell(slot: number, form: Token | undefined, sort: Sort, named?: Token | null): number {
    switch (form?.value) {
      case "closure":
        return this.#emit("closure", [slot], this.#choosing("not-a-closure", named));
      case "capsule":
        return this.#emit("capsule", [slot], this.#choosing("not-a-recipe", named));
      case "scope":
        return this.#emit("scope", [slot], this.#choosing("no-such-frame", named));
      case "forcing":
        return refuse("forcing(…) is a frame, so it stands only on the dump", form);
      default:
        return this.#emit("pair", [slot], this.#choosing(NOT_A_PAIR[sort] ?? "not-a-pair", named));
    }
  }

  /** A count is checked as soon as it is read. */
  #operand(slot: number): number {
    const isCount = this.#instruction.operands[this.#operandsMatched++] === "count";
    return isCount ? this.#emit("natural", [slot], this.#faulting("bad-count")) : slot;
  }

  #clause(clause: Clause): void {
    if ("holds" in clause) {
      this.#emit("true", [this.#value(clause.holds)], this.#choosing(NO_RULE, clause.fault));
    } else if ("pattern" in clause) {
      this.#match(clause.pattern, this.#slotOf(clause.value), clause.fault);
    } else {
      const { target: written, value, fault } = clause;
      const [pair] = written.kind === "application" && written.name.value === "car" ? written.operands : [];
      if (!pair && !(written.kind === "word" && written.token.type === "name"))
        refuse("this cannot be changed", written.span, "car(p) := x changes a pair, and r := x a recipe");
      const target = pair
        ? this.#emit("pair", [this.#value(pair)], this.#faulting("not-a-pair", fault))
        : this.#value(written);
      this.#changes.push({ kind: pair ? "car" : "recipe", target, value: this.#value(value) });
    }
  }

  #value(term: Term): number {
    const slot = this.#slotOf(term);
    if (this.#sorts[slot] === "dump")
      refuse(`${textOf(term.span)} is the dump, which is not a value`, term.span, "it can stand only for D");
    return slot;
  }

  #dump(term: Term): number {
    if (term.kind === "list" && term.items.length > 0) {
      const note = frameOf(term);
      const items = term.items.map((item) => this.#value(item));
      return this.#emit("note", [this.#list(items, this.#dump(term.tail as Term))], { note });
    }
    const slot = this.#slotOf(term);
    const isNil = term.kind === "list" || textOf(term.span) === NIL;
    if (isNil || this.#sorts[slot] === "dump") return slot;
    return refuse(`${textOf(term.span)} is not a dump`, term.span, "the registers are in the order s e c d");
  }

  #list(items: readonly number[], tail: number): number {
    return items.reduceRight((rest, item) => this.#emit("cons", [item, rest]), tail);
  }

  #slotOf(term: Term): number {
    if (term.kind === "application") return this.#apply(term);
    if (term.kind === "list") return this.#build(term);
    const { token } = term;
    if (token.value === "_") refuse("_ stands only in a pattern", token, "here it needs a value");
    if (token.type !== "name") return this.#emit("constant", [], { constant: constantOf(term) });
    const slot = this.#names.get(token.value) ?? (token.value === "here" ? INPUTS.here : undefined);
    if (slot !== undefined) return slot;
    if (isApplied(token)) refuseHelper(token);
    const known = [...this.#names.keys()].sort();
    const bound = known.length > 0 ? `the rule binds ${listed(known, "and")}` : "the rule binds no names";
    const symbol = Object.hasOwn(MISTAKEN, token.value) && `the symbol is written ${MISTAKEN[token.value]}`;
    return refuse(`${token.text} is not bound`, token, symbol || bound);
  }

  #build({ form, items, tail, fault, span }: ListTerm): number {
    if (fault) refuse("making a list cannot fail, so it has no else", fault);
    if (form?.value === "forcing") refuse("forcing(…) is a frame, so it stands only on the dump", form);
    const slots = items.map((item) => this.#value(item));
    const end = tail ? this.#value(tail) : this.#emit("constant", [], { constant: NIL });
    if (form?.value !== "capsule") return this.#list(slots, end);
    const [code, ...others] = slots;
    if (code === undefined) refuse("a capsule holds code and an environment", span);
    return this.#emit("enclose", [code, this.#list(others, end)]);
  }

  #apply({ name, operands: terms, span }: Application): number {
    const wanted = HELPERS[name.value as keyof typeof HELPERS] ?? 2;
    if (terms.length !== wanted) refuse(`${name.text} takes ${counted(wanted, "operand")}`, span);
    const operands = terms.map((term) => this.#value(term));
    const [left = 0, right = left] = operands;
    switch (name.value) {
      case "atom":
        return this.#emit("isAtom", operands);
      case "number":
        return this.#emit("isNumber", operands);
      case "car":
      case "cdr":
        return this.#emit(name.value, [this.#cell(left, undefined, "value")]);
      case "equal":
        return this.#emit("equal", operands, { fault: ILL_TYPED });
      case "=":
        return this.#emit("same", operands);
      case "/=":
        return this.#emit("not", [this.#emit("same", operands)]);
      case "nth":
      case "take":
      case "drop":
      case "outward":
        return this.#walk(name.value, left, right);
      default:
        return this.#arithmetic(name.value, operands);
    }
  }

  #walk(helper: "nth" | "take" | "drop" | "outward", count: number, list: number): number {
    const sort = this.#sorts[list] ?? "value";
    const isCounted = this.#madeBy(count) === "natural";
    const steps = isCounted ? count : this.#emit("natural", [count], this.#faulting("bad-index"));
    const tooShort = this.#faulting((sort !== "operand" && NOT_A_PAIR[sort]) || "no-such-item");
    this.#takesCounted ||= sort === "stack" && isCounted;
    this.#looksBeyondCount ||= sort === "stack" && isCounted && helper === "nth";
    const reached = this.#emit(helper === "nth" ? "drop" : helper, [steps, list], tooShort);
    if (helper === "nth") return this.#emit("car", [this.#emit("pair", [reached], tooShort)]);
    return helper === "take" ? reached : this.#sorted(sort, reached);
  }

  #arithmetic(sign: string, operands: readonly number[]): number {
    const [left = 0, right = 0] = operands.map((slot) =>
      this.#emit("number", [slot], this.#faulting("not-a-number")),
    );
    const calculation = CALCULATIONS[sign];
    if (calculation) {
      const divides = calculation === "div" || calculation === "rem";
      const second = divides ? this.#emit("nonzero", [right, left], { fault: "division-by-zero" }) : right;
      return this.#emit(calculation, [left, second], { fault: "overflow" });
    }
    const { swaps, negates } = ORDERS[sign] ?? {};
    const isAtMost = this.#emit("leq", swaps ? [right, left] : [left, right]);
    return negates ? this.#emit("not", [isAtMost]) : isAtMost;
  }
}

const compiled = new WeakMap<InstructionSpec, readonly Rule[]>();

function spanOf(rule: string | Span, { mnemonic }: InstructionSpec): Span {
  if (typeof rule !== "string") return rule;
  return { source: { name: `the rule of ${mnemonic}`, text: rule }, start: 0, end: rule.length };
}

/** How many values it takes from the stack, but for any that a count adds. Undefined for a user's instruction with no rule. */
export function valuesNeeded(spec: InstructionSpec): number | undefined {
  // Of the built-in instructions only the terminal's have no rules, and they say.
  return rulesOf(spec).at(-1)?.needs ?? spec.needs;
}

/** In the order in which they are tried. A run needs none until it faults, so each is read only when it is first asked for. */
export function rulesOf(spec: InstructionSpec): readonly Rule[] {
  let rules = compiled.get(spec);
  if (!rules) {
    rules = spec.rules.map((rule, at) =>
      new RuleCompiler(spec, at === spec.rules.length - 1).compile(parseRule(spanOf(rule, spec))),
    );
    for (const [at, { steps }] of rules.entries()) {
      const next = spec.rules[at + 1];
      if (next && !steps.some((step) => step.chooses))
        refuse("this rule is never reached, since the one above it always fits", spanOf(next, spec));
    }
    compiled.set(spec, rules);
  }
  return rules;
}
