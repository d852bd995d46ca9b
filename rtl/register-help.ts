/** A sentence on each register that means the same on every chip. */

export const REGISTER_HELP = {
  s: "S, the stack: the list of values that have been worked out and not yet used.",
  e: "E, the environment: the values of the variables that are in scope.",
  c: "C, the control: the list of instructions that are still to run.",
  d: "D, the dump: what S, E and C will be again when each call returns.",
  free: "FREE points to the next cell that can be allocated.",
  limit: "LIMIT is where the room for new cells ends, for a collector that allocates in order.",
  base: "BASE is where the space in use begins, for a collector that has spaces.",
  scan: "SCAN is the collector's place among the cells whose pointers it has still to follow.",
  fixed: "The constants: NIL, T and F, and NUM, the address of the last cell.",
} as const;
