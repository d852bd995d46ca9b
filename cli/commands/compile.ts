import { refuse } from "../../grammar/diagnostic.js";
import { compile as compileText } from "../../index.js";
import { emitNames } from "../../toolchain/build.js";
import { writeOutput } from "../io/output.js";
import { readProgram } from "../run/program.js";
import { type Command, command, EXIT, takesOneOf } from "../usage/command.js";
import { OUTPUT, PROGRAM } from "../usage/options.js";

export const compile: Command = command({
  name: "compile",
  operands: "FILE [ARG…]",
  summary: "Compile source to assembly",
  example: "secd compile examples/factorial.lam",
  options: {
    ...OUTPUT,
    emit: { ...takesOneOf(emitNames(), "What to write"), default: "assembly" },
    ...PROGRAM,
  },
  async action(operands, flags) {
    const { program, options } = await readProgram(operands, { ...flags, stdin: "skip" });
    if (typeof program !== "string")
      refuse("an image is compiled already", undefined, "secd disasm shows its assembly");
    await writeOutput(flags.output, compileText(program, { ...options, emit: flags.emit }));
    return EXIT.success;
  },
});
