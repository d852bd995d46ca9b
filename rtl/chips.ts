/** Every chip. The first is the default. */
import { BANFF } from "./banff/chip.js";
import { CALGARY } from "./calgary/chip.js";
import type { Chip } from "./chip.js";

export const CHIPS: readonly [Chip, ...Chip[]] = [CALGARY, BANFF];

/** For a name that has been checked, such as a microprogram's. */
export function chipNamed(name: string = CHIPS[0].name): Chip {
  const chip = CHIPS.find((known) => known.name === name);
  if (!chip) throw new RangeError(`there is no chip ${name}`);
  return chip;
}
