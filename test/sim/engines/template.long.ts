import { test } from "vitest";
import { CATALOGUES } from "../../../microcode/catalogue.js";
import { expectReadyAsGenerated } from "../../support/templates.js";

test.each([...CATALOGUES].flatMap(([chip, { collectors }]) => collectors.map((name) => [chip, name])))(
  "the code that is ready for %s under %s is what would be generated, between the widths that it was made from",
  (chip, collector) => {
    for (const bits of [16, 17, 20, 23]) expectReadyAsGenerated({ chip, collector }, bits);
  },
);
