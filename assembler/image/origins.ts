/** The source map. A `Map` would take four times the room of this array. */
import type { Origin } from "./code.js";

/** By the address of each instruction's cell. */
export class Origins {
  readonly #byAddress: (Origin | undefined)[];

  constructor(cells = 0) {
    this.#byAddress = new Array(cells);
  }

  get(address: number): Origin | undefined {
    return this.#byAddress[address];
  }

  set(address: number, origin: Origin | undefined): void {
    this.#byAddress[address] = origin;
  }

  forEach(visit: (origin: Origin, address: number) => void): void {
    this.#byAddress.forEach((origin, address) => {
      if (origin) visit(origin, address);
    });
  }
}
