/**
 * What a language is. Everything else knows one only through this. The least is a name, an ending, a look and a compiler:
 *
 *   { name: "sum", title: "a sum", endings: [".sum"], mode, traits, compile: (source) => out.finish() }
 */
import type { AssembleOptions } from "../../assembler/assemble.js";
import type { Image, LanguageName, SourceTraits } from "../../assembler/image/image.js";
import type { Compiled } from "../../compiler/assembly-text.js";
import type { LispOptions } from "../../compiler/lisp/program.js";
import type { Start } from "../../compiler/oxford/loader.js";
import type { Warn } from "../../grammar/diagnostic.js";
import type { Source } from "../../grammar/source.js";
import type { Evaluation, Meter } from "../../values/evaluation.js";
import type { Printed } from "../../values/print.js";
import type { Reader } from "../editor/facts.js";
import type { PromptLanguage } from "../prompt/language.js";
import type { TextKind } from "./text-kind.js";

export interface BuildOptions extends LispOptions, Pick<AssembleOptions, "microcode"> {
  /** The name that messages give the text. Its ending gives the language, unless that is stated. */
  readonly file?: string;
  readonly language?: LanguageName;
  /** S-expressions, or for the lambda language, expressions that the program is applied to. */
  readonly args?: readonly string[];
  /** Compiles LispKit to faster code, with tail calls. */
  readonly optimize?: boolean;
  /** How an Oxford program is run: `value`, unless its file ends in `.lob`. */
  readonly start?: Start;
}

export interface RunningOptions extends BuildOptions {
  /** Skips the type check, so that a program can get stuck. */
  readonly untyped?: boolean;
  readonly wrap?: boolean;
}

/** A way to run source without compiling it for the chip. Each is a level of `secd verify`. */
export interface Evaluator {
  /** As `--semantics` takes it. */
  readonly name: string;
  readonly title: string;
  /** The headings of what a step shows. A big-step semantics has none, and gives its result at one call. */
  readonly columns?: readonly string[];
  /** Refuses a bad program at once, and leaves the run for later. */
  prepare(source: Source, options: RunningOptions, meter: Meter): Evaluation | (() => Printed);
}

export interface Language extends TextKind {
  /** For a menu, if that should not have the title. */
  readonly label?: string;
  /** Its page in `docs/`. The lab shows the table of forms from there. */
  readonly manual?: string;
  readonly traits: SourceTraits;
  /** The language that a text is really in, where others use the same endings. */
  rivalFor?(text: string): Language | undefined;

  /** To assembly. */
  compile(source: Source, options: RunningOptions): Compiled;
  /** The image of a text that needs no compiling, and otherwise undefined. */
  assemble?(source: Source, options: BuildOptions): Image | undefined;
  /** Whether its code is typed assembly. */
  isTyped?(source: Source): boolean;
  /** What `--emit` can write beyond, or in place of, the assembly and the image's object code and type. */
  readonly emits?: Readonly<Record<string, (source: Source, options: BuildOptions) => string>>;
  /** From the source down. The abstract machine comes after them, for every language. */
  readonly evaluators?: readonly Evaluator[];

  /** Present if arguments are expressions of the language, which are compiled with the program. Otherwise they are S-expressions. */
  readonly expressions?: { split(source: Source): string[]; enclosed(text: string): string };
  /** False if the program plainly takes none. */
  takesArguments?(source: Source): boolean;
  /** Whether the image's code would be other, had it been compiled with these S-expressions. */
  changesWith?(image: Image, args: readonly string[], onWarning?: Warn): boolean;
  /** Whether the arguments are the input of a terminal, and not values. This needs no parsing. */
  readsTerminal?(source: Source): boolean;
  /** Its files of bindings, which are no programs, and how to link one. */
  readonly library?: {
    readonly title: string;
    readonly ending: string;
    readonly opening: RegExp;
    readonly linking: string;
  };
  /** For a language with loaders: the one that a file gets. */
  startOf?(file: string, asked?: Start): Start;

  // These two are imported when they are asked for, so that `secd run` does not load them.
  prompt?(): Promise<PromptLanguage>;
  /** Without it, an editor gets the compiler's errors and warnings. */
  editor?(): Promise<Reader>;
}

/** A text whose language has been decided. */
export interface Program {
  readonly language: Language;
  readonly source: Source;
}
