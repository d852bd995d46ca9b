/** What the command line needs for a board. None of it is in the public API. */
export { unfitForBoard } from "../../microcode/board-rules.js";
export { BOARDS } from "../../rtl/board/icebreaker.js";
export { PORT_ADVICE } from "../../rtl/board/port-advice.js";
export { BAUD } from "../../rtl/board/protocol.js";
export { boardChip, checkSuitsBoard } from "./bitstream.js";
export type { SerialLine } from "./monitor-client.js";
export { type BoardReport, runOnBoard } from "./run.js";
