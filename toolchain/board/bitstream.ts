/** Which microprograms a board can hold, and how to tell which one it does. */
import crc32 from "crc-32";
import { grouped } from "../../base/wording.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { unfitForBoard } from "../../microcode/board-rules.js";
import { catalogueOf, chooseMicrocode } from "../../microcode/choose.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { BOARD_CELLS, suitsBoard } from "../../rtl/board/icebreaker.js";
import { PROTOCOL_VERSION } from "../../rtl/board/protocol.js";
import { CHIPS, chipNamed } from "../../rtl/chips.js";

function suits({ chip, rows }: Microprogram): boolean {
  return suitsBoard(chipNamed(chip).build(rows, BOARD_CELLS));
}

/** The first chip that suits the board. */
export function boardChip(): string {
  return (CHIPS.find(({ name }) => suits(chooseMicrocode({ chip: name }))) ?? CHIPS[0]).name;
}

export function checkSuitsBoard(microcode: Microprogram, heap: number = BOARD_CELLS): void {
  if (!suits(microcode))
    refuse(
      `${microcode.chip} needs a word of memory in the clock that asks for it, and the board's RAM gives it in the next`,
      undefined,
      `--chip ${boardChip()} suits the board`,
    );
  const [unfit] = unfitForBoard(microcode);
  if (unfit) throw new SecdError(unfit);
  if (heap !== BOARD_CELLS) refuse(`the board has ${grouped(BOARD_CELLS)} cells, not ${grouped(heap)}`);
}

export function signatureOf({ chip, rows }: Microprogram): number {
  const { format } = chipNamed(chip);
  return crc32.str([PROTOCOL_VERSION, chip, ...format.encode(rows)].join()) >>> 0;
}

/** The chip's own microprogram, with the built-in collector that gives it this signature. */
export function builtInWithSignature(chip: string, signature: number): Microprogram | undefined {
  return catalogueOf(chip)
    .collectors.map((collector) => chooseMicrocode({ chip, collector }))
    .find((microcode) => signatureOf(microcode) === signature);
}
