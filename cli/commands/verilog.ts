import { refuse } from "../../grammar/diagnostic.js";
import { printable } from "../../grammar/wording.js";
import { verilogFiles } from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { loadMicrocode } from "../microcode.js";
import { HEAP, MICROCODE, PROGRAM, runOptions } from "../options.js";
import { writeFolder } from "../output.js";
import { loadProgram } from "../program.js";

function shellWord(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  return /^[\w./-]+$/.test(word) ? word : `'${printable(word).replaceAll("'", "'\\''")}'`;
}

export const verilog: Command = command({
  name: "verilog",
  operands: "[FILE [ARG…]] -o DIR",
  summary: "Write the chip as Verilog, with a test bench",
  example: "secd verilog examples/fib.secd 10 -o chip",
  options: {
    output: { alias: "o", type: "string", requiresArg: true, describe: "The folder to write to" },
    ...PROGRAM,
    ...HEAP,
    ...MICROCODE,
  },
  async action(operands, flags) {
    const folder = flags.output || refuse("name a folder for the files, with -o");
    const options = { ...runOptions(flags), microcode: await loadMicrocode(flags) };
    const image = operands.length > 0 ? await loadProgram(operands, flags, options.microcode) : undefined;
    const files = verilogFiles(image, options);
    await writeFolder(folder, files);

    const lines = [
      `# wrote ${[...files.keys()].join(", ")}`,
      `cd ${shellWord(folder)}`,
      ...(image
        ? []
        : [
            "# secd asm FILE --format readmemh -o memory.hex, with the same --heap and --chip, makes a program to run",
          ]),
      "# with Icarus Verilog:",
      "iverilog -o secd.vvp secd_*.v && vvp -n secd.vvp",
      "# or with Verilator:",
      "verilator --binary -O3 --top-module secd_bench secd_*.v && obj_dir/Vsecd_bench",
    ];
    process.stdout.write(`${lines.join("\n")}\n`);
    return EXIT.success;
  },
});
