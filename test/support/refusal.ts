import { SecdError } from "../../index.js";

/** The diagnostic that `action` throws, flattened for matching. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    const { message, place, notes } = error.diagnostic;
    return { message, at: place && `${place.line}:${place.column}`, notes: notes.join("\n") };
  }
  throw new Error("it was not refused");
}
