/** Names in scope during a walk over a tree. Looking one up takes constant time, however deep the walk is. */

export class Scope<Meaning> {
  readonly #meanings = new Map<string, Meaning[]>();

  bind(name: string, meaning: Meaning): void {
    const stack = this.#meanings.get(name);
    if (stack) stack.push(meaning);
    else this.#meanings.set(name, [meaning]);
  }

  unbind(name: string): void {
    this.#meanings.get(name)?.pop();
  }

  has(name: string): boolean {
    return this.lookUp(name) !== undefined;
  }

  lookUp(name: string): Meaning | undefined {
    return this.#meanings.get(name)?.at(-1);
  }

  names(): string[] {
    return [...this.#meanings].filter(([, stack]) => stack.length > 0).map(([name]) => name);
  }
}
