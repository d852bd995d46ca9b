import * as random from "../../toolchain/check/random-programs.js";
import { fromChoices } from "./choices.js";

export const soundProgram = fromChoices(random.soundProgram);
export const classicProgram = fromChoices(random.classicProgram);
