import { expect, test } from "vitest";
import { expectAgreement } from "../support/agreement.js";
import { MICROPROGRAMS } from "../support/microprograms.js";

test.each(MICROPROGRAMS)(
  "random programs come to every fault of $name, and all levels agree",
  ({ microcode }) => {
    const checks = microcode.rows.flatMap((row) => row.assertions);
    const faults = checks.map((check) => check.fault).filter((fault) => fault !== "empty-list");
    expect(expectAgreement(microcode, 2500)).toEqual(
      expect.arrayContaining(["done", "collected", ...faults]),
    );
  },
);
