/** A circuit as a module of synthesisable Verilog-2005, with a clock and a synchronous reset to zeros. */
import type { Expr, Register, Update } from "./expr.js";
import { type Annotations, bare, literal, range, Signals } from "./verilog-signals.js";

export interface Module extends Annotations {
  readonly name: string;
  readonly inputs: readonly Pick<Register, "name" | "width">[];
  /** A register may be an output under its own name. */
  readonly outputs: Readonly<Record<string, Expr>>;
  readonly updates: readonly Update[];
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

function assignment(signals: Signals, { register, next }: Update): string {
  if (next.kind === "select" && next.index.width === 1 && next.cases[0] === register)
    return `if (${bare(signals.text(next.index))}) ${register.name} <= ${bare(signals.text(next.otherwise))};`;
  return `${register.name} <= ${bare(signals.text(next, `next_${register.name}`))};`;
}

export function printModule({ name, inputs, outputs, updates, ...annotations }: Module): string {
  const signals = new Signals(annotations);
  const registers = updates.map(({ register }) => register);
  const isRegister = (port: string): boolean => registers.some((register) => register.name === port);
  const ports = [
    "input wire clock",
    "input wire reset",
    ...inputs.map((input) => `input wire ${range(input.width)}${input.name}`),
    ...Object.entries(outputs).map(
      ([port, { width }]) => `output ${isRegister(port) ? "reg" : "wire"} ${range(width)}${port}`,
    ),
  ];
  const edge = updates.map((update) => assignment(signals, update));
  const assigns = Object.entries(outputs)
    .filter(([port]) => !isRegister(port))
    .map(([port, value]) => `assign ${port} = ${bare(signals.text(value))};`);
  const sections = [
    ...signals.parameters(),
    registers
      .filter((register) => !(register.name in outputs))
      .map((register) => `reg ${range(register.width)}${register.name};`)
      .join("\n"),
    ...signals.blocks,
    assigns.join("\n"),
    [
      "always @(posedge clock) if (reset) begin",
      ...registers.map((register) => `  ${register.name} <= ${literal(0, register.width)};`),
      "end else begin",
      ...edge.map((line) => `  ${line}`),
      "end",
    ].join("\n"),
  ];
  const body = sections.join("\n\n").replace(/^(wire .*\n)\n(?=wire )/gm, "$1");
  return `module ${name} (\n${indented(ports.join(",\n"))}\n);\n${indented(body)}\nendmodule\n`;
}
