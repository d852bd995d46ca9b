/** Any chip and its memory as synthesisable Verilog-2005. */
import type { Core } from "../chip.js";
import type { Expr } from "../hdl/expr.js";
import { indented, printModule } from "../hdl/verilog-module.js";
import { literal, range } from "../hdl/verilog-signals.js";
import type { Firmware } from "../test-bench/firmware.js";

export const NOTICE = "// Written by secd-chip from its description of the chip. Edits here will be lost.";

/** One bank of memory, as a slice of the RAM's word. `data` is the core's name for what is read. */
export interface Lane {
  readonly name: string;
  readonly width: number;
  readonly bits: string;
  readonly data: string;
  /** What the RAM's ports for it start with. */
  readonly prefix: string;
}

export function lanesOf({ port: { banks, latches } }: Core): Lane[] {
  let top = widthOfCell(banks);
  return banks.map(({ name, width }, at) => {
    top -= width;
    const isAlone = banks.length === 1;
    const data = latches?.[at]?.name ?? `${name}_read_data`;
    return {
      name,
      width,
      data,
      bits: isAlone ? "" : `[${top + width - 1}:${top}]`,
      prefix: isAlone ? "" : `${name}_`,
    };
  });
}

function widthOfCell(banks: Core["port"]["banks"]): number {
  return banks.reduce((sum, { width }) => sum + width, 0);
}

function outputsOf({ port, writes, mpc }: Core): Record<string, Expr> {
  const lanes = writes.flatMap(({ memory, enable, data }) => [
    [`${memory.name}_write`, enable],
    [`${memory.name}_write_data`, port.markMask && memory === port.banks.at(-1) ? port.markMask.data : data],
  ]);
  return {
    memory_address: port.address,
    ...(port.latches && { memory_read: port.reads }),
    ...Object.fromEntries(lanes),
    ...(port.markMask && { memory_keep_marks: port.markMask.keeps }),
    mpc,
  };
}

/** `rowComments` has a line of text for each microinstruction. */
export function printCore(core: Core, rowComments: readonly string[]): string {
  const { latches } = core.port;
  const module = printModule({
    name: "secd_core",
    inputs: [...core.inputs, ...lanesOf(core).map(({ data, width }) => ({ name: data, width }))],
    outputs: outputsOf(core),
    updates: core.updates.filter(({ register }) => !latches?.includes(register)),
    codes: core.codes,
    comments: new Map([["microinstruction", rowComments]]),
  });
  return `${NOTICE}
// The SECD chip, for a memory of ${core.cells} cells. After reset it idles until the button is high.
// It needs the word at memory_address ${latches ? "in the clock after memory_read is high" : "within the same clock"}.
${module}`;
}

export function printRam(core: Core): string {
  const lanes = lanesOf(core);
  const { address, banks, latches, markMask } = core.port;
  const ports = [
    "input wire clock",
    `input wire ${range(address.width)}address`,
    ...(latches ? ["input wire read"] : []),
    ...lanes.flatMap(({ prefix, width }) => [
      `output ${latches ? "reg" : "wire"} ${range(width)}${prefix}read_data`,
      `input wire ${prefix}write`,
      `input wire ${range(width)}${prefix}write_data`,
    ]),
    ...(markMask ? ["input wire keep_marks"] : []),
  ];
  const statements = lanes.flatMap(({ prefix, bits, width }, at) => {
    const write = (when: string, to: string, from: string): string =>
      `always @(posedge clock) if (${prefix}write${when}) words[address]${to} <= ${prefix}write_data${from};`;
    // The last lane has the cell's lowest bits, and its top two are the collector's.
    const marks = `[${width - 1}:${width - 2}]`;
    const rest = `[${width - 3}:0]`;
    return [
      latches
        ? `initial ${prefix}read_data = 0;\nalways @(posedge clock) if (read) ${prefix}read_data <= words[address]${bits};`
        : `assign ${prefix}read_data = words[address]${bits};`,
      ...(markMask && at === lanes.length - 1
        ? [write(" && !keep_marks", marks, marks), write("", rest, rest)]
        : [write("", bits, "")]),
    ];
  });
  const beyond = `
  // A read ahead of need may go past the last cell.
  integer spare;
  initial for (spare = ${core.cells}; spare < ${2 ** address.width}; spare = spare + 1) words[spare] = 0;
`;
  return `${NOTICE}
// Memory that is ${latches ? "read and" : "read at once, and"} written at the clock's edge.
module secd_ram #(parameter FILE = "memory.hex") (
${indented(ports.join(",\n"))}
);
  reg ${range(widthOfCell(banks))}words [0:${2 ** address.width - 1}];

  initial $readmemh(FILE, words, 0, ${core.cells - 1});
${latches && core.cells < 2 ** address.width ? beyond : ""}
${indented(statements.join("\n\n"))}
endmodule
`;
}

export function printSystem(core: Core, { idle, errors }: Firmware): string {
  const lanes = lanesOf(core);
  const wires = [...Object.entries(outputsOf(core)), ...lanes.map((lane) => [lane.data, lane] as const)];
  const toRam = [
    ".address(memory_address)",
    ...(core.port.latches ? [".read(memory_read)"] : []),
    ...lanes.flatMap(({ name, prefix, data }) => [
      `.${prefix}read_data(${data})`,
      `.${prefix}write(${name}_write)`,
      `.${prefix}write_data(${name}_write_data)`,
    ]),
    ...(core.port.markMask ? [".keep_marks(memory_keep_marks)"] : []),
  ];
  const isAt = (row: number): string => `mpc == ${literal(row, core.mpc.width)}`;
  return `${NOTICE}
// The core with its memory, which starts as a file of hexadecimal words.
module secd_system #(parameter MEMORY_FILE = "memory.hex") (
  input wire clock,
  input wire reset,
  input wire button,
  output wire idle,
  output wire error
);
${wires.map(([name, { width }]) => `  wire ${range(width)}${name};`).join("\n")}

  secd_core core (
    .clock(clock), .reset(reset), .button(button),
    ${wires.map(([name]) => `.${name}(${name})`).join(",\n    ")}
  );
  secd_ram #(.FILE(MEMORY_FILE)) ram (
    .clock(clock),
    ${toRam.join(",\n    ")}
  );

  assign idle = ${isAt(idle)};
  assign error = ${errors.map(isAt).join(" || ") || "1'd0"};
endmodule
`;
}
