import { builtInMicrocode } from "../../index.js";

export const MICROPROGRAMS = ["calgary", "tuned"].map((name) => ({
  name,
  microcode: builtInMicrocode(name),
}));
