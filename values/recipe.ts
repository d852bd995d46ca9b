/** Recipes, for machines that are not the chip. Overwriting one must change every value that holds it. */
import { type Capsule, isPair, type Pair, type Value } from "./value.js";

export class Recipe implements Capsule {
  readonly code: Value;
  readonly environment: Value;
  value?: Value;

  constructor(code: Value, environment: Value) {
    this.code = code;
    this.environment = environment;
  }

  /** The recipe becomes a copy of the value's top cell, as it does on the chip. */
  overwrite(value: Value): void {
    if (value instanceof Recipe) this.value = new Recipe(value.code, value.environment);
    else this.value = isPair(value) ? new LivePair(value.car, value.cdr) : value;
  }
}

/** What a value is now: an overwritten recipe is its result. */
export function settled(value: Value): Value {
  let now = value;
  while (now instanceof Recipe && now.value !== undefined) now = now.value;
  return now;
}

/** A pair that sees recipes in its fields being overwritten. */
export class LivePair implements Pair {
  #car: Value;
  readonly #cdr: Value;

  constructor(car: Value, cdr: Value) {
    this.#car = car;
    this.#cdr = cdr;
  }

  get car(): Value {
    return settled(this.#car);
  }

  set car(value: Value) {
    this.#car = value;
  }

  get cdr(): Value {
    return settled(this.#cdr);
  }
}
