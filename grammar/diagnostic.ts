/** The one form in which every tool says that something is wrong. */
import { type Note, type Remedy, type Wording, worded } from "./remedy.js";
import { type Place, placeOf, type Span } from "./source.js";

export interface Diagnostic {
  readonly message: string;
  readonly place?: Place;
  /** Further facts, and what to do. */
  readonly notes: readonly string[];
  /** @internal Those of the notes that say what to do, as data. */
  readonly remedies?: readonly Remedy[];
}

export type Warn = (warning: Diagnostic) => void;

/** Bad input. Any other exception from the library is a bug in it. */
export class SecdError extends Error {
  override readonly name: string = "SecdError";
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

/** More text could still make it whole. */
export class UnfinishedError extends SecdError {}

export function diagnose(message: string, span?: Span, ...notes: Note[]): Diagnostic {
  const remedies = notes.filter((note) => typeof note !== "string");
  return {
    message,
    ...(span && { place: placeOf(span) }),
    notes: notes.map((note) => worded(note)),
    ...(remedies.length > 0 && { remedies }),
  };
}

export function refuse(message: string, span?: Span, ...notes: Note[]): never {
  throw new SecdError(diagnose(message, span, ...notes));
}

/** For someone who is not at the command line. */
export function reworded(diagnostic: Diagnostic, wording: Wording): Diagnostic {
  const remedies = new Map(diagnostic.remedies?.map((remedy) => [worded(remedy), remedy]));
  const notes = diagnostic.notes.map((note) => worded(remedies.get(note) ?? note, wording));
  return { ...diagnostic, notes: notes.filter(Boolean) };
}
