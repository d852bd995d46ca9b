/** What to do about a diagnostic, as data. The command line, the prompt, the lab and an editor each have their own words for it. */
import type { Replacement } from "../base/wording.js";

type Action =
  /** `cells` is a size to try, where one is known. */
  | { readonly kind: "larger-heap"; readonly cells?: number }
  | { readonly kind: "more-fuel" | "wrap" | "no-trap-handler" }
  | { readonly kind: "optimize" | "optimize-source" | "do-not-optimize" }
  | { readonly kind: "other-microprogram" | "as-microprogram" | "check-microprogram" }
  | { readonly kind: "apply" | "call" | "stream" }
  /** `whole` is what the text should have been one of. */
  | { readonly kind: "arguments-apart"; readonly whole: "program" | "expression" }
  | { readonly kind: "language"; readonly language: string; readonly ending: string }
  | { readonly kind: "start-with"; readonly directive: string }
  | Replacement;

/** `fact` is what leads to it, in words that hold everywhere. */
export type Remedy = Action & { readonly fact?: string };

export type Note = string | Remedy;

/** A message, and then any notes. */
export type Explanation = readonly [string, ...Note[]];

/** Of a kind that is left out, only the fact is told. */
export type Wording = {
  readonly [Kind in Remedy["kind"]]?: string | ((remedy: Remedy & { readonly kind: Kind }) => string);
};

/** The library's notes are in these words too. */
export const COMMAND_LINE: Wording = {
  "larger-heap": ({ cells }) => `--heap gives more${cells ? `, as in --heap ${cells}` : ""}`,
  "more-fuel": "--fuel gives more",
  wrap: "--wrap lets arithmetic wrap round",
  "no-trap-handler": "under ulimit -v, NODE_OPTIONS=--disable-wasm-trap-handler lets it run",
  optimize: "-O makes tail calls take no room",
  "optimize-source": "for LispKit source, -O makes tail calls take no room",
  "do-not-optimize": "without -O, the compiler keeps to Henderson's instructions",
  "other-microprogram": "--microcode names another microprogram",
  "as-microprogram": "name it with --microcode",
  "check-microprogram": "to test the microprogram itself, use secd microcode check and --verify-gc",
  apply: "if its value is a function, --apply makes the code call that with the arguments",
  call: "to call it, give it ARGs after the file, or add --stream if it takes its input as one list",
  stream: "each ARG is one argument; if the program takes its input as one list, add --stream",
  "arguments-apart": ({ whole }) =>
    `a file holds one ${whole}; arguments go on the command line or in --args-file`,
  language: ({ language, ending }) => `give the file the ending ${ending}, or add --lang ${language}`,
};

export function worded(note: Note, wording: Wording = COMMAND_LINE): string {
  if (typeof note === "string") return note;
  const words = wording[note.kind] as string | ((remedy: Remedy) => string) | undefined;
  return [note.fact, typeof words === "function" ? words(note) : words].filter(Boolean).join("; ");
}

/** The note ends in the directive that the text should start with. */
export function startWith(directive: string, lead: string): Remedy {
  return { kind: "start-with", directive, fact: `${lead} ${directive}` };
}
