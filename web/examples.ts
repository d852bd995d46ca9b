/** The menu of examples, with heaps small enough that a collection comes soon and can be seen. */
import { languageOf } from "../index.js";
import { CATALOGUES } from "../microcode/catalogue.js";
import type { Settings } from "./workbench/settings.js";

const TEXTS = import.meta.glob<string>("../examples/*", {
  query: "?raw",
  import: "default",
  eager: true,
});

export interface Example {
  readonly file: string;
  readonly title: string;
  readonly settings: Omit<Settings, "microcode">;
}

type Entry = readonly [
  file: string,
  title: string,
  args: string,
  heap: string,
  more?: Pick<Settings, "start"> & { readonly around?: (text: string) => string },
];

/** An Oxford program whose value is an endless list becomes one that takes how many items to give. */
function firstItemsOf(endless: string): string {
  return `(letrec (lambda (n) (first n endless))
  (first lambda (n s)
    (if (eq n (quote 0)) (quote NIL)
      (cons (head s) (first (sub n (quote 1)) (tail s)))))
  (endless .
${endless.trimEnd().replace(/^/gm, "    ")}))
`;
}

// biome-ignore format: a table
const CHOSEN: Readonly<Record<string, readonly Entry[]>> = {
  "First programs": [
    ["fib.lisp", "Fibonacci numbers", "8", "400"],
    ["primes.lisp", "Primes from a stream", "20", "1500"],
    ["compiler.lisp", "A compiler in its own language", "(LAMBDA (X) (ADD X '1))", "4000"],
  ],
  "Work for the collector": [
    ["trees.lisp", "Trees that die young", "8 10", "2000"],
    ["rings.lisp", "Garbage in rings", "20", "1000"],
    ["leak.lisp", "A space leak", "400", "1500"],
    ["ballast.lisp", "Old data that stays", "200 10", "2000"],
  ],
  "With types": [
    ["factorial.lam", "Factorial", "10", "300"],
    ["sort.lam", "Insertion sort", "[3, 1, 4, 1, 5, 9, 2, 6]", "600"],
    ["safe-divide.lam", "Division that may fail", "84 2", "300"],
    ["balanced.lam", "A red-black tree", "[1, 2, 3, 4, 5, 6, 7]", "3000"],
    ["interpreter.lam", "An interpreter", "(App (Lam (Add (Var 0) (Var 0))) (Num 21))", "1500"],
  ],
  "In assembly": [
    ["increment.secd", "Add one", "41", "64"],
    ["length.secd", "The length of a list", "(A B C D E)", "160"],
    ["fib.secd", "Fibonacci by hand", "20", "16k"],
    ["fold.secd", "A fold, in typed code", "", "200"],
    ["factorial.kogge", "Factorial, in Kogge's dialect", "", "200"],
  ],
  "Lazy, with a console": [
    ["lazy-sum.lso", "A lazy sum", "10", "2000"],
    ["hamming.lso", "Hamming's numbers, cut to a count", "30", "8000", { around: firstItemsOf }],
    ["adder.lso", "An adder that talks", "3 4", "2000", { start: "stream" }],
  ],
};

export const GROUPS: readonly (readonly [label: string, files: readonly string[]])[] = Object.entries(
  CHOSEN,
).map(([label, entries]) => [label, entries.map(([file]) => file)]);

export const EXAMPLES: ReadonlyMap<string, Example> = new Map(
  Object.values(CHOSEN)
    .flat()
    .map(([file, title, args, heap, { start, around } = {}]) => {
      const written = TEXTS[`../examples/${file}`] ?? "";
      const text = around?.(written) ?? written;
      const settings = {
        text,
        language: languageOf({ file }),
        args,
        heap,
        start,
        // The command in an example's opening comment says whether it needs that.
        optimize: / -O$/m.test(text),
      };
      return [file, { file, title, settings }];
    }),
);

/** What the page shows if it is given nothing: the first example, on the first microprogram. */
export const USUAL_SETTINGS = {
  ...[...EXAMPLES.values()][0]?.settings,
  microcode: [...CATALOGUES.values()][0]?.microprograms[0],
} as Settings;

/** The example whose text this is, if it is one. */
export function exampleIn({ text, language }: Settings): Example | undefined {
  return [...EXAMPLES.values()].find(
    ({ settings }) => settings.text === text && settings.language === language,
  );
}

export function programName(settings: Settings): string {
  return settings.name || exampleIn(settings)?.file || "your program";
}
