import { builtInMicrocode, chooseMicrocode } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";

/** Each built-in microprogram, with its own collector. */
export const MICROPROGRAMS = [...CATALOGUES.values()]
  .flatMap(({ microprograms }) => microprograms)
  .map((name) => ({ name, microcode: builtInMicrocode(name) }));

/** Each chip's default microprogram, with each of its collectors. */
export const COLLECTORS = [...CATALOGUES].flatMap(([chip, { collectors }]) =>
  collectors.map((collector) => ({
    name: `${chip} ${collector}`,
    microcode: chooseMicrocode({ chip, collector }),
  })),
);

export const COLLECTING = COLLECTORS.filter(({ microcode }) => microcode.collector.phases.length > 0);

/** A heap in which the collector can use about that many cells. */
export const roomFor = ({ collector }, cells) =>
  collector.name === "copying" ? 2 * cells : collector.name === "none" ? 16384 : cells;
