/** The iCEBreaker, with its iCE40 UP5K: the wiring, the vendor's RAM cells, and the pins. */
import type { Core } from "../chip.js";
import { indented, type Module, printModule } from "../hdl/verilog-module.js";
import { range } from "../hdl/verilog-signals.js";
import type { Firmware } from "../test-bench/firmware.js";
import { lanesOf, NOTICE } from "../verilog/system.js";
import { makefile } from "./makefile.js";
import { monitor } from "./monitor.js";
import { powerOn } from "./power-on.js";
import { BAUD, FRAME } from "./protocol.js";

export const BOARDS = ["icebreaker"] as const;
export const BOARD_CELLS: number = 2 ** FRAME.address;

const MEGAHERTZ = 12;
const RAM_BITS = 16;
const PINS = { clock: 35, serial_in: 6, serial_out: 9, button_n: 10, red_n: 11, green_n: 37 } as const;
const INPUTS: readonly string[] = ["clock", "serial_in", "button_n"];

/** The RAMs give a word in the clock after its address, and together they are two words wide. */
export function suitsBoard({ port: { latches, banks } }: Core): boolean {
  return latches !== undefined && `${banks.map(({ width }) => width)}` === `${[FRAME.high, FRAME.low]}`;
}

function instance(module: string, name: string, ports: readonly string[]): string {
  return `${module} ${name} (\n${indented(ports.join(",\n"))}\n);`;
}

function printTop(core: Core, { name, inputs, outputs }: Module): string {
  const signals = [...inputs, ...Object.entries(outputs).map(([port, { width }]) => ({ name: port, width }))];
  const joined = (ports: readonly { name: string }[]): string[] =>
    ports.map((port) => `.${port.name}(${port.name})`);
  const rams = lanesOf(core).flatMap((lane) =>
    Array.from({ length: lane.width / RAM_BITS }, (_, part) => {
      const ram = `ram_${lane.name}`;
      const bits = `[${(part + 1) * RAM_BITS - 1}:${part * RAM_BITS}]`;
      return instance("SB_SPRAM256KA", `${ram}${part}`, [
        `.CLOCK(clock), .ADDRESS(ram_address), .CHIPSELECT(${ram}_select), .WREN(${ram}_write), .MASKWREN(4'b1111)`,
        `.DATAIN(${ram}_data${bits}), .DATAOUT(${lane.data}${bits})`,
        ".STANDBY(1'b0), .SLEEP(1'b0), .POWEROFF(1'b1)",
      ]);
    }),
  );
  const body = [
    signals
      .filter((signal) => !(signal.name in PINS))
      .map((signal) => `wire ${range(signal.width)}${signal.name};`)
      .join("\n"),
    "wire monitor_reset;",
    instance(powerOn().name, "power_on", [
      ".clock(clock)",
      ".reset(1'b0)",
      ".button_n(button_n)",
      ".monitor_reset(monitor_reset)",
    ]),
    instance(name, "monitor", [".clock(clock)", ".reset(monitor_reset)", ...joined(signals)]),
    instance("secd_core", "core", [
      ".clock(clock)",
      ".reset(core_reset)",
      ".button(core_button)",
      ...joined(inputs.filter((port) => !(port.name in PINS))),
    ]),
    ...rams,
  ];
  return `${NOTICE}
// The core, its monitor and its memory. The button resets them.
module secd_board (
${indented(
  Object.keys(PINS)
    .map((pin) => `${INPUTS.includes(pin) ? "input" : "output"} wire ${pin}`)
    .join(",\n"),
)}
);
${indented(body.join("\n\n"))}
endmodule
`;
}

/** All but the core, by file name. */
export function boardFiles(core: Core, firmware: Firmware, signature: number): [string, string][] {
  const module = monitor(core, firmware, signature, (MEGAHERTZ * 1e6) / BAUD);
  return [
    [
      "secd_monitor.v",
      `${NOTICE}\n// Loads memory over the serial line, runs the core, and counts its cycles.\n${printModule(module)}`,
    ],
    ["secd_power_on.v", `${NOTICE}\n${printModule(powerOn())}`],
    ["secd_board.v", printTop(core, module)],
    [
      "secd.pcf",
      Object.entries(PINS)
        .map(([name, pin]) => `set_io ${name} ${pin}\n`)
        .join(""),
    ],
    ["Makefile", makefile(MEGAHERTZ)],
  ];
}
