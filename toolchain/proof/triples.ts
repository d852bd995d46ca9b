const FIRST_SLOTS = 2 ** 16;
/** Three keys, and a value plus 1, so that 0 is an empty slot. */
const SLOT = 4;

/** A map from three whole numbers to one. A `Map` would need a string for each key, and making those took a third of a proof. */
export class TripleMap {
  #slots = new Int32Array(SLOT * FIRST_SLOTS);
  #size = 0;

  get(first: number, second: number, third: number): number | undefined {
    const stored = this.#slots[this.#find(first, second, third) + 3] as number;
    return stored === 0 ? undefined : stored - 1;
  }

  /** Of a key that is not there yet. Gives the value back. */
  add(first: number, second: number, third: number, value: number): number {
    if (2 * SLOT * ++this.#size > this.#slots.length) this.#grow();
    this.#put(first, second, third, value + 1);
    return value;
  }

  #put(first: number, second: number, third: number, stored: number): void {
    const at = this.#find(first, second, third);
    const slots = this.#slots;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = third;
    slots[at + 3] = stored;
  }

  /** The key's slot, or the empty one where it would go. */
  #find(first: number, second: number, third: number): number {
    const slots = this.#slots;
    const mask = slots.length - SLOT;
    const mixed = Math.imul(first, 0x9e3779b1) ^ Math.imul(second, 0x85ebca6b) ^ Math.imul(third, 0xc2b2ae35);
    let at = (mixed ^ (mixed >>> 15)) & mask;
    while (
      slots[at + 3] !== 0 &&
      (slots[at] !== first || slots[at + 1] !== second || slots[at + 2] !== third)
    )
      at = (at + SLOT) & mask;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT)
      if (old[at + 3] !== 0)
        this.#put(old[at] as number, old[at + 1] as number, old[at + 2] as number, old[at + 3] as number);
  }
}
