/** A Verilog test bench: it presses the button, counts cycles, and prints the result. */
import type { Core } from "../chip.js";
import type { Collector } from "../collector.js";
import { register } from "../hdl/expr.js";
import { indented } from "../hdl/verilog-module.js";
import { bare, range, Signals } from "../hdl/verilog-signals.js";
import { TAG } from "../word.js";
import { lanesOf, NOTICE } from "./system.js";

const MOST_PRINTED = 100_000;

/** Icarus cannot read a very long string. */
const BYTES_PER_STRING = 64;

/** Every byte but a letter or digit is escaped, so that a symbol's name stays text. */
function printStatement(name: string): string {
  const bytes = Array.from(new TextEncoder().encode(name), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  const writes: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_STRING)
    writes.push(`$write("%0s", "${bytes.slice(at, at + BYTES_PER_STRING).join("")}");`);
  return writes.length === 1 ? writes.join("") : `begin\n        ${writes.join("\n        ")}\n      end`;
}

/** What a line of the trace holds, in order. */
export function tracedSignals({ updates }: Core): string[] {
  return ["bus", ...updates.map(({ register }) => register.name)];
}

/** Wires that take the register `value` apart, whatever the chip's words look like. */
function printParts(core: Core, { forwards }: Collector, width: number): string {
  const lanes = lanesOf(core);
  const signals = new Signals({
    read: ({ name }, address) =>
      `system.ram.words[${address}]${lanes.find((lane) => lane.name === name)?.bits}`,
  });
  const value = register("value", width);
  // A run may end in the middle of a collection.
  const current = (forwards && core.forwarded?.(value)) ?? value;
  const parts = Object.entries(core.partsOf(current)).map(
    ([name, part]) => `wire ${range(part.width)}${name} = ${bare(signals.text(part, `chosen_${name}`))};`,
  );
  const unused = ["// verilator lint_off UNUSED", ...signals.blocks, "// verilator lint_on UNUSED"];
  return indented([`reg ${range(width)}value = 0;`, ...unused, ...parts].join("\n"));
}

export function printTestBench(core: Core, collector: Collector, symbols: readonly string[]): string {
  const traced = tracedSignals(core);
  const width = core.registers.s?.width ?? 0;
  const names = symbols.map((name, number) => `      28'd${number}: ${printStatement(name)}\n`);
  return `${NOTICE}
// Runs the program in memory.hex. +trace=FILE writes the bus and the registers at each clock, +dump=FILE
// writes memory at the end, and +max_cycles=N stops early. Unlike the simulator, the hardware checks no types.
module secd_bench;
  reg clock = 0, reset = 1, button = 0;
  wire idle, error;
  reg [63:0] cycles = 0, max_cycles;
  reg [8*1000-1:0] path;
  integer trace = 0;

  secd_system system (.clock(clock), .reset(reset), .button(button), .idle(idle), .error(error));

  task tick;
    begin
      #5 clock = 1;
      #5 clock = 0;
    end
  endtask

${printParts(core, collector, width)}

  task print_atom;
    if (tag == 2'd${TAG.number}) $write("%0d", $signed(payload));
    else if (tag == 2'd${TAG.capsule}) $write("#<capsule>");
    else case (payload)
${names.join("")}      default: $write("#<symbol %0d>", payload);
    endcase
  endtask

  // Prints the value as an S-expression. What is left of each open list waits in rests.
  reg ${range(width)}rests [0:${MOST_PRINTED}];
  task print_value;
    reg is_rest;
    integer depth, steps;
    begin
      is_rest = 0;
      depth = 0;
      for (steps = 0; steps < ${MOST_PRINTED} && (depth > 0 || steps == 0); steps = steps + 1) begin
        if (is_rest) value = rests[depth];
        #1 if (tag == 2'd${TAG.pair}) begin
          $write("%s", is_rest ? " " : "(");
          if (!is_rest) depth = depth + 1;
          rests[depth] = cdr;
          value = car;
          is_rest = 0;
        end else begin
          if (!is_rest || tag != 2'd${TAG.symbol} || payload != 0) begin
            if (is_rest) $write(" . ");
            print_atom;
          end
          if (is_rest) $write(")");
          if (is_rest) depth = depth - 1;
          is_rest = 1;
        end
      end
      if (depth > 0) $write(" ...");
    end
  endtask

  initial begin
    if (!$value$plusargs("max_cycles=%d", max_cycles)) max_cycles = ~64'd0;
    if ($value$plusargs("trace=%s", path)) trace = $fopen(path, "w");
    tick;
    reset = 0;
    tick;
    button = 1;
    tick;
    button = 0;
    while (!idle && !error && cycles < max_cycles) begin
      if (trace != 0) $fdisplay(trace, "${traced.map(() => "%0h").join(" ")}",
${traced.map((name) => `        system.core.${name}`).join(",\n")});
      tick;
      cycles = cycles + 1;
    end
    if (trace != 0) $fclose(trace);
    if ($value$plusargs("dump=%s", path)) $writememh(path, system.ram.words, 0, ${core.cells - 1});
    if (idle) begin
      $write("result: ");
      value = ${core.cells - 1};
      #1 value = cdr;
      print_value;
      $display;
    end else if (error) $display("error: out of memory, or not an instruction");
    else $display("stopped");
    $display("cycles: %0d", cycles);
    $finish;
  end
endmodule
`;
}
