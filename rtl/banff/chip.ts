/** The same machine, built for speed: several transfers a clock, and a memory port that is seldom idle. `core.ts` has the drawing. */
import type { Chip } from "../chip.js";
import { buildCore } from "./core.js";
import { DIAGRAM } from "./diagram.js";
import { FORMAT } from "./format.js";
import type { Microinstruction } from "./microinstruction.js";
import { HEADROOM } from "./sequencer.js";
import { storage } from "./storage.js";

export const BANFF: Chip<Microinstruction> = {
  name: "banff",
  format: FORMAT,
  build: buildCore,
  storage,
  roots: ["s", "e", "c", "d", "t"],
  top: "t",
  overlapsFetch: true,
  takesCells: true,
  headroom: HEADROOM,
  diagram: DIAGRAM,
};
