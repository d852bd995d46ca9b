/** One program in the lab: a debugger on it, and what the page shows of each cycle. */
import { refuse } from "../../grammar/diagnostic.js";
import { lineOf } from "../../grammar/source.js";
import { parseWholeNumber, shortened } from "../../grammar/wording.js";
import {
  assemble,
  build,
  builtInMicrocode,
  chooseMicrocode,
  compile,
  Debugger,
  type Diagnostic,
  disassemble,
  formatPath,
  type HeapView,
  type Image,
  type MicrocodeOptions,
  type Microprogram,
  type RunOptions,
  readCollector,
  readMicrocode,
  SecdError,
  splitArguments,
  type Work,
} from "../../index.js";
import { boxesOf } from "../../inspect/pictures/boxes.js";
import { KIND_COLOURS, layOutMap } from "../../inspect/pictures/memory-map.js";
import type { Diagram } from "../../rtl/chip.js";
import { chipNamed } from "../../rtl/chips.js";
import type { OwnMicrocode, Settings } from "../../toolchain/settings.js";
import { type Frame, type MemoryPicture, SOURCE_NAME, SQUARE } from "../protocol.js";

/** Every step looks at the whole heap, which a larger one would make slow. */
const MAX_HEAP: number = 2 ** 20;
const [MOST_BOXES, VALUE_WIDTH] = [60, 300];
const KINDS: readonly string[] = Object.keys(KIND_COLOURS);

function optionsFor({ file, includes }: OwnMicrocode): MicrocodeOptions {
  return {
    file,
    include: (path, from) => includes.find((other) => other.path === path && other.from === from),
  };
}

function microcodeOf({ chip, microcode: name, own, collector, ownCollector }: Settings): Microprogram {
  const microcode =
    builtInMicrocode(name) ??
    (own
      ? readMicrocode(own.text, { ...optionsFor(own), chip })
      : refuse(`there is no microprogram ${shortened(name)}`));
  return chooseMicrocode({
    microcode,
    collector:
      collector === "own" && ownCollector
        ? readCollector(ownCollector.text, optionsFor(ownCollector))
        : collector,
  });
}

function describeCell(view: HeapView, address: number): string {
  const { word, meaning, use, marked, reversed } = view.cell(address);
  const state = [use, marked && "marked", reversed && "a pointer is reversed"].filter(Boolean).join(", ");
  const path = view.why(address);
  const why = path
    ? `${formatPath(path)}${path.holder ? `, through ${path.holder}` : ""}`
    : "no root reaches it";
  return `${address}: ${word}  ${meaning}  (${state})\n${why}`;
}

export class Session {
  readonly image: Image;
  readonly options: RunOptions & { readonly microcode: Microprogram };
  readonly debugger: Debugger;
  readonly assembly: string;
  readonly warnings: Diagnostic[] = [];
  selected?: number;
  /** The assembly assembles to the same addresses, so its source map gives each instruction's line. */
  readonly #assembled: Image;

  constructor(settings: Settings) {
    const { text, language } = settings;
    const [microcode, heap = 0] = [microcodeOf(settings), parseWholeNumber(settings.heap.trim())];
    if (heap < 1 || heap > MAX_HEAP)
      refuse("the heap must be a number of cells up to 1M, such as 1000 or 16k");
    const args = splitArguments(settings.args, "the arguments", language);
    const how = {
      file: SOURCE_NAME,
      language,
      args,
      microcode,
      optimize: settings.optimize && language === "lisp",
    };
    this.image = build(text, { ...how, onWarning: (warning) => this.warnings.push(warning) });
    this.options = { heap, microcode, onWarning: (warning) => this.warnings.push(warning) };
    this.debugger = new Debugger(this.image, this.options);
    this.assembly = language === "secd" ? disassemble(this.image) : compile(text, how);
    this.#assembled = assemble(this.assembly, { microcode });
  }

  get diagram(): Omit<Diagram, "activity"> {
    const { chip, rows } = this.options.microcode;
    const {
      format,
      diagram: {
        activity: _,
        columns: [left, right],
        ...drawing
      },
    } = chipNamed(chip);
    const present = format.registersIn(rows);
    const isThere = (id: string): boolean => present.includes(id) || !format.registers.includes(id);
    return { ...drawing, columns: [left.filter(isThere), right.filter(isThere)] };
  }

  /** Returns the lines that have no code to stop at. */
  setBreakpoints(lines: readonly number[]): number[] {
    for (const number of this.debugger.breakpoints.keys()) this.debugger.deleteBreakpoint(number);
    return lines.filter((line) => {
      try {
        this.debugger.addBreakpoint({ kind: "line", line });
        return false;
      } catch (error) {
        if (error instanceof SecdError) return true;
        throw error;
      }
    });
  }

  *frame(): Work<Frame> {
    const view = yield* this.debugger.view();
    const [position, report] = [this.debugger.position(view), this.debugger.report()];
    const span = this.#assembled.origins.get(position.address ?? -1)?.span;
    const { chip, rows } = this.options.microcode;
    return {
      kind: "frame",
      activity: chipNamed(chip).diagram.activity(
        rows[position.clock.address] ?? rows[0] ?? {},
        position.clock.bus,
      ),
      position,
      report: { ...report, result: report.result && shortened(report.result, 5000) },
      assemblyLine: span && lineOf(span),
      registers: view.registers(VALUE_WIDTH),
      boxes: boxesOf(view, MOST_BOXES),
      memory: this.#memory(view),
    };
  }

  #memory(view: HeapView): MemoryPicture {
    const { squares: addresses, cellsPerSquare } = layOutMap(view);
    const squares = Uint8Array.from(addresses, (address) => {
      const movement = view.movement(address);
      const use = movement ? (movement === "to" ? "live" : "garbage") : view.useOf(address);
      const flags =
        (view.isMarked(address) ? SQUARE.marked : 0) | (view.isReversed(address) ? SQUARE.reversed : 0);
      return KINDS.indexOf(view.kindOf(address)) | (use === "live" ? 0 : SQUARE[use]) | flags;
    });
    const address = this.selected;
    const selected =
      address === undefined || address >= view.size
        ? undefined
        : { address, text: describeCell(view, address) };
    return { squares, cellsPerSquare, census: view.census(), selected };
  }
}
