/** The chip and its memory as synthesisable Verilog-2005. */

import type { Chip } from "../chip.js";
import type { Update } from "../expr.js";
import type { Firmware } from "../test-bench.js";
import { bare, literal, range, Signals } from "./signals.js";

export const NOTICE = "// Written by secd-chip from its description of the chip. Edits here will be lost.";

function indented(text: string, depth = 1): string {
  return text.replace(/^(?=.)/gm, "  ".repeat(depth));
}

function assignment(signals: Signals, { register, next }: Update): string {
  if (next.kind === "select" && next.index.width === 1 && next.cases[0] === register)
    return `if (${bare(signals.text(next.index))}) ${register.name} <= ${bare(signals.text(next.otherwise))};`;
  return `${register.name} <= ${bare(signals.text(next, `next_${register.name}`))};`;
}

/** `rowComments` has a line of text for each microinstruction. */
export function printCore(chip: Chip, rowComments: readonly string[]): string {
  const { control, format, updates, writes } = chip;
  const signals = new Signals(new Map([["microinstruction", rowComments]]));
  const edge = updates.map((update) => assignment(signals, update));
  const port = writes.flatMap(({ address, enable, data }) =>
    Object.entries({ address, write: enable, write_data: data }).map(
      ([name, value]) => `assign memory_${name} = ${bare(signals.text(value))};`,
    ),
  );
  const registers = updates.map(({ register }) => register);
  const sections = [
    ...signals.parameters(),
    registers
      .filter((register) => register !== control.mpc)
      .map(({ name, width }) => `reg ${range(width)}${name};`)
      .join("\n"),
    ...signals.blocks,
    port.join("\n"),
    [
      "always @(posedge clock) if (reset) begin",
      ...registers.map(({ name, width }) => `  ${name} <= ${literal(0, width)};`),
      "end else begin",
      ...edge.map((line) => `  ${line}`),
      "end",
    ].join("\n"),
  ];
  return `${NOTICE}
// The SECD chip, for a memory of ${chip.cells} cells. After reset it idles until the button is high.
module secd_core (
  input wire clock,
  input wire reset,
  input wire button,
  // The word at memory_address must be on memory_read_data within the same clock.
  output wire ${range(format.addressBits)}memory_address,
  input wire ${range(format.wordBits)}memory_read_data,
  output wire memory_write,
  output wire ${range(format.wordBits)}memory_write_data,
  output reg ${range(control.mpc.width)}mpc
);
${indented(sections.join("\n\n").replace(/^(wire .*\n)\n(?=wire )/gm, "$1"))}
endmodule
`;
}

export function printRam({ format, cells }: Chip): string {
  const word = range(format.wordBits);
  return `${NOTICE}
// Memory that is read at once, and written at the clock's edge.
module secd_ram #(parameter FILE = "memory.hex") (
  input wire clock,
  input wire ${range(format.addressBits)}address,
  output wire ${word}read_data,
  input wire write,
  input wire ${word}write_data
);
  reg ${word}words [0:${2 ** format.addressBits - 1}];

  initial $readmemh(FILE, words, 0, ${cells - 1});

  assign read_data = words[address];

  always @(posedge clock) if (write) words[address] <= write_data;
endmodule
`;
}

export function printSystem({ format, control }: Chip, { idle, errors }: Firmware): string {
  const [word, address] = [range(format.wordBits), range(format.addressBits)];
  const isAt = (row: number): string => `mpc == ${literal(row, control.mpc.width)}`;
  return `${NOTICE}
// The core with its memory, which starts as a file of hexadecimal words.
module secd_system #(parameter MEMORY_FILE = "memory.hex") (
  input wire clock,
  input wire reset,
  input wire button,
  output wire idle,
  output wire error
);
  wire ${address}address;
  wire ${word}read_data, write_data;
  wire write;
  wire ${range(control.mpc.width)}mpc;

  secd_core core (
    .clock(clock), .reset(reset), .button(button), .mpc(mpc),
    .memory_address(address), .memory_read_data(read_data), .memory_write(write), .memory_write_data(write_data)
  );
  secd_ram #(.FILE(MEMORY_FILE)) ram (
    .clock(clock), .address(address), .read_data(read_data), .write(write), .write_data(write_data)
  );

  assign idle = ${isAt(idle)};
  assign error = ${errors.map(isAt).join(" || ") || "1'd0"};
endmodule
`;
}
