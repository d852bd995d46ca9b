import { checkFits, formatListing, formatReadmemh, writeImage } from "../../index.js";
import { writeOutput } from "../io/output.js";
import { loadRun } from "../run/program.js";
import { type Command, command, EXIT, takesOneOf } from "../usage/command.js";
import { HEAP, MICROCODE, OUTPUT, PROGRAM } from "../usage/options.js";

const WRITERS = { image: writeImage, readmemh: formatReadmemh, listing: formatListing } as const;

export const asm: Command = command({
  name: "asm",
  operands: "FILE [ARG…]",
  summary: "Assemble a program to an image, a memory file or a listing",
  example: "secd asm examples/fib.secd -o fib.img",
  options: {
    ...OUTPUT,
    format: { ...takesOneOf(["image", "readmemh", "listing"], "What to write"), default: "image" },
    ...PROGRAM,
    ...HEAP,
    ...MICROCODE,
  },
  async action(operands, flags) {
    const { image, options } = await loadRun(operands, { ...flags, stdin: "skip" });
    checkFits(image, options);
    await writeOutput(flags.output, WRITERS[flags.format](image, options));
    return EXIT.success;
  },
});
