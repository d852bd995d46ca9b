/** The serial line, and the frames on it. It either listens or speaks, so one timer, one counter and one CRC serve both. */
import {
  all,
  binary,
  bit,
  concat,
  constant,
  type Expr,
  HIGH,
  is,
  isBelow,
  LOW,
  mux,
  not,
  plus,
  register,
  some,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import { BITS_IN_BYTE, BODY_BITS, CRC, FRAME_BITS } from "./protocol.js";

/** The parts of a byte on the wire. Its seven bits of the frame come between the last two. */
const SLOT = { between: 0, start: 1, marker: 2, stop: 3 + BITS_IN_BYTE } as const;

export interface SerialPins {
  readonly input: Expr;
  readonly speaks: Expr;
  /** High in the clock before it starts to speak. */
  readonly prepares: Expr;
  /** The bit at the end of the frame's shift register. */
  readonly outgoing: Expr;
}

export interface Serial {
  readonly output: Expr;
  /** High when the frame must move down a bit, and take `incoming` at its top. As it is spoken it goes round, and so is kept. */
  readonly shifts: Expr;
  readonly incoming: Expr;
  /** High for a clock, when a frame has been spoken or has been heard whole. */
  readonly ends: Expr;
  readonly updates: readonly Update[];
}

function differ(left: Expr, right: Expr): Expr {
  return not(binary("eq", left, right));
}

function nextCrc(crc: Expr, data: Expr): Expr {
  const feedback = wire("feedback", differ(bit(crc, 0), data));
  const bits = Array.from({ length: CRC.bits }, (_, at) => {
    const above = at + 1 < CRC.bits ? bit(crc, at + 1) : LOW;
    return (CRC.polynomial >> at) & 1 ? differ(above, feedback) : above;
  });
  return concat(...bits.reverse());
}

export function serial({ input, speaks, prepares, outgoing }: SerialPins, clocksPerBit: number): Serial {
  // The line rests high, and registers start at 0, so these hold its opposite.
  const settling = register("settling", 1);
  const heardLow = register("heard_low", 1);
  const spokenLow = register("spoken_low", 1);
  const timer = register("timer", Math.ceil(Math.log2(clocksPerBit)));
  const slot = register("slot", 4);
  const count = register("bit_count", 7);
  const crc = register("crc", CRC.bits);

  const begins = wire("begins", all(is(slot, SLOT.between), some(speaks, heardLow)));
  const tick = wire("tick", all(not(is(slot, SLOT.between)), is(timer, 0)));
  const at = (name: keyof typeof SLOT): Expr => all(tick, is(slot, SLOT[name]));
  const isGlitch = all(at("start"), not(speaks), not(heardLow));
  const restarts = wire("restarts", some(prepares, all(at("marker"), not(speaks), not(heardLow))));
  const isBefore = (bits: number): Expr => isBelow(count, constant(bits, count.width));
  const isData = all(
    tick,
    not(isBelow(slot, constant(SLOT.marker + 1, slot.width))),
    not(is(slot, SLOT.stop)),
  );
  const counts = wire("counts", all(isData, isBefore(FRAME_BITS)));
  const data = wire("data", mux(speaks, mux(isBefore(BODY_BITS), outgoing, bit(crc, 0)), not(heardLow)));
  const isWhole = wire("is_whole", all(at("stop"), is(count, FRAME_BITS)));
  const level = mux(
    is(slot, SLOT.start),
    LOW,
    mux(is(slot, SLOT.marker), is(count, 0), mux(is(slot, SLOT.stop), HIGH, data)),
  );

  const reload = (clocks: number): Expr => constant(clocks - 1, timer.width);
  const running = mux(is(timer, 0), timer, plus(timer, -1));
  return {
    output: not(spokenLow),
    shifts: wire("shifts", all(counts, isBefore(BODY_BITS))),
    incoming: data,
    ends: wire("frame_ends", all(isWhole, is(crc, 0))),
    updates: [
      update(settling, not(input)),
      update(heardLow, settling),
      update(spokenLow, mux(all(tick, speaks), not(level), spokenLow)),
      // A listener samples each bit in its middle.
      update(
        timer,
        mux(tick, reload(clocksPerBit), mux(all(begins, not(speaks)), reload(clocksPerBit / 2 - 1), running)),
      ),
      update(
        slot,
        mux(
          some(at("stop"), isGlitch),
          constant(SLOT.between, slot.width),
          mux(some(tick, begins), plus(slot, 1), slot),
        ),
      ),
      // One more count takes it past the frame, so that stray bytes after it do nothing.
      update(
        count,
        mux(restarts, constant(0, count.width), mux(some(counts, isWhole), plus(count, 1), count)),
      ),
      update(crc, mux(restarts, constant(CRC.start, CRC.bits), mux(counts, nextCrc(crc, data), crc))),
    ],
  };
}
