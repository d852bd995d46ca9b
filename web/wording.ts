import type { Wording } from "../grammar/remedy.js";

/** The lab's words for remedies. */
export const IN_THE_LAB: Wording = {
  "larger-heap": "Heap, in the Machine menu, gives more",
  optimize: "in optimised code, tail calls take no room",
  "do-not-optimize": "code that is not optimised keeps to Henderson's instructions",
  "other-microprogram": "the Machine menu has other microprograms",
  "as-microprogram": "save it with the ending .mc, and Open takes it as the microprogram",
  "check-microprogram": "to test the microprogram itself, press Check in the Microcode layout",
  apply: "if its value is a function, put something in the Arguments box to call it",
  call: "to call it, put something in the Arguments box, or start it as a stream if it takes its input as one list",
  stream: "each input is one argument; if the program takes its input as one list, start it as a stream",
  "arguments-apart": ({ whole }) => `the source is one ${whole}; arguments go in the Arguments box`,
  language: "choose that in the menu above the source",
};
