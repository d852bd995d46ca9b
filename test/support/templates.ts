import { expect } from "vitest";
import { CLASSIC_SET } from "../../assembler/instructions/classic.js";
import { chooseMicrocode } from "../../index.js";
import { Design } from "../../sim/design.js";
import { reachableRegions } from "../../sim/engines/fast/ready.js";

/** Every region that was made ahead must be, byte for byte, what the generator writes for that many address bits. */
export function expectReadyAsGenerated(choice, bits) {
  const microprogram = chooseMicrocode(choice);
  const shape = { microprogram, set: CLASSIC_SET, cells: 2 ** bits, wrap: false, instruments: [] };
  const { plain, layout, ready } = new Design(shape);
  const generated = reachableRegions(plain.circuit, layout, microprogram.start);
  const hex = (bytes) => Buffer.from(bytes).toString("hex");
  const differing = [...generated].filter(
    ([key, { body }]) => hex(ready.get(key, plain.circuit.table).bytes) !== hex(body.bytes),
  );
  expect(generated.size).toBeGreaterThan(10);
  expect(differing.map(([key]) => key)).toEqual([]);
}
