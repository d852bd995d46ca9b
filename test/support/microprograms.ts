import { calgary } from "../../microcode/built-in.js";

export const MICROPROGRAMS = [{ name: "calgary", microcode: calgary() }];
