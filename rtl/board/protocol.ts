/**
 * What the host and the board's monitor say to each other. Every frame, either way, has these fields, sent from the left, low bits first:
 *
 *   │ command (6) │ address (14) │ low word (32) │ high word (32) │ CRC (14) │
 *
 * Each byte carries seven of those bits. Its lowest bit is 1 in a frame's first byte alone, so a lost byte costs only its own frame.
 * A frame with a wrong CRC is ignored. An answer repeats the command and the address.
 */

export const BAUD = 1_000_000;

export const FRAME = { command: 6, address: 14, low: 32, high: 32 } as const;
export type Frame = Readonly<Record<keyof typeof FRAME, number>>;

export const CRC = { bits: 14, polynomial: 0x2804, start: 0x3fff } as const;
export const BITS_IN_BYTE = 7;
export const BODY_BITS: number = Object.values(FRAME).reduce((sum: number, width) => sum + width, 0);
export const FRAME_BITS: number = BODY_BITS + CRC.bits;

/** All but `write` may be sent twice. Those that use memory need the chip to be stopped. */
export const COMMAND = {
  /** Answers with the bitstream's signature, in the low word. */
  identify: 1,
  /** This and the next two answer with the status. */
  status: 2,
  start: 3,
  stop: 4,
  /** Has no answer, so that many can be sent at once. The status counts those that arrive. */
  write: 5,
  /** Answers with a frame for each cell from the address to the end of its page. */
  read: 6,
  /** Writes every cell from the address up, and answers with address 0. */
  fill: 7,
} as const;

export const PAGE_BITS = 5;

/** A status has the low 32 bits of the cycles in its low word, and these in its high word, from the bottom. */
export const STATUS = { cycles: 16, writes: 14, outcome: 2 } as const;
export const OUTCOMES = ["stopped", "running", "done", "error"] as const;

/** To be changed with anything here, so that an older bitstream is refused. */
export const PROTOCOL_VERSION = 1;
