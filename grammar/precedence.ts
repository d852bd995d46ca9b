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
  /** For a prefix that takes further clauses: itself with one more, or undefined if it leaves that to one around it. */
  extend?(operand: Tree, clause: unknown, isOutermost: boolean): Prefix<Tree> | undefined;
}

/** A list that grows at its end without changing, since the parser tries several continuations. */
export type Backwards<Item> = { readonly before: Backwards<Item>; readonly item: Item } | null;

export function forwards<Item>(list: Backwards<Item>): Item[] {
  const items: Item[] = [];
  for (let link = list; link; link = link.before) items.push(link.item);
  return items.reverse();
}

type Step<Tree> = { readonly prefix: Prefix<Tree> } | { readonly left: Tree; readonly infix: Infix<Tree> };

type Clause<Tree> = { readonly left: Tree; readonly bar: Token; readonly clause: unknown };

/** All of a run but its last operand, backwards. */
export type Lead<Tree> = ((Step<Tree> | Clause<Tree>) & { readonly before: Lead<Tree> }) | null;

export interface Run<Tree> {
  readonly lead: Lead<Tree>;
  readonly last: Tree;
}

export function resolveRun<Tree>({ lead, last }: Run<Tree>): Tree {
  const steps: (Step<Tree> | Clause<Tree>)[] = [];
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
  let open = 0;
  const addClause = ({ left, bar, clause }: Clause<Tree>): Step<Tree> => {
    let tree = left;
    for (let top = waiting.pop(); top; top = waiting.pop()) {
      const prefix = "prefix" in top && top.prefix.extend?.(tree, clause, --open === 0);
      if (prefix) return { prefix };
      tree = "prefix" in top ? top.prefix.wrap(tree) : top.infix.combine(top.left, tree);
    }
    return refuse(`this ${bar.text} is in no case`, bar);
  };
  for (const step of steps.reverse()) {
    const next =
      "bar" in step
        ? addClause(step)
        : "prefix" in step
          ? step
          : { infix: step.infix, left: reduce(step.left, step.infix) };
    open += Number("prefix" in next && next.prefix.extend !== undefined);
    waiting.push(next);
  }
  return reduce(last);
}
