/** The host's side of `rtl/board/protocol.ts`: frames to bytes, and back. */
import { BITS_IN_BYTE, CRC, FRAME, FRAME_BITS, type Frame } from "../../rtl/board/protocol.js";

const FRAME_BYTES: number = FRAME_BITS / BITS_IN_BYTE;
const FIELDS = Object.entries(FRAME) as [keyof Frame, number][];

function bitsOf(value: number, width: number): number[] {
  return Array.from({ length: width }, (_, at) => (value >>> at) & 1);
}

function numberOf(bits: readonly number[]): number {
  return bits.reduceRight((high, bit) => 2 * high + bit, 0);
}

function crcOf(bits: readonly number[]): number {
  return bits.reduce((crc: number, bit) => (crc >> 1) ^ ((crc ^ bit) & 1 ? CRC.polynomial : 0), CRC.start);
}

export function encodeFrame(frame: Frame): number[] {
  const body = FIELDS.flatMap(([name, width]) => bitsOf(frame[name], width));
  const bits = [...body, ...bitsOf(crcOf(body), CRC.bits)];
  return Array.from({ length: FRAME_BYTES }, (_, at) =>
    numberOf([Number(at === 0), ...bits.splice(0, BITS_IN_BYTE)]),
  );
}

export class FrameReader {
  /** Every byte so far, sound or not. */
  bytesHeard = 0;
  #bits: number[] = [];

  /** Returns the frames that these bytes complete, but for any that are damaged. */
  read(bytes: Iterable<number>): Frame[] {
    const frames: Frame[] = [];
    for (const byte of bytes) {
      this.bytesHeard++;
      if (byte & 1) this.#bits = [];
      if (this.#bits.push(...bitsOf(byte >> 1, BITS_IN_BYTE)) < FRAME_BITS) continue;
      const bits = this.#bits.splice(0);
      if (crcOf(bits) === 0)
        frames.push(
          Object.fromEntries(FIELDS.map(([name, width]) => [name, numberOf(bits.splice(0, width))])) as Frame,
        );
    }
    return frames;
  }
}
