import { refuse } from "../../grammar/diagnostic.js";
import { verilogFiles } from "../../index.js";
import { BOARDS, boardChip } from "../../toolchain/board/index.js";
import { writeFolder } from "../io/output.js";
import { shellLine } from "../io/shell.js";
import { stdout } from "../io/standard.js";
import { loadMicrocode } from "../microcode/load.js";
import { loadProgramFor } from "../run/program.js";
import { type Command, command, EXIT, takesOneOf, takesValue } from "../usage/command.js";
import { HEAP, MICROCODE, PROGRAM, runOptions } from "../usage/options.js";

const NO_PROGRAM =
  "# secd asm FILE --format readmemh -o memory.hex, with the same --heap and --chip, makes a program to run";
const BENCH_STEPS = [
  "# with Icarus Verilog:",
  "iverilog -o secd.vvp secd_*.v && vvp -n secd.vvp",
  "# or with Verilator:",
  "verilator --binary -O3 --top-module secd_bench secd_*.v && obj_dir/Vsecd_bench",
];
const BOARD_STEPS = [
  "# with Yosys, nextpnr and IceStorm:",
  "make",
  "# with the board plugged in:",
  "make flash",
  "# and then: secd board FILE --port DEVICE",
];

export const verilog: Command = command({
  name: "verilog",
  operands: "[FILE [ARG…]] -o DIR",
  summary: "Write the chip as Verilog, with a test bench or for a board",
  example: "secd verilog examples/fib.secd 10 -o chip",
  options: {
    output: { ...takesValue("The folder to write to"), alias: "o" },
    board: takesOneOf(BOARDS, "Write a design for this FPGA board, with a Makefile"),
    ...PROGRAM,
    ...HEAP,
    ...MICROCODE,
  },
  async action(operands, flags) {
    const folder = flags.output || refuse("name a folder for the files, with -o");
    const { board, microcode } = flags;
    const chip = flags.chip ?? (board && !microcode ? boardChip() : undefined);
    const options = { ...runOptions(flags), board, microcode: await loadMicrocode({ ...flags, chip }) };
    const image =
      operands.length > 0 ? await loadProgramFor(operands, flags, [options.microcode]) : undefined;
    const files = verilogFiles(image, options);
    await writeFolder(folder, files);

    const steps = board ? BOARD_STEPS : [...(image ? [] : [NO_PROGRAM]), ...BENCH_STEPS];
    const lines = [
      `# wrote ${[...files.keys()].join(", ")}`,
      shellLine(["cd", folder.startsWith("-") ? `./${folder}` : folder]),
      ...steps,
    ];
    stdout.write(`${lines.join("\n")}\n`);
    return EXIT.success;
  },
});
