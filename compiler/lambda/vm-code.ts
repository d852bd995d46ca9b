/** The instructions of the dumpless VM, after Paparelli's, and its compiler. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import type { Span } from "../../grammar/source.js";
import { type Chain, link } from "../../values/chain.js";
import type { DataType, Variant } from "../../values/data-types.js";
import type { BinaryName, UnaryName } from "../../values/primitives.js";
import type { Literal, Term } from "./term.js";

export type VmInstruction = { readonly span: Span } & (
  | { readonly op: "PVar"; readonly index: number }
  | { readonly op: "PValue"; readonly value: Literal }
  | { readonly op: "PClosure"; readonly body: VmCode; readonly recursive: boolean }
  | { readonly op: "Apply" | "Return" | "Bind" | "Unbind" | "Fail" }
  | { readonly op: "Construct"; readonly variant: Variant }
  | {
      readonly op: "Match";
      readonly type: DataType;
      readonly variants: readonly Variant[];
      readonly arms: readonly VmCode[];
    }
  /** Each branch runs on into the code that follows the whole. */
  | { readonly op: "If" | "Case"; readonly first: VmCode; readonly second: VmCode }
  | { readonly op: "Unary"; readonly operator: UnaryName }
  | { readonly op: "Binary"; readonly operator: BinaryName }
);

export type VmCode = Chain<VmInstruction>;

function* compile(term: Term, rest: VmCode): Deep<VmCode> {
  const { span } = term;
  const before = (part: Term, code: VmCode): Deep<VmCode> => descend(compile(part, code));
  // Return restores the environment anyway, and a call just before it is a tail call.
  const unbind = (code: VmCode): VmCode =>
    code?.first.op === "Return" ? code : link({ op: "Unbind", span }, code);
  const unbound = unbind(rest);
  switch (term.kind) {
    case "literal":
      return link({ op: "PValue", value: term.value, span }, rest);
    case "variable":
      return link({ op: "PVar", index: term.index, span }, rest);
    case "lambda": {
      const body = yield* before(term.parts[0], link({ op: "Return", span }, undefined));
      return link({ op: "PClosure", body, recursive: term.self !== undefined, span }, rest);
    }
    case "apply":
      return yield* before(term.parts[0], yield* before(term.parts[1], link({ op: "Apply", span }, rest)));
    case "unary":
      return yield* before(term.parts[0], link({ op: "Unary", operator: term.operator, span }, rest));
    case "binary":
      return yield* before(
        term.parts[0],
        yield* before(term.parts[1], link({ op: "Binary", operator: term.operator, span }, rest)),
      );
    case "let":
      return yield* before(term.parts[0], link({ op: "Bind", span }, yield* before(term.parts[1], unbound)));
    case "fail":
      return link({ op: "Fail", span }, rest);
    case "construct": {
      let code: VmCode = link({ op: "Construct", variant: term.variant, span }, rest);
      for (const part of term.parts.toReversed()) code = yield* before(part, code);
      return code;
    }
    case "match": {
      const [subject, ...bodies] = term.parts;
      const arms: VmCode[] = [];
      for (const [at, body] of bodies.entries())
        arms.push(yield* before(body, (term.names[at] ?? []).reduce(unbind, rest)));
      const { type, variants } = term;
      return yield* before(subject, link({ op: "Match", type, variants, arms, span }, undefined));
    }
    case "if":
    case "case": {
      const [op, after] = term.kind === "if" ? (["If", rest] as const) : (["Case", unbound] as const);
      const first = yield* before(term.parts[1], after);
      const second = yield* before(term.parts[2], after);
      return yield* before(term.parts[0], link({ op, first, second, span }, undefined));
    }
  }
}

/** Code that pushes the term's value, and goes on with `rest`. */
export function compileForVm(term: Term, rest?: VmCode): VmCode {
  return runDeep(compile(term, rest));
}
