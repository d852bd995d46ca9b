/** Cycles by call stack. It follows the dump from outside: D changes only by one push or one pop. */

/** Past these, a call counts to its caller, so that mutual recursion cannot fill memory. */
const MAX_DEPTH = 200;
const MAX_NODES = 50_000;

interface Node {
  readonly name: string;
  readonly depth: number;
  readonly children: Map<string, Node>;
  cycles: number;
}

export interface StackCycles {
  /** Function names, the outermost first. A function that calls itself appears once. */
  readonly stack: readonly string[];
  readonly cycles: number;
}

export class CallTree {
  readonly #root: Node = { name: "", depth: 0, children: new Map(), cycles: 0 };
  /** For each entry of the dump: D before it was pushed, and the node that pushed it. */
  readonly #dumps: number[] = [0];
  readonly #callers: Node[] = [this.#root];
  #top = 0;
  #dump = 0;
  #nodes = 0;
  #current: Node = this.#root;

  /** The node of an instruction in the function `name` that finds D at `dump`. */
  enter(name: string, dump: number): { cycles: number } {
    if (dump !== this.#dump) {
      if (this.#top > 0 && dump === this.#dumps[this.#top]) this.#top--;
      else {
        this.#dumps[++this.#top] = this.#dump;
        this.#callers[this.#top] = this.#current;
      }
      this.#dump = dump;
    } else if (name === this.#current.name) return this.#current;
    this.#current = this.#child(this.#callers[this.#top] ?? this.#root, name);
    return this.#current;
  }

  stacks(): StackCycles[] {
    const found: StackCycles[] = [];
    const visit = (node: Node, stack: readonly string[]): void => {
      if (node.cycles > 0) found.push({ stack, cycles: node.cycles });
      for (const child of node.children.values()) visit(child, [...stack, child.name]);
    };
    visit(this.#root, []);
    return found;
  }

  #child(parent: Node, name: string): Node {
    let node = parent.name === name ? parent : parent.children.get(name);
    if (node) return node;
    if (parent.depth >= MAX_DEPTH || (this.#nodes >= MAX_NODES && parent !== this.#root)) return parent;
    node = { name, depth: parent.depth + 1, children: new Map(), cycles: 0 };
    parent.children.set(name, node);
    this.#nodes++;
    return node;
  }
}

/** The "folded stacks" text that speedscope and the flame-graph tools read. */
export function formatFoldedStacks(stacks: readonly StackCycles[]): string {
  return stacks.map(({ stack, cycles }) => `${stack.join(";")} ${cycles}\n`).join("");
}
