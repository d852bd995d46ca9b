import { expect, test } from "vitest";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { COLLECTING, MICROPROGRAMS } from "../support/microprograms.js";

test.each(MICROPROGRAMS)(
  "$name collects every heap of 2 cells, from every choice of roots",
  ({ microcode }) => {
    expect(checkEveryHeap(microcode, 2)).toEqual({ collections: (2 * 52) ** 2 });
  },
);

test.each(COLLECTING)("$name collects every heap of 3 cells", ({ microcode }) => {
  expect(checkEveryHeap(microcode, 3, "in turn")).toEqual({ collections: 74 ** 3 });
});
