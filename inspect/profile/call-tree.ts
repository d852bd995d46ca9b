/** Cycles by call stack. It follows the dump from outside: D changes only by one push or one pop. */

/** Past these, a call counts to its caller, so that mutual recursion cannot fill memory. */
const MAX_DEPTH = 200;
const MAX_NODES = 50_000;

interface Node {
  /** The number of its function. */
  readonly called: number;
  readonly depth: number;
  readonly children: Map<number, Node>;
  cycles: number;
}

export interface StackCycles {
  /** Function names, the outermost first. A function that calls itself appears once. */
  readonly stack: readonly string[];
  readonly cycles: number;
}

export class CallTree {
  readonly #names: readonly string[];
  readonly #root: Node = { called: -1, depth: 0, children: new Map(), cycles: 0 };
  /** For each entry of the dump: D before it was pushed, and the node that pushed it. */
  readonly #dumps: number[] = [0];
  readonly #callers: Node[] = [this.#root];
  #top = 0;
  #dump = 0;
  #nodes = 0;
  #current: Node;
  /** The clock when `current` was last charged. */
  #charged = 0;

  /** `names` are those of the functions, by number. A run starts in the first. */
  constructor(names: readonly string[]) {
    this.#names = names;
    this.#current = this.#child(this.#root, 0);
  }

  /** An instruction of the function `called` finds D at `dump`. It began at `clock`, which is modulo 2^32. */
  enter(called: number, dump: number, clock: number): void {
    if (dump !== this.#dump) {
      if (this.#top > 0 && dump === this.#dumps[this.#top]) this.#top--;
      else {
        this.#dumps[++this.#top] = this.#dump;
        this.#callers[this.#top] = this.#current;
      }
      this.#dump = dump;
    }
    const node = this.#child(this.#callers[this.#top] as Node, called);
    if (node === this.#current) return;
    this.chargeUpTo(clock);
    this.#current = node;
  }

  /** The clock goes back if the last charge fell inside a fetch. */
  chargeUpTo(clock: number): void {
    this.#current.cycles += (clock - this.#charged) | 0;
    this.#charged = clock;
  }

  stacks(): StackCycles[] {
    const found: StackCycles[] = [];
    const visit = (node: Node, stack: readonly string[]): void => {
      if (node.cycles > 0) found.push({ stack, cycles: node.cycles });
      for (const child of node.children.values()) visit(child, [...stack, this.#names[child.called] ?? ""]);
    };
    visit(this.#root, []);
    return found;
  }

  #child(parent: Node, called: number): Node {
    let node = parent.called === called ? parent : parent.children.get(called);
    if (node) return node;
    if (parent.depth >= MAX_DEPTH || (this.#nodes >= MAX_NODES && parent !== this.#root)) return parent;
    node = { called, depth: parent.depth + 1, children: new Map(), cycles: 0 };
    parent.children.set(called, node);
    this.#nodes++;
    return node;
  }
}

/** The "folded stacks" text that speedscope and the flame-graph tools read. */
export function formatFoldedStacks(stacks: readonly StackCycles[]): string {
  return stacks.map(({ stack, cycles }) => `${stack.join(";")} ${cycles}\n`).join("");
}
