/** Ending as a signal would have, had nothing listened for it. */

/** A shell reports a death by signal as this plus the signal's number. */
const SIGNAL_STATUS = 128;

export function dieOf(signal: NodeJS.Signals): void {
  // Windows has no such death: a process that kills itself exits with 1.
  if (process.platform === "win32")
    process.exit(SIGNAL_STATUS + process.getBuiltinModule("node:os").constants.signals[signal]);
  process.removeAllListeners(signal).kill(process.pid, signal);
}
