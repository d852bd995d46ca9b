import { refuse } from "../../grammar/diagnostic.js";
import { disassemble, readImage } from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { displayName, readText } from "../files.js";
import { OUTPUT } from "../options.js";
import { writeOutput } from "../output.js";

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
