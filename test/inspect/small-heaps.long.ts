import { expect, test } from "vitest";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { MICROPROGRAMS } from "../support/microprograms.js";

test.each(MICROPROGRAMS)("$name collects every heap of 3 cells", ({ microcode }) => {
  expect(checkEveryHeap(microcode, 3, "in turn")).toEqual({ collections: 74 ** 3 });
});
