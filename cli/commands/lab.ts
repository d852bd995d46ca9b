import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { printable } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import {
  builtInMicrocode,
  chooseMicrocode,
  type MicrocodeOptions,
  readCollector,
  readMicrocode,
} from "../../index.js";
import { joinArguments } from "../../toolchain/languages/index.js";
import type { OwnMicrocode, Settings } from "../../web/workbench/settings.js";
import { readText } from "../io/files.js";
import { LOOPBACK, serve } from "../io/lab-server.js";
import { writeFolder } from "../io/output.js";
import { stdout } from "../io/standard.js";
import { findInclude, isBuiltInCollector } from "../microcode/load.js";
import { inPackage } from "../package.js";
import { readProgram } from "../run/program.js";
import { type Command, command, EXIT, type Flags, takesValue } from "../usage/command.js";
import { HEAP, MICROCODE, PROGRAM, wholeNumber } from "../usage/options.js";

/** The browser keeps edits by address, so the port should be the same each time. */
const USUAL_PORT = 1992;

const { apply: _, ...SOURCE } = PROGRAM;
const SETTINGS = { ...SOURCE, ...HEAP, ...MICROCODE } as const;

/** `read` must come to every file that the text includes. */
async function ownFile(
  file: string,
  read: (text: string, options: MicrocodeOptions) => void,
): Promise<OwnMicrocode> {
  const text = await readText(file);
  const includes: OwnMicrocode["includes"][number][] = [];
  const include: typeof findInclude = (path, from) => {
    const found = findInclude(path, from);
    if (found) includes.push({ ...found, path, from });
    return found;
  };
  read(text, { file, include });
  return { file, text, includes };
}

async function settingsOf(
  operands: readonly string[],
  flags: Flags<typeof SETTINGS>,
): Promise<Settings | null> {
  const { chip, collector, optimize = false } = flags;
  if (operands.length === 0 && !Object.keys(SETTINGS).some((flag) => flag in flags)) return null;
  const words = operands.length > 0 ? operands : [inPackage("examples/fib.lisp"), "8"];
  const { program, language, options, later } = await readProgram(words, {
    ...flags,
    apply: undefined,
    stdin: "skip",
  });
  const { args = [] } = typeof program === "string" ? options : program;
  const heap = String(wholeNumber("heap", flags.heap) ?? (later ? "64k" : 16384));
  const name = flags.microcode ?? chooseMicrocode({ chip }).name;
  let microcode = builtInMicrocode(name);
  const own = microcode
    ? undefined
    : await ownFile(name, (text, how) => {
        microcode = readMicrocode(text, { ...how, chip });
      });
  const isOwnCollector = collector !== undefined && !isBuiltInCollector(collector);
  const ownCollector = isOwnCollector
    ? await ownFile(collector, (text, how) =>
        chooseMicrocode({ chip, microcode, collector: readCollector(text, how) }),
      )
    : undefined;
  if (!isOwnCollector) chooseMicrocode({ chip, microcode, collector });
  return {
    text: typeof program === "string" ? program : (program.input ?? program.source.text),
    language: language.name,
    // The page has one line for the arguments. A terminal's input has no comments to leave out.
    args: later ? args.join(" ").replace(/\s+/g, " ") : joinArguments(args, language),
    heap,
    microcode: own ? "own" : name,
    optimize,
    start: language.startOf?.(words[0] ?? "", options.start),
    own,
    ...(own && chip && { chip }),
    collector: ownCollector ? "own" : collector,
    ownCollector,
  };
}

export const lab: Command = command({
  name: "lab",
  operands: "[FILE [ARG…]]",
  summary: "Watch the chip run, in a browser",
  example: "secd lab examples/primes.lisp 20 --heap 1500",
  options: {
    port: takesValue("Serve on this port", `${USUAL_PORT}, if it is free`),
    output: {
      ...takesValue("Write the page to this folder, to open or to put on a web host"),
      alias: "o",
      conflicts: "port",
    },
    ...SETTINGS,
  },
  async action(operands, flags) {
    const folder = inPackage("dist/lab");
    const port = wholeNumber("port", flags.port);
    if (port !== undefined && port > 65_535) refuse(`a port is a number up to 65535, not ${port}`);
    const files = new Map(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
    );
    const given = JSON.stringify(await settingsOf(operands, flags));
    files.set("program.json", given);
    // A page that is opened as a file cannot fetch that, so it has a copy. No text in it can end its element.
    const escaped = given.replaceAll("<", "\\u003c");
    const page = (files.get("index.html") ?? "").replace(/(?<=id="given">)null/, () => escaped);
    files.set("index.html", page);
    if (flags.output !== undefined) {
      await writeFolder(flags.output, files);
      stdout.write(`wrote the lab to ${printable(flags.output)}\n`);
      return EXIT.success;
    }
    const server = await (port === undefined
      ? serve(files, USUAL_PORT).catch(() => serve(files, 0))
      : serve(files, port));
    stdout.write(
      `The lab is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ (Ctrl-C stops it)\n`,
    );
    await once(process, "SIGINT");
    server.close().closeAllConnections();
    return EXIT.interrupted;
  },
});
