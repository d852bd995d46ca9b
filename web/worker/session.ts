/** One program in the lab: a debugger on it, and what the page shows of each cycle. */

import { instructionSetOf, usesTerminal } from "../../assembler/image/image.js";
import { meaningOf } from "../../assembler/instructions/meanings.js";
import { shortened } from "../../base/wording.js";
import { orRefusal } from "../../grammar/refusals.js";
import { lineOf } from "../../grammar/source.js";
import {
  assemble,
  compile,
  Debugger,
  type Diagnostic,
  disassemble,
  type Image,
  type Microprogram,
  SecdError,
  type Work,
} from "../../index.js";
import { boxesOf } from "../../inspect/pictures/boxes.js";
import { describeRows } from "../../microcode/print.js";
import { chipNamed } from "../../rtl/chips.js";
import type { Frame, Loaded } from "../protocol.js";
import type { Breakpoints, Settings } from "../workbench/settings.js";
import { programOf } from "../workbench/workbench.js";
import { microprogramOf } from "./machine.js";
import { MemoryPainter } from "./memory-picture.js";

const MOST_BOXES = 40;
const MOST_CALLS = 20;
const VALUE_WIDTH = 300;

/** It leaves out the registers that the microprogram does not use, as the chip does. */
function diagramOf({ chip, rows }: Microprogram): Loaded["diagram"] {
  const { format, diagram } = chipNamed(chip);
  const { activity: _, columns, ...drawing } = diagram;
  const present = format.registersIn(rows);
  const isThere = (id: string): boolean => present.includes(id) || !format.registers.includes(id);
  return { ...drawing, columns: [columns[0].filter(isThere), columns[1].filter(isThere)] };
}

export class Session {
  readonly debugger: Debugger;
  readonly loaded: Loaded;
  readonly memory: MemoryPainter = new MemoryPainter();
  /** The assembly assembles to the same addresses, so its source map gives each instruction's line. */
  readonly #assembled: Image;

  constructor(settings: Settings) {
    const microcode = microprogramOf(settings);
    const warnings: Diagnostic[] = [];
    const onWarning = (warning: Diagnostic): void => void warnings.push(warning);
    const { image, options, heap } = programOf(settings, microcode, onWarning);
    this.debugger = new Debugger(image, { heap, microcode, onWarning, keepsTranscript: true });
    const isCompiled = image.traits.isCompiled && image.input === undefined;
    const assembly = isCompiled ? compile(settings.text, options) : disassemble(image);
    this.#assembled = assemble(assembly, { microcode });
    const { microprogram } = this.debugger;
    const set = instructionSetOf(image);
    this.loaded = {
      kind: "loaded",
      assembly,
      rows: describeRows(microprogram),
      diagram: diagramOf(microprogram),
      chip: microprogram.chip,
      hasTerminal: usesTerminal(image),
      meanings: new Map(set.specs.map((spec) => [spec.mnemonic, meaningOf(spec, set)])),
      warnings,
    };
  }

  /** Returns the lines that have no code to stop at. */
  setBreakpoints({ lines, rows }: Breakpoints): number[] {
    for (const number of this.debugger.breakpoints.keys()) this.debugger.deleteBreakpoint(number);
    for (const { address, place } of this.loaded.rows)
      if (rows.includes(place)) this.debugger.addBreakpoint({ kind: "row", address });
    return lines.filter(
      (line) => orRefusal(() => this.debugger.addBreakpoint({ kind: "line", line })) instanceof SecdError,
    );
  }

  *frame(): Work<Frame> {
    const view = yield* this.debugger.view();
    const position = this.debugger.position(view);
    const report = this.debugger.report();
    const span = this.#assembled.origins.get(position.address ?? -1)?.span;
    const { chip, rows } = this.debugger.microprogram;
    return {
      kind: "frame",
      activity: chipNamed(chip).diagram.activity(
        rows[position.clock.address] ?? rows[0] ?? {},
        position.clock.bus,
      ),
      position,
      report: {
        ...report,
        result: report.result && shortened(report.result, 5000),
        output: this.debugger.transcript.upTo(view.cycle),
      },
      wantsInput: this.debugger.hasRunDry,
      assemblyLine: span && lineOf(span),
      stack: this.debugger.callStack(view, MOST_CALLS),
      registers: view.registers(VALUE_WIDTH),
      boxes: boxesOf(view, MOST_BOXES),
      memory: this.memory.paint(view),
    };
  }
}
