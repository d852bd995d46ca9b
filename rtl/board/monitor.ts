/** The monitor: it obeys the host's frames, and has the memory whenever the core is stopped. `protocol.ts` has the commands. */
import type { Core } from "../chip.js";
import {
  all,
  bit,
  concat,
  constant,
  type Expr,
  is,
  mux,
  not,
  plus,
  type Register,
  register,
  select,
  slice,
  some,
  type Update,
  update,
  wire,
} from "../hdl/expr.js";
import type { Module } from "../hdl/verilog-module.js";
import type { Firmware } from "../test-bench/firmware.js";
import { lanesOf } from "../verilog/system.js";
import { COMMAND, FRAME, PAGE_BITS, STATUS } from "./protocol.js";
import { runControl } from "./run-control.js";
import { serial } from "./serial.js";

const MODES = ["listen", "obey", "fill", "fetch", "load", "speak"] as const;
type Mode = (typeof MODES)[number];

/** The core's memory has two banks, for the high word and the low. */
export function monitor(core: Core, firmware: Firmware, signature: number, clocksPerBit: number): Module {
  const [command, address, low, high] = Object.entries(FRAME).map(([name, width]) =>
    register(name, width),
  ) as [Register, Register, Register, Register];
  const modeRegister = register("mode", 3);
  const writes = register("writes", STATUS.writes);
  const mode = wire("mode_code", modeRegister);
  const isIn = (name: Mode): Expr => is(mode, MODES.indexOf(name));
  const toMode = (name: Mode): Expr => constant(MODES.indexOf(name), mode.width);
  const says = (name: keyof typeof COMMAND): Expr => is(command, COMMAND[name]);
  const obeys = (name: keyof typeof COMMAND): Expr => all(isIn("obey"), says(name));

  const input = register("serial_in", 1);
  const mpc = register("mpc", core.mpc.width);
  const line = serial(
    { input, speaks: isIn("speak"), prepares: isIn("load"), outgoing: bit(command, 0) },
    clocksPerBit,
  );
  const run = runControl(firmware, mpc, obeys("start"), obeys("stop"));

  const coreAddress = register("memory_address", address.width);
  const coreReads = register("memory_read", 1);
  const stores = wire("stores", some(obeys("write"), isIn("fill")));
  const banks = lanesOf(core).map(({ name, data, width }, at) => ({
    name,
    word: register(data, width),
    coreWrites: register(`${name}_write`, 1),
    coreData: register(`${name}_write_data`, width),
    own: at === 0 ? high : low,
  }));
  const ramPins = banks.flatMap(({ name, coreWrites, coreData, own }) => [
    [`ram_${name}_select`, mux(run.running, some(coreReads, coreWrites), some(stores, isIn("fetch")))],
    [`ram_${name}_write`, mux(run.running, coreWrites, stores)],
    [`ram_${name}_data`, mux(run.running, coreData, own)],
  ]);

  const goesOn = wire(
    "reads_on",
    all(isIn("speak"), line.ends, says("read"), not(is(slice(address, 0, PAGE_BITS), 2 ** PAGE_BITS - 1))),
  );
  const after: Record<Mode, Expr> = {
    listen: mux(line.ends, toMode("obey"), mode),
    obey: mux(says("write"), toMode("listen"), mux(says("fill"), toMode("fill"), toMode("fetch"))),
    fill: mux(is(address, 2 ** address.width - 1), toMode("fetch"), mode),
    fetch: toMode("load"),
    load: toMode("speak"),
    speak: mux(line.ends, mux(goesOn, toMode("fetch"), toMode("listen")), mode),
  };
  const [highWord, lowWord] = banks.map(({ word }) => word) as [Register, Register];
  const status = concat(run.outcome, writes, slice(run.cycles, low.width, STATUS.cycles));
  const answerLow = mux(says("identify"), constant(signature, low.width), slice(run.cycles, 0, low.width));
  const inChain = (field: Register, above: Expr, otherwise: Expr): Update =>
    update(field, mux(line.shifts, concat(bit(above, 0), slice(field, 1, field.width - 1)), otherwise));

  return {
    name: "secd_monitor",
    inputs: [
      input,
      mpc,
      coreAddress,
      coreReads,
      ...banks.flatMap(({ word, coreWrites, coreData }) => [word, coreWrites, coreData]),
    ],
    outputs: {
      serial_out: line.output,
      red_n: not(run.red),
      green_n: not(run.green),
      core_reset: not(run.running),
      core_button: run.presses,
      ram_address: mux(run.running, coreAddress, address),
      ...Object.fromEntries(ramPins),
    },
    updates: [
      update(
        modeRegister,
        select(
          mode,
          MODES.map((name) => after[name]),
          toMode("listen"),
        ),
      ),
      update(writes, mux(obeys("write"), plus(writes, 1), writes)),
      inChain(command, address, command),
      inChain(address, low, mux(some(isIn("fill"), goesOn), plus(address, 1), address)),
      inChain(low, high, mux(isIn("load"), mux(says("read"), lowWord, answerLow), low)),
      inChain(high, line.incoming, mux(isIn("load"), mux(says("read"), highWord, status), high)),
      ...line.updates,
      ...run.updates,
    ],
    codes: new Map([["mode_code", MODES]]),
  };
}
