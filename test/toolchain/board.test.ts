import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, chooseMicrocode, run, verilogFiles } from "../../index.js";
import { COMMAND, OUTCOMES, STATUS } from "../../rtl/board/protocol.js";
import { signatureOf } from "../../toolchain/board/bitstream.js";
import { encodeFrame, FrameReader } from "../../toolchain/board/frames.js";
import { runOnBoard } from "../../toolchain/board/index.js";
import { scratch, secd } from "../support/cli.js";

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

test("a silent port gets advice that holds after iceprog has taken the first port away", () =>
  refusalFrom(() => []).toMatchObject({
    diagnostic: { notes: expect.arrayContaining([expect.stringMatching(/plugged in again/)]) },
  }));

/** A board that has reached this cycle by the time it first answers in a run. */
function boardThatEnds(microcode, ending, cycles) {
  const waiting = [];
  let writes = 0;
  function answer(request) {
    if (request.command === COMMAND.write) return void writes++;
    const high =
      writes * 2 ** STATUS.cycles +
      OUTCOMES.indexOf(request.command === COMMAND.start ? "running" : ending) *
        2 ** (STATUS.cycles + STATUS.writes);
    const low = request.command === COMMAND.identify ? signatureOf(microcode) : cycles;
    waiting.push(...encodeFrame({ ...request, low, high }));
  }
  return {
    name: "tty",
    send: (bytes) => new FrameReader().read(bytes).forEach(answer),
    receive: async () => Uint8Array.from(waiting.splice(0)),
  };
}

test.each([
  ["is stopped late", "stopped", 0.5],
  ["finishes before it can be stopped", "done", 1],
])("--max-cycles gives the simulator's report when the board %s", async (_, ending, share) => {
  const microcode = chooseMicrocode({ chip: "banff" });
  const image = assemble(`LDC 0 ${"LDC 1 ADD ".repeat(200)}`);
  const cycles = Math.floor(share * run(image, { microcode }).cycles);
  const line = boardThatEnds(microcode, ending, cycles);
  const report = await runOnBoard(image, line, {
    microcode,
    isAnyCollector: false,
    maxCycles: 100,
    goesOn: async () => true,
  });
  const { status, error } = run(image, { microcode, maxCycles: 100 });
  expect(report).toMatchObject({ status, cycles: 100, error: { message: error.message } });
  expect(report.error.notes.at(-1)).toContain(`ran on to ${cycles.toLocaleString("en")}`);
});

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
    /cannot open no\/such\/device.*plugged in again|needs the package serialport/s,
  ],
])("secd %s is refused", (line, message) => {
  expect(secd(line.split(" "))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a program that is too large for the board is not told of a flag that the command lacks", () => {
  const cwd = scratch({ "a.secd": `LDC (${"1 ".repeat(20_000)}) STOP` });
  const { stderr } = secd(["board", "a.secd", "--port", "no/such/device"], { cwd });
  expect(stderr).toContain("the board's memory is fixed");
  expect(stderr).not.toContain("--heap");
});
