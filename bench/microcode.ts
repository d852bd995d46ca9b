/** How long a microprogram takes to test and to prove. */
import { CATALOGUES } from "../microcode/catalogue.js";
import { secd, show, succeeded } from "./measure.js";

export function benchMicrocode(): void {
  const names = [...CATALOGUES.values()].flatMap(({ microprograms }) => microprograms);
  const table = succeeded(secd(["microcode", "export"], "")).stdout;
  const seconds = (name: string, input: string): string[] =>
    ["check", "prove"].map((verb) => succeeded(secd(["microcode", verb, name], input)).seconds.toFixed(1));
  show("Seconds of secd microcode", [
    ["microprogram", "check", "prove"],
    ...names.map((name) => [name, ...seconds(name, "")]),
    ["the default, as a ROM table", ...seconds("-", table)],
  ]);
}
