import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, chooseMicrocode, verilogFiles } from "../../index.js";
import { encodeFrame, FrameReader } from "../../toolchain/board/frames.js";
import { runOnBoard } from "../../toolchain/board/index.js";
import { secd } from "../support/cli.js";

const word = fc.nat(2 ** 32 - 1);
const frames = fc.record({ command: fc.nat(63), address: fc.nat(16383), low: word, high: word });

test("a frame with a lost byte or a wrong bit is dropped, and its neighbours are not", () => {
  const survives = (before, frame, after, at, flip) => {
    const bytes = encodeFrame(frame);
    // The first byte's marker only says where to begin, so it may be lost with no harm.
    const spoilt = flip === null ? bytes.toSpliced(at, 1) : bytes.with(at, bytes[at] ^ (2 << flip));
    expect(new FrameReader().read([...encodeFrame(before), ...spoilt, ...encodeFrame(after)])).toEqual([
      { ...before },
      { ...after },
    ]);
  };
  fc.assert(fc.property(frames, frames, frames, fc.nat(13), fc.option(fc.nat(6)), survives));
});

/** Runs a program on a line that answers each request with these bytes, and gives the refusal. */
function refusalFrom(answer) {
  let waiting = [];
  const line = {
    name: "tty",
    send(bytes) {
      waiting = new FrameReader().read(bytes).flatMap(answer);
    },
    receive: async () => Uint8Array.from(waiting.splice(0)),
  };
  const options = {
    microcode: chooseMicrocode({ chip: "banff" }),
    isAnyCollector: true,
    goesOn: async () => true,
  };
  return expect(runOnBoard(assemble("LDC 1"), line, options)).rejects;
}

test.each([
  ["nothing answers on tty", () => []],
  ["what answers on tty is not an SECD board", () => [...Buffer.from("login: ")]],
  [
    "wrong bitstream: it is of another microprogram or version",
    (request) => encodeFrame({ ...request, low: 7 }),
  ],
])("%s", (message, answer) => refusalFrom(answer).toThrow(message));

test("a board's files are the design, its pins and a Makefile", () => {
  const files = verilogFiles(undefined, { chip: "banff", board: "icebreaker" });
  expect([...files.keys()]).toEqual([
    "secd_core.v",
    "secd_monitor.v",
    "secd_power_on.v",
    "secd_board.v",
    "secd.pcf",
    "Makefile",
  ]);
  expect(files.get("secd_board.v")).not.toMatch(/always|assign/);
});

test.each([
  ["verilog --board icebreaker --chip calgary -o unused", "--chip banff suits the board"],
  ["verilog --board icebreaker --heap 1k -o unused", "the board has 16,384 cells"],
  ["verilog --board icebreaker examples/fib.secd -o unused", "a bitstream holds no program"],
  ["board examples/fib.secd 1", "--port"],
  [
    "board examples/fib.secd 1 --port no/such/device",
    /cannot open no\/such\/device|needs the package serialport/,
  ],
])("secd %s is refused", (line, message) => {
  expect(secd(line.split(" "))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
