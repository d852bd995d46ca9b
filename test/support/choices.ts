import fc from "fast-check";
import { choicesFrom } from "../../toolchain/check/choices.js";

/** Runs a generator of programs on a tape of random choices. When the tape ends, every choice is the first. */
export function fromChoices(generate, length = 160) {
  return fc.array(fc.nat(1000), { minLength: length / 4, maxLength: length, size: "max" }).map((tape) => {
    let at = 0;
    return generate(choicesFrom(() => tape[at++] ?? 0));
  });
}
