/**
 * Recursion that keeps its stack on the heap, for walking users' trees of any depth.
 * Write the walk as a generator, recurse with `yield* descend(walk(child))`, and start it with `runDeep`.
 */

export type Deep<Result> = Generator<Deep<unknown>, Result, unknown>;

export function* descend<Result>(walk: Deep<Result>): Deep<Result> {
  return (yield walk) as Result;
}

export function runDeep<Result>(walk: Deep<Result>): Result {
  const stack: Deep<unknown>[] = [walk];
  let result: unknown;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const step = top.next(result);
    if (step.done) stack.pop();
    else stack.push(step.value);
    result = step.value;
  }
  return result as Result;
}
