/** From the lab's settings to a microprogram and an image. */
import type { Image } from "../../assembler/image/image.js";
import { parseWholeNumber, shortened } from "../../base/wording.js";
import { diagnose, refuse, type Warn } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { builtInMicrocode } from "../../microcode/built-in.js";
import { catalogueOf, chooseMicrocode } from "../../microcode/choose.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { chipIn, isCollector } from "../../microcode/outline.js";
import { builtInSource } from "../../microcode/sources.js";
import { build } from "../../toolchain/build.js";
import { programIn, splitArguments } from "../../toolchain/languages/index.js";
import type { BuildOptions } from "../../toolchain/languages/language.js";
import { type MicrocodeOptions, readCollector, readMicrocode } from "../../toolchain/microcode.js";
import {
  type File,
  MAX_HEAP,
  type MachineSettings,
  type OwnMicrocode,
  type Settings,
  SOURCE_NAME,
} from "./settings.js";

/** A file of microcode as it is before any edit. */
export interface Original extends File {
  readonly part: "microprogram" | "collector";
}

/**
 * Reads a machine from text, the built-in files too, so that each can be edited and each row knows its place.
 * `files` gains those that it comes to, even if it then refuses one.
 */
export function readMachine(settings: MachineSettings, files: Original[]): Microprogram {
  const { own, collector, ownCollector, edits = [] } = settings;
  const builtIn = builtInMicrocode(settings.microcode);
  let chip = builtIn?.chip ?? settings.chip;

  const copyOf = (name: string): File | undefined => {
    const source = builtInSource(name, chip);
    return source && { file: source.name.slice(source.name.indexOf("/") + 1), text: source.text };
  };
  const open = ({ file, text }: File, outer: Original["part"]): File => {
    const part = isCollector(text) ? "collector" : outer;
    if (!files.some((known) => known.file === file)) files.push({ file, text, part });
    const edited = edits.find((edit) => edit.file === file) ?? { file, text };
    chip = chipIn(edited.text) ?? chip;
    return edited;
  };
  const read = <Result>(
    root: File & Partial<OwnMicrocode>,
    part: Original["part"],
    reader: (text: string, options: MicrocodeOptions) => Result,
  ): Result =>
    reader(open(root, part).text, {
      file: root.file,
      chip,
      include(path, from) {
        const found =
          root.includes?.find((other) => other.path === path && other.from === from) ?? copyOf(path);
        return found && open(found, files.find(({ file }) => file === from)?.part ?? part);
      },
    });

  const program =
    (builtIn ? copyOf(`${builtIn.name}.mc`) : own) ??
    refuse(`there is no microprogram ${shortened(settings.microcode)}`);
  const assembled = read(program, "microprogram", readMicrocode);
  const microcode = { ...assembled, name: builtIn?.name ?? assembled.name };
  if (collector === undefined) return microcode;

  files.splice(0, files.length, ...files.filter(({ part }) => part === "microprogram"));
  const isBuiltIn = catalogueOf(microcode.chip).collectors.includes(collector);
  const root = isBuiltIn ? copyOf(`${collector}.mc`) : collector === "own" ? ownCollector : undefined;
  return {
    ...chooseMicrocode({ microcode, collector: root ? read(root, "collector", readCollector) : collector }),
    name: microcode.name,
  };
}

/** A built-in machine that has not been edited is trusted, and so runs faster. */
export function machineOf(settings: MachineSettings): Microprogram {
  const { microcode, collector, edits = [] } = settings;
  const builtIn = collector === "own" ? undefined : builtInMicrocode(microcode);
  const files: Original[] = [];
  const fromText = builtIn && edits.length === 0 ? undefined : readMachine(settings, files);
  const isEdited = edits.some((edit) => files.some(({ file }) => file === edit.file));
  return fromText && (isEdited || !builtIn) ? fromText : chooseMicrocode({ microcode: builtIn, collector });
}

export interface Program {
  readonly image: Image;
  readonly options: BuildOptions;
  readonly heap: number;
}

export function programOf(settings: Settings, microcode: Microprogram, onWarning?: Warn): Program {
  const { text } = settings;
  const heap = parseWholeNumber(settings.heap.trim()) ?? 0;
  if (heap < 1 || heap > MAX_HEAP) refuse("the heap must be a number of cells up to 1M, such as 1000 or 16k");
  const naming = { file: SOURCE_NAME, language: settings.language };
  const { language, source } = programIn(text, naming);
  let args = language.readsTerminal?.(source)
    ? [settings.args]
    : splitArguments(settings.args, "the arguments", language.name);
  // Arguments, like the other settings, are easily left over from the last program.
  if (args.length > 0 && orRefusal(() => language.takesArguments?.(source)) === false) {
    onWarning?.(
      diagnose(`the program is not a function, so the arguments (${shortened(settings.args)}) are not used`),
    );
    args = [];
  }
  const optimize = settings.optimize && language.traits.optimizes === "when-asked";
  const options = { ...naming, microcode, args, optimize, start: language.startOf && settings.start };
  return { image: build(text, { ...options, onWarning }), options, heap };
}
