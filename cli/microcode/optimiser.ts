import { setFlagsFromString } from "node:v8";

/**
 * The check of microcode, like marking, runs a great deal of code for a moment each. V8 would spend as long again on optimising that,
 * above all the circuits' clocks, so it is left only the small functions.
 */
export function restrainOptimiser(): void {
  setFlagsFromString("--no-turbo-inlining");
  setFlagsFromString("--max-optimized-bytecode-size=2000");
}
