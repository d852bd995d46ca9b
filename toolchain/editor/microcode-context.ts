/**
 * A file of microcode is seldom a whole microprogram. It is read in the first of these ways that fits:
 * as a microprogram or a collector; inside a user's file that includes it; in place of the built-in file that it copies; alone.
 */
import { type Diagnostic, SecdError } from "../../grammar/diagnostic.js";
import { parseMicroassembly } from "../../grammar/microassembly.js";
import { firstThatWorks, orRefusal, unlessRefused } from "../../grammar/refusals.js";
import { makeSource, type Source } from "../../grammar/source.js";
import { analyseControl } from "../../microcode/analysis.js";
import { looksLikeTable, readTable } from "../../microcode/calgary/table.js";
import { catalogueOf } from "../../microcode/choose.js";
import { gatherBuiltIn, withCollector } from "../../microcode/exchange.js";
import { gather, type Includer } from "../../microcode/gather.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { chipIn, includesIn, labelsIn } from "../../microcode/outline.js";
import * as parts from "../../microcode/parts.js";
import { assembleChecked, checkRules } from "../microcode.js";

/** The user's files, as the editor has them. */
export interface Files {
  /** The name of the file that an `.include` in `from` means. */
  resolve(path: string, from: string): string;
  read(file: string): string | undefined;
  /** The files of microcode that might include this one. */
  near(file: string): readonly string[];
}

interface Reading {
  readonly microprogram?: Microprogram;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

function chipOf(source: Source): string {
  const named = chipIn(source.text);
  const isKnown = named !== undefined && unlessRefused(() => catalogueOf(named));
  return isKnown ? named : parts.likelyChipOf(parseMicroassembly(source));
}

function faultsOf(whole: Microprogram | SecdError | undefined): readonly Diagnostic[] {
  if (whole instanceof SecdError) return [whole.diagnostic];
  return whole ? analyseControl(whole).errors : [];
}

/** Adds the first of the faults that a part causes elsewhere, since that file may not be open, or may be built in. */
function breaking(reading: Reading, [fault]: readonly Diagnostic[]): Reading {
  if (!fault || reading.errors.length > 0) return reading;
  const { message, place, notes } = fault;
  const where = place ? [`line ${place.line} there is: ${place.lineText.trim().replace(/\s+/g, " ")}`] : [];
  const breaks = `this breaks ${place?.file ?? "the microprogram"}: ${message}`;
  return { ...reading, errors: [{ message: breaks, notes: [...where, ...notes] }] };
}

class Context {
  readonly #source: Source;
  readonly #files: Files;

  constructor(source: Source, files: Files) {
    this.#source = source;
    this.#files = files;
  }

  read(): Reading {
    const source = this.#source;
    if (looksLikeTable(source)) return this.#asRoot(readTable(source));
    const own = orRefusal(() => this.#whole(source));
    if (own && !(own instanceof SecdError)) return this.#asRoot(own);

    const includers = this.#includers();
    const wholes = includers.flatMap((root) => {
      const whole = orRefusal(() => this.#whole(root));
      return whole ? [{ root, whole, faults: faultsOf(whole) }] : [];
    });
    const broken = wholes.flatMap(({ root, faults }) =>
      faults.filter((fault) => this.#mayCause(fault, root)),
    );
    for (const { whole } of wholes)
      if (!(whole instanceof SecdError)) return breaking(this.#asPart(whole), broken);

    // If this file is refused in the same words alone, the fault is its own wherever it is found.
    const refusal = wholes
      .flatMap(({ faults }) => faults)
      .find((fault) => this.#isHere(fault) || fault.message === own?.message);
    if (refusal) throw new SecdError(refusal);
    if (wholes.length > 0) return breaking(this.#alone(includers), broken);
    if (own) throw own;
    return this.#asCopy() ?? this.#alone(includers);
  }

  /** Whether a fault in another file may be this one's doing, as when a label that it uses has gone from here. */
  #mayCause(fault: Diagnostic, root: Source): boolean {
    if (this.#isHere(fault)) return false;
    const isSame = ({ message }: Diagnostic): boolean => message === fault.message;
    const [other] = fault.place ? this.#readable(fault.place.file) : [];
    const alone = other && orRefusal(() => this.#withoutThis(other));
    if (alone && (alone instanceof SecdError ? [alone.diagnostic] : alone.errors).some(isSame)) return false;

    const original = unlessRefused(() => parts.originalOf(this.#source, chipOf(root)));
    if (!original) return true;
    const unedited = new Context(makeSource(this.#source.name, original.text), this.#files);
    return !faultsOf(orRefusal(() => unedited.#whole(root))).some(isSame);
  }

  /** Reads another file alone, as if this one were empty. */
  #withoutThis(other: Source): Reading {
    const files = this.#files;
    const read = (file: string): string | undefined => (file === this.#source.name ? "" : files.read(file));
    const resolve = (path: string, from: string): string => files.resolve(path, from);
    return new Context(other, { read, resolve, near: () => [] }).#alone([]);
  }

  readonly #include: Includer = (path, from) => this.#open(this.#files.resolve(path, from.name));

  #open(file: string): Source | undefined {
    if (file === this.#source.name) return this.#source;
    const text = this.#files.read(file);
    return text === undefined ? undefined : makeSource(file, text);
  }

  /** Undefined if the root is only a part. */
  #whole(root: Source): Microprogram | undefined {
    const chip = chipOf(root);
    const gathered = orRefusal(() => gather(root, this.#include, chip));
    if (gathered instanceof SecdError) {
      // A part may hold nothing yet, or replace a routine that its includer has.
      const below = orRefusal(() => parts.gatherBelowBuiltIn(root, this.#include, chip));
      if (below instanceof SecdError) throw gathered;
      return undefined;
    }
    const kind = parts.kindOf(gathered);
    if (kind === "part") return undefined;
    if (kind === "microprogram") return assembleChecked(gathered);
    return firstThatWorks(catalogueOf(gathered.chip).microprograms, (name) =>
      assembleChecked(withCollector(gatherBuiltIn(name, gathered.chip), gathered)),
    );
  }

  #includedBy({ name, text }: Source): string[] {
    return includesIn(text).map((path) => this.#files.resolve(path, name));
  }

  #readable(file: string): Source[] {
    const source = unlessRefused(() => this.#open(file));
    return source ? [source] : [];
  }

  /** The user's files that include this one, directly or not. The nearest come first. */
  #includers(): Source[] {
    const others = this.#files
      .near(this.#source.name)
      .flatMap((file) => this.#readable(file))
      .map((source) => ({ source, included: this.#includedBy(source) }));
    const found = new Set([this.#source]);
    for (const { name } of found)
      for (const { source, included } of others) if (included.includes(name)) found.add(source);
    return [...found].slice(1);
  }

  #isHere({ place }: Diagnostic): boolean {
    return place?.file === this.#source.name;
  }

  #asRoot(microprogram: Microprogram): Reading {
    const { errors, warnings } = analyseControl(microprogram);
    const own = warnings.filter((warning) => !warning.place || this.#isHere(warning));
    return { microprogram, errors, warnings: own };
  }

  /** A row that one microprogram never reaches may be there for another, so a part gets no warnings. */
  #asPart(microprogram: Microprogram): Reading {
    const errors = analyseControl(microprogram).errors.filter((error) => this.#isHere(error));
    return { microprogram, errors, warnings: [] };
  }

  #asCopy(): Reading | undefined {
    const copy = this.#source;
    const chip = chipOf(copy);
    const original = parts.originalOf(copy, chip);
    if (!original) return undefined;
    const whole = orRefusal(() =>
      assembleChecked(parts.gatherInPlace({ original, copy }, this.#include, chip)),
    );
    if (whole instanceof SecdError && this.#isHere(whole.diagnostic)) throw whole;
    // All the rest is built in, so a fault there is the copy's doing.
    const broken = faultsOf(whole).filter((fault) => !this.#isHere(fault));
    return breaking(whole instanceof SecdError ? this.#alone([]) : this.#asPart(whole), broken);
  }

  #alone(includers: readonly Source[]): Reading {
    const source = this.#source;
    const family = new Map([source, ...includers].map((member) => [member.name, member]));
    for (const member of family.values())
      for (const file of this.#includedBy(member))
        if (!family.has(file)) for (const included of this.#readable(file)) family.set(file, included);
    const gathered = parts.gatherBelowBuiltIn(source, this.#include, chipOf(source));
    checkRules(gathered);
    const labels = [...family.values()].flatMap(({ text }) => labelsIn(text));
    // If it happens to assemble there, its rows have encodings to show.
    const microprogram = unlessRefused(() => assembleChecked(gathered));
    return { ...parts.checkAlone(gathered, labels), microprogram };
  }
}

/** Throws a `SecdError` if the file cannot be assembled. */
export function readInContext(source: Source, files: Files): Reading {
  return new Context(source, files).read();
}
