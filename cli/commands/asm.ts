import { checkFits, formatListing, formatReadmemh, writeImage } from "../../index.js";
import { type Command, command, EXIT } from "../command.js";
import { HEAP, OUTPUT, PROGRAM, wholeNumber } from "../options.js";
import { writeOutput } from "../output.js";
import { loadProgram } from "../program.js";

const WRITERS = { image: writeImage, readmemh: formatReadmemh, listing: formatListing } as const;

export const asm: Command = command({
  name: "asm",
  operands: "FILE [ARG…]",
  summary: "Assemble a program to an image, a memory file or a listing",
  example: "secd asm examples/fib.secd -o fib.img",
  options: {
    ...OUTPUT,
    format: {
      choices: ["image", "readmemh", "listing"],
      default: "image",
      requiresArg: true,
      describe: "What to write",
    },
    ...PROGRAM,
    ...HEAP,
  },
  async action(operands, flags) {
    const options = { heap: wholeNumber("heap", flags.heap) };
    const image = await loadProgram(operands, flags);
    checkFits(image, options);
    await writeOutput(flags.output, WRITERS[flags.format](image, options));
    return EXIT.success;
  },
});
