/** Talks to the board's monitor. A request that gets no sound answer is sent again. */
import { refuse } from "../../grammar/diagnostic.js";
import { PORT_ADVICE } from "../../rtl/board/port-advice.js";
import { COMMAND, FRAME, type Frame, OUTCOMES, PAGE_BITS, STATUS } from "../../rtl/board/protocol.js";
import { bitsOf } from "../../rtl/hdl/operators.js";
import { encodeFrame, FrameReader } from "./frames.js";

export interface SerialLine {
  readonly name: string;
  send(bytes: readonly number[]): void;
  /** The bytes that have come, as soon as there are any, or none after a time-out. */
  receive(): Promise<Uint8Array>;
}

export interface BoardStatus {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly cycles: number;
  readonly writes: number;
}

export type Cell = Omit<Frame, "command">;

export const PAGE_CELLS: number = 2 ** PAGE_BITS;
const MOST_TRIES = 6;
/** Something that chatters on and on is no board. This is room for a page that an earlier run asked for, and for our own. */
const MOST_BYTES = 2000;

export class MonitorClient {
  /** How many requests have had to be sent again. */
  retries = 0;
  readonly #line: SerialLine;
  readonly #reader = new FrameReader();
  /** Goes in the address of a request that needs none. It starts at random, so that an answer to an earlier run is not taken for ours. */
  #serial = Math.floor(Math.random() * 2 ** FRAME.address);
  #hasAnswered = false;

  constructor(line: SerialLine) {
    this.#line = line;
  }

  async identify(): Promise<number> {
    return (await this.#ask("identify")).low;
  }

  async control(command: "status" | "start" | "stop"): Promise<BoardStatus> {
    const { low, high } = await this.#ask(command);
    return {
      cycles: bitsOf(high, 0, STATUS.cycles) * 2 ** FRAME.low + low,
      writes: bitsOf(high, STATUS.cycles, STATUS.writes),
      outcome: OUTCOMES[bitsOf(high, STATUS.cycles + STATUS.writes, STATUS.outcome)] ?? "error",
    };
  }

  async clear(): Promise<void> {
    await this.#exchange("fill", 0, 1);
  }

  /** Cells that do not all arrive are sent again in two halves, so that a noisy line still makes progress. */
  async write(cells: readonly Cell[]): Promise<void> {
    let { writes } = await this.control("status");
    let failures = 0;
    const batches = [cells];
    for (let batch = batches.pop(); batch; batch = batches.pop()) {
      const expected = (writes + batch.length) % 2 ** STATUS.writes;
      this.#line.send(batch.flatMap((cell) => encodeFrame({ ...cell, command: COMMAND.write })));
      ({ writes } = await this.control("status"));
      failures = writes === expected ? 0 : failures + 1;
      if (failures === 0) continue;
      if (failures > PAGE_BITS + MOST_TRIES) this.#giveUp();
      this.retries++;
      const half = batch.length >> 1;
      batches.push(...[batch.slice(half), batch.slice(0, half)].filter(({ length }) => length > 0));
    }
  }

  readPage(page: number): Promise<Cell[]> {
    return this.#exchange("read", page * PAGE_CELLS, PAGE_CELLS);
  }

  async #ask(command: keyof typeof COMMAND): Promise<Frame> {
    this.#serial = (this.#serial + 1) % 2 ** FRAME.address;
    const [answer] = await this.#exchange(command, this.#serial, 1);
    return answer as Frame;
  }

  /** Waits for an answer at each of `count` addresses. It asks again from the first that is missing. */
  async #exchange(name: keyof typeof COMMAND, first: number, count: number): Promise<Frame[]> {
    const command = COMMAND[name];
    const answers = new Array<Frame | undefined>(count).fill(undefined);
    for (let failures = 0; failures < MOST_TRIES; this.retries++) {
      const missing = answers.indexOf(undefined);
      const heard = this.#reader.bytesHeard;
      this.#line.send(encodeFrame({ command, address: first + missing, low: 0, high: 0 }));
      // The board is deaf while it speaks, so this waits for its last frame, or for silence.
      for (let isOver = false; !isOver; ) {
        const bytes = await this.#line.receive();
        const frames = this.#reader
          .read(bytes)
          .filter((frame) => frame.command === command && frame.address - first in answers);
        for (const frame of frames) answers[frame.address - first] = frame;
        this.#hasAnswered ||= frames.length > 0;
        isOver =
          bytes.length === 0 ||
          this.#reader.bytesHeard - heard > MOST_BYTES ||
          frames.some(({ address }) => address === first + count - 1);
      }
      if (!answers.includes(undefined)) return answers as Frame[];
      failures = answers[missing] ? 0 : failures + 1;
    }
    return this.#giveUp();
  }

  #giveUp(): never {
    const { name } = this.#line;
    const lost = `the board on ${name} has stopped answering, or the line is too noisy`;
    if (this.#hasAnswered) refuse(lost, undefined, "check the cable, and run again");
    const isHeard = this.#reader.bytesHeard > 0;
    const message = isHeard ? `what answers on ${name} is not an SECD board` : `nothing answers on ${name}`;
    const advice = "the board needs the bitstream from secd verilog --board";
    return refuse(message, undefined, advice, ...PORT_ADVICE);
  }
}
