import { refuse } from "../../grammar/diagnostic.js";
import { disassemble, readImage } from "../../index.js";
import { displayName, readText } from "../io/files.js";
import { writeOutput } from "../io/output.js";
import { type Command, command, EXIT } from "../usage/command.js";
import { OUTPUT } from "../usage/options.js";

export const disasm: Command = command({
  name: "disasm",
  operands: "IMAGE",
  summary: "Turn an image back into assembly",
  example: "secd disasm fib.img",
  options: OUTPUT,
  async action([path, extra], flags) {
    if (path === undefined || extra !== undefined) refuse("name one image, or - for standard input");
    await writeOutput(flags.output, disassemble(readImage(await readText(path), displayName(path))));
    return EXIT.success;
  },
});
