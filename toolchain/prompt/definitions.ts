/** What a prompt remembers. Each answer comes from a whole program, which is made of the definitions so far and the entry. */

import type { Image } from "../../assembler/image/image.js";
import { shortened } from "../../base/wording.js";
import {
  type Diagnostic,
  diagnose,
  refuse,
  SecdError,
  UnfinishedError,
  type Warn,
} from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { makeSource, type Source, textOf } from "../../grammar/source.js";
import { loadReaders, programFacts } from "../editor/analyse.js";
import type { Language } from "../languages/language.js";
import { Composed, ENTRY, PieceError, PROGRAM } from "./composed.js";
import { copied, type Definition, type Piece, type PromptLanguage } from "./language.js";
import { Links } from "./links.js";
import { displaced, earlyUses, namesOf, namesText, narrowed, revised, staleUses } from "./revise.js";

export interface Proposal {
  /** A program that makes the definitions, and does nothing with them. */
  readonly program: Composed;
  readonly trial: Image;
  keep(): void;
}

interface LoadedFile {
  readonly name: string;
  /** The same for each way of naming the file. */
  readonly identity: string;
  /** That of the file's own language. */
  readonly prompt: PromptLanguage;
}

/** Definitions that a change to another has broken, and why. They are tried again at each change. */
type Broken = Map<Definition, Diagnostic>;

function unusable(names: readonly string[], cause: Diagnostic): Diagnostic {
  return {
    ...cause,
    message: `${namesText(names)} can no longer be used: ${cause.message}`,
    notes: [...cause.notes, "it comes back when it, or what it uses, is defined so that it compiles"],
  };
}

export class Definitions {
  readonly language: Language;
  readonly prompt: PromptLanguage;
  readonly #optimize?: boolean;
  #all: readonly Definition[] = [];
  #broken: Broken = new Map();
  /** The text that each file had when it was last loaded. */
  readonly #files = new Map<string, Source>();
  /** The warnings that have been given, which each later program would repeat. */
  readonly #warned = new Set<string>();

  static async open(language: Language, optimize?: boolean): Promise<Definitions> {
    const prompt = await (language.prompt?.() ?? refuse(`there is no prompt for ${language.name}`));
    await loadReaders();
    return new Definitions(language, prompt, optimize);
  }

  private constructor(language: Language, prompt: PromptLanguage, optimize?: boolean) {
    this.language = language;
    this.prompt = prompt;
    this.#optimize = optimize;
  }

  /** How to read a file in `language`, which must be the prompt's own or a dialect of it. */
  async promptFor(file: string, language: Language = this.language): Promise<PromptLanguage> {
    const fits = language === this.language || language.dialectOf === this.language;
    if (fits && language.prompt) return language.prompt();
    const note = language.prompt ? `secd repl ${file} starts a prompt for it` : "that has no prompt";
    const message = `by its ending ${file} is ${language.title}, and this prompt reads ${this.language.title}`;
    return refuse(message, undefined, note);
  }

  reset(): void {
    this.#all = [];
    this.#broken = new Map();
  }

  /** Whether more lines could still make the text whole. */
  isUnfinished(text: string): boolean {
    const reading = orRefusal(() => this.prompt.read(makeSource(ENTRY, text), false, namesOf(this.#all)));
    return reading instanceof UnfinishedError;
  }

  /** Undefined if the text holds no definitions. Otherwise they count once `keep` is called, which should wait until `trial` has run. */
  propose(text: string, file: LoadedFile | undefined, warn: Warn): Proposal | undefined {
    const source = makeSource(file?.name ?? ENTRY, text);
    const earlier = file && this.#files.get(file.identity);
    const outdated = new Set(this.#all.filter((definition) => definition.source === earlier));
    const kept = this.#all.filter((definition) => !outdated.has(definition));
    const { definitions } = (file ?? this).prompt.read(source, file !== undefined, namesOf(kept));
    const added = narrowed(definitions, kept);
    if (added.length === 0) return undefined;
    const all = revised(this.#all, added, outdated);
    const { program, trial, broken } = this.#settled(all, source, this.#once(warn, source));
    const keep = (): void => {
      const working = all.filter((definition) => !broken.has(definition));
      const present = new Set(all);
      const gone = kept.filter((definition) => !present.has(definition));
      for (const warning of [
        ...displaced(gone, all),
        ...this.#newlyBroken(all, broken),
        ...staleUses(working, added),
        ...earlyUses(kept, added),
      ])
        warn(warning);
      this.#all = all;
      this.#broken = broken;
      if (file) this.#files.set(file.identity, source);
    };
    return { program, trial, keep };
  }

  programFor(entry: string): Composed {
    const source = makeSource(ENTRY, entry);
    const links = new Links(this.#all);
    for (const name of this.prompt.read(source, false, namesOf(this.#all)).uses ?? []) {
      const definition = links.latest(name);
      const cause = definition && this.#broken.get(definition);
      if (cause) throw new SecdError(unusable([name], cause));
    }
    return this.#composed(links, this.#broken, copied({ source, start: 0, end: source.text.length }), source);
  }

  imageFor(program: Composed, warn: Warn): Image {
    return program.build(this.#once(warn, { name: ENTRY }));
  }

  words(): string[] {
    const { nothing, keywords = [] } = this.prompt;
    const { words, names } = programFacts(makeSource(PROGRAM, this.programFor(nothing).text), this.language);
    const defined = names.filter(({ kind }) => kind !== "parameter").map(({ span }) => textOf(span));
    return [...words, ...keywords, ...defined];
  }

  #composed(links: Links, broken: Broken, entry: Piece, latest: Source): Composed {
    const groups = links.groups().filter((group) => !group.some((definition) => broken.has(definition)));
    const options = { language: this.language.name, optimize: this.#optimize };
    return new Composed(this.prompt.compose(groups, entry), latest, options);
  }

  /** Leaves out each old definition that does not compile, with its users, until the rest do. The new ones must. */
  #settled(
    all: readonly Definition[],
    latest: Source,
    warn: Warn,
  ): Omit<Proposal, "keep"> & { broken: Broken } {
    const links = new Links(all);
    const broken: Broken = new Map();
    const leaveOut = (culprit: Definition, cause: Diagnostic): void => {
      for (const definition of links.withUsers([culprit])) {
        if (definition.source === latest) {
          const message = `this needs ${namesText(culprit.names.slice(0, 1))}, which would not compile: ${cause.message}`;
          throw new SecdError({ ...cause, message });
        }
        if (!broken.has(definition)) broken.set(definition, cause);
      }
    };
    for (const user of all.filter(({ source }) => source !== latest)) {
      const lost = user.uses.find((name) => !links.meaning(name, user));
      if (!lost) continue;
      const message = `${namesText(user.names.slice(0, 1))} needs ${shortened(lost)}, which is gone`;
      leaveOut(user, diagnose(message));
    }
    for (;;) {
      const program = this.#composed(links, broken, { text: this.prompt.nothing }, latest);
      const warnings: Diagnostic[] = [];
      const trial = orRefusal(() => program.build((warning) => warnings.push(warning)));
      const piece = trial instanceof PieceError ? trial.piece : undefined;
      const culprit = piece && all.find(({ pieces, source }) => source !== latest && pieces.includes(piece));
      if (culprit && trial instanceof SecdError) {
        leaveOut(culprit, trial.diagnostic);
        continue;
      }
      for (const warning of warnings) warn(warning);
      if (trial instanceof SecdError) throw trial;
      return { program, trial, broken };
    }
  }

  #newlyBroken(all: readonly Definition[], broken: Broken): Diagnostic[] {
    const links = new Links(all);
    const byCause = new Map<Diagnostic, string[]>();
    for (const [definition, cause] of broken) {
      const [name = ""] = definition.names;
      if (!this.#broken.has(definition) && links.latest(name) === definition)
        byCause.set(cause, [...(byCause.get(cause) ?? []), name]);
    }
    return Array.from(byCause, ([cause, names]) => unusable(names, cause));
  }

  /** A warning about what has just been typed or loaded is always given. */
  #once(warn: Warn, latest: Pick<Source, "name">): Warn {
    return (warning) => {
      const key = `${warning.message} ${warning.place?.lineText}`;
      if (this.#warned.size < this.#warned.add(key).size || warning.place?.file === latest.name)
        warn(warning);
    };
  }
}
