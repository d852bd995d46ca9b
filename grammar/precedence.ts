/**
 * Operator precedence. A grammar reads operands and operators as one flat, left-recursive run, which keeps an
 * Earley parser linear however the operators nest. This turns the run into a tree.
 */
import { refuse } from "./diagnostic.js";
import type { Token } from "./token.js";

export interface Infix<Tree> {
  readonly precedence: number;
  readonly groups: "left" | "right" | "none";
  readonly token: Token;
  combine(left: Tree, right: Tree): Tree;
}

export interface Prefix<Tree> {
  readonly precedence: number;
  wrap(operand: Tree): Tree;
}

type Step<Tree> = { readonly prefix: Prefix<Tree> } | { readonly left: Tree; readonly infix: Infix<Tree> };

/** All of a run but its last operand, backwards. It is immutable, since the parser tries several continuations. */
export type Lead<Tree> = (Step<Tree> & { readonly before: Lead<Tree> }) | null;

export interface Run<Tree> {
  readonly lead: Lead<Tree>;
  readonly last: Tree;
}

export function resolveRun<Tree>({ lead, last }: Run<Tree>): Tree {
  const steps: Step<Tree>[] = [];
  for (let step = lead; step; step = step.before) steps.push(step);

  const waiting: Step<Tree>[] = [];
  /** Finishes each waiting operator that binds `operand` more tightly than `next` does. */
  const reduce = (operand: Tree, next?: Infix<Tree>): Tree => {
    let tree = operand;
    for (let top = waiting.at(-1); top; top = waiting.at(-1)) {
      const { precedence } = "prefix" in top ? top.prefix : top.infix;
      if (
        next &&
        (precedence < next.precedence || (precedence === next.precedence && next.groups === "right"))
      )
        break;
      if (precedence === next?.precedence && next.groups === "none")
        refuse("comparisons do not chain", next.token, "use && or parentheses");
      tree = "prefix" in top ? top.prefix.wrap(tree) : top.infix.combine(top.left, tree);
      waiting.pop();
    }
    return tree;
  };
  for (const step of steps.reverse())
    waiting.push("prefix" in step ? step : { infix: step.infix, left: reduce(step.left, step.infix) });
  return reduce(last);
}
