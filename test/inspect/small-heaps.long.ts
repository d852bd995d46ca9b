import { expect, test } from "vitest";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { COLLECTING } from "../support/microprograms.js";

test.each(COLLECTING)("$name collects every heap of 3 cells", ({ microcode }) => {
  expect(checkEveryHeap(microcode, 3, "in turn")).toEqual({ collections: 74 ** 3 });
});
