/** The menu of examples, with heaps small enough that a collection comes soon and can be seen. */
import { languageOf } from "../index.js";
import type { Settings } from "./workbench/settings.js";

const TEXTS = import.meta.glob<string>("../examples/*", {
  query: "?raw",
  import: "default",
  eager: true,
});

const CHOSEN: readonly (readonly [file: string, args: string, heap: string, start?: Settings["start"]])[] = [
  ["fib.lisp", "8", "400"],
  ["primes.lisp", "20", "1500"],
  ["trees.lisp", "8 10", "2000"],
  ["rings.lisp", "20", "1000"],
  ["leak.lisp", "400", "1500"],
  ["ballast.lisp", "200 10", "2000"],
  ["compiler.lisp", "(LAMBDA (X) (ADD X '1))", "4000"],
  ["factorial.lam", "10", "300"],
  ["sort.lam", "[3, 1, 4, 1, 5, 9, 2, 6]", "600"],
  ["safe-divide.lam", "84 2", "300"],
  ["balanced.lam", "[1, 2, 3, 4, 5, 6, 7]", "3000"],
  ["interpreter.lam", "(App (Lam (Add (Var 0) (Var 0))) (Num 21))", "1500"],
  ["increment.secd", "41", "64"],
  ["length.secd", "(A B C D E)", "160"],
  ["fib.secd", "20", "16k"],
  ["fold.secd", "", "200"],
  ["factorial.kogge", "", "200"],
  ["lazy-sum.lso", "10", "2000"],
  ["hamming.lso", "", "8000"],
  ["adder.lso", "3 4", "2000", "stream"],
];

export const EXAMPLES: ReadonlyMap<string, Omit<Settings, "microcode">> = new Map(
  CHOSEN.map(([file, args, heap, start]) => {
    const text = TEXTS[`../examples/${file}`] ?? "";
    return [file, { text, language: languageOf({ file }), args, heap, start, optimize: / -O$/m.test(text) }];
  }),
);
