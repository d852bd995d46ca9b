/** The chip of Graham and Birtwistle: one bus, and one transfer a clock. `core.ts` has the drawing. */
import type { Chip } from "../chip.js";
import { ADAPTER } from "./adapter.js";
import { buildCore } from "./core.js";
import { DIAGRAM } from "./diagram.js";
import { FORMAT } from "./format.js";
import type { Microinstruction } from "./microinstruction.js";
import { storage } from "./storage.js";

export const CALGARY: Chip<Microinstruction> = {
  name: "calgary",
  format: FORMAT,
  build: buildCore,
  storage,
  roots: ["s", "e", "c", "d", "x1", "x2"],
  overlapsFetch: false,
  takesCells: false,
  headroom: 0,
  diagram: DIAGRAM,
  adapter: ADAPTER,
};
