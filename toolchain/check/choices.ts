/** What a generator of programs or states draws on. The first option is the simplest. */
export interface Choices {
  below(limit: number): number;
  pick<Option>(options: readonly Option[]): Option;
}

export function choicesFrom(next: () => number): Choices {
  const below = (limit: number): number => next() % limit;
  return { below, pick: <Option>(options: readonly Option[]) => options[below(options.length)] as Option };
}

/** Park and Miller's generator. */
const MULTIPLIER = 48_271;
const MODULUS: number = 2 ** 31 - 1;

export function seeded(seed: number): Choices {
  let state = seed + 1;
  return choicesFrom(() => {
    state = (state * MULTIPLIER) % MODULUS;
    return state;
  });
}
