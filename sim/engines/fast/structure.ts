/**
 * Finds the loops and joins of a region, so that it can be written with nested blocks and no goto.
 * The method is Ramsey's, from "Beyond Relooper" (2022): a join follows a block inside its immediate dominator.
 */
import type { FlowNode } from "./flow.js";

export class Structure {
  readonly root: FlowNode;
  /** Reverse postorder: every edge but a loop's goes forward in it. */
  readonly order: readonly FlowNode[];
  readonly #rank: ReadonlyMap<FlowNode, number>;
  readonly #dominator = new Map<FlowNode, FlowNode>();
  readonly #loopHeads = new Set<FlowNode>();
  readonly #joins = new Set<FlowNode>();
  readonly #joinsUnder = new Map<FlowNode, FlowNode[]>();

  constructor(root: FlowNode) {
    this.root = root;
    this.order = postorder(root).reverse();
    this.#rank = new Map(this.order.map((node, rank) => [node, rank]));

    const waysIn = new Map<FlowNode, number>();
    for (const node of this.order) {
      for (const to of this.#ahead(node)) {
        const other = this.#dominator.get(to);
        waysIn.set(to, (waysIn.get(to) ?? 0) + 1);
        this.#dominator.set(to, other ? this.#commonDominator(other, node) : node);
      }
    }
    for (const node of this.order) {
      for (const to of successors(node)) if (this.#commonDominator(node, to) === to) this.#loopHeads.add(to);
    }
    this.#findJoins(waysIn);
  }

  isLoopHead(node: FlowNode): boolean {
    return this.#loopHeads.has(node);
  }

  isJoin(node: FlowNode): boolean {
    return this.#joins.has(node);
  }

  /** The joins that `node` immediately dominates, the latest first. */
  joinsUnder(node: FlowNode): readonly FlowNode[] {
    return this.#joinsUnder.get(node) ?? [];
  }

  /** A backward edge into the middle of a loop cannot be written with blocks, so it has to leave the region. */
  directionOf(from: FlowNode, to: FlowNode): "forward" | "repeat" | "leave" {
    if (this.#rankOf(to) > this.#rankOf(from)) return "forward";
    return this.#commonDominator(from, to) === to ? "repeat" : "leave";
  }

  /** No more nodes than this can pass without meeting a loop head again or leaving. */
  longestPath(): number {
    const lengths = new Map<FlowNode, number>();
    let length = 0;
    for (const node of this.order.toReversed()) {
      length = 1 + Math.max(0, ...this.#ahead(node).map((to) => lengths.get(to) ?? 0));
      lengths.set(node, length);
    }
    return length;
  }

  /**
   * A straight run to the end of a loop is copied to each way in, which keeps an instruction one trace.
   * The copies may double the region, and no more.
   */
  #findJoins(waysIn: ReadonlyMap<FlowNode, number>): void {
    const runLengths = new Map<FlowNode, number>();
    let room = this.order.length;
    for (const node of this.order.toReversed()) {
      const [next] = this.#ahead(node);
      const length = 1 + (next ? (runLengths.get(next) ?? Number.POSITIVE_INFINITY) : 0);
      const copies = (waysIn.get(node) ?? 1) - 1;
      const isStraight = successors(node).length <= 1 && Number.isFinite(length) && !this.isLoopHead(node);
      if (isStraight && copies * length <= room) {
        room -= copies * length;
        runLengths.set(node, length);
      } else if (copies > 0) this.#addJoin(node);
    }
  }

  #addJoin(node: FlowNode): void {
    const dominator = this.#dominator.get(node) ?? node;
    this.#joins.add(node);
    this.#joinsUnder.set(dominator, [...this.joinsUnder(dominator), node]);
  }

  #ahead(node: FlowNode): FlowNode[] {
    return successors(node).filter((to) => this.#rankOf(to) > this.#rankOf(node));
  }

  #rankOf(node: FlowNode): number {
    return this.#rank.get(node) ?? 0;
  }

  #commonDominator(first: FlowNode, second: FlowNode): FlowNode {
    let [left, right] = [first, second];
    while (left !== right) {
      if (this.#rankOf(left) > this.#rankOf(right)) left = this.#dominator.get(left) ?? right;
      else right = this.#dominator.get(right) ?? left;
    }
    return left;
  }
}

function successors(node: FlowNode): FlowNode[] {
  return node.edges.map((edge) => edge.to).filter((to) => to !== undefined);
}

function postorder(root: FlowNode): FlowNode[] {
  const order: FlowNode[] = [];
  const seen = new Set([root]);
  const path = [root];
  for (let node = path.at(-1); node; node = path.at(-1)) {
    const next = successors(node).find((to) => !seen.has(to));
    if (next) seen.add(next);
    if (next) path.push(next);
    else order.push(path.pop() ?? node);
  }
  return order;
}
