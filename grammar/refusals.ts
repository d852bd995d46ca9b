/** For a reader that has another way to try when one is refused. */
import { SecdError } from "./diagnostic.js";

export function orRefusal<Result>(work: () => Result): Result | SecdError {
  try {
    return work();
  } catch (error) {
    if (error instanceof SecdError) return error;
    throw error;
  }
}

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  const result = orRefusal(work);
  return result instanceof SecdError ? undefined : result;
}

/** The first result that is no refusal, or else the first refusal. */
export function firstThatWorks<Way, Result>(ways: readonly Way[], work: (way: Way) => Result): Result {
  let refusal: SecdError | undefined;
  for (const way of ways) {
    const result = orRefusal(() => work(way));
    if (!(result instanceof SecdError)) return result;
    refusal ??= result;
  }
  throw refusal;
}
