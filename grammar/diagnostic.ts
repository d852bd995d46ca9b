/** The one form in which every tool says that something is wrong. */
import { type Place, placeOf, type Span } from "./source.js";

export interface Diagnostic {
  readonly message: string;
  readonly place?: Place;
  /** Further facts, and what to do. */
  readonly notes: readonly string[];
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

export function diagnose(message: string, span?: Span, ...notes: string[]): Diagnostic {
  return span ? { message, place: placeOf(span), notes } : { message, notes };
}

export function refuse(message: string, span?: Span, ...notes: string[]): never {
  throw new SecdError(diagnose(message, span, ...notes));
}
