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
  finish,
  type HeapView,
  type Image,
  SecdError,
  type Work,
} from "../../index.js";
import { type CollectorStep, CollectorStepper } from "../../inspect/debug/collector-steps.js";
import type { Direction } from "../../inspect/debug/debugger.js";
import { type Story, storyOf } from "../../inspect/debug/step-story.js";
import { LiveSchematic } from "../../inspect/pictures/schematic.js";
import { describeRows } from "../../microcode/print.js";
import type { Frame, Loaded, Outlook, Pictures, Stride } from "../protocol.js";
import type { Breakpoints, Settings } from "../workbench/settings.js";
import { programOf } from "../workbench/workbench.js";
import { microprogramOf } from "./machine.js";
import { Painter } from "./painter.js";

const MOST_CALLS = 20;
const VALUE_WIDTH = 300;

export class Session {
  readonly debugger: Debugger;
  readonly loaded: Loaded;
  readonly #painter: Painter;
  readonly #stepper: CollectorStepper;
  /** The collector's latest step, which counts while the run is at its cycle. */
  #step?: CollectorStep;
  /** The assembly assembles to the same addresses, so its source map gives each instruction's line. */
  readonly #assembled: Image;

  constructor(settings: Settings) {
    const microcode = microprogramOf(settings);
    const warnings: Diagnostic[] = [];
    const onWarning = (warning: Diagnostic): void => void warnings.push(warning);
    const { image, options, heap } = programOf(settings, microcode, onWarning);
    // With serial numbers, the graph can tell a new cell from the one that had its address before.
    const instruments = ["serials"] as const;
    this.debugger = new Debugger(image, { heap, microcode, onWarning, instruments, keepsTranscript: true });
    this.#stepper = new CollectorStepper(this.debugger);
    const isCompiled = image.traits.isCompiled && image.input === undefined;
    const assembly = isCompiled ? compile(settings.text, options) : disassemble(image);
    this.#assembled = assemble(assembly, { microcode });
    const { microprogram } = this.debugger;
    const set = instructionSetOf(image);
    const rows = describeRows(microprogram);
    const live = new LiveSchematic(finish(this.debugger.view()).now, rows);
    this.#painter = new Painter(live);
    this.loaded = {
      kind: "loaded",
      assembly,
      rows,
      schematic: live.schematic,
      chip: microprogram.chip,
      collector: microprogram.collector.name,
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

  *step(stride: Stride, direction: Direction): Work<void> {
    const run = this.debugger;
    if (stride === "cell") {
      this.#step = yield* this.#stepper[direction]();
      return;
    }
    yield* direction === "backward" ? run.undo(stride) : run.step(stride);
  }

  *skipPhase(): Work<void> {
    this.#step = yield* this.#stepper.toNextPhase();
  }

  *select(address: number | undefined): Work<void> {
    this.#painter.choose(yield* this.debugger.view(), address);
  }

  *pictures(outlook: Outlook): Work<Pictures> {
    const view = yield* this.debugger.view();
    return this.#painter.paint(view, outlook, this.#storyIn(view));
  }

  *frame(outlook: Outlook): Work<Frame> {
    const view = yield* this.debugger.view();
    const position = this.debugger.position(view);
    const report = this.debugger.report();
    const span = this.#assembled.origins.get(position.address ?? -1)?.span;
    const story = this.#storyIn(view);
    return {
      kind: "frame",
      position,
      report: { ...report, result: report.result && shortened(report.result, 5000) },
      wantsInput: this.debugger.hasRunDry,
      isCollecting: view.collecting,
      assemblyLine: span && lineOf(span),
      stack: this.debugger.callStack(view, MOST_CALLS),
      registers: view.registers(VALUE_WIDTH),
      console: this.#console(),
      story,
      pictures: this.#painter.paint(view, outlook, story),
    };
  }

  #storyIn(view: HeapView): Story | undefined {
    return this.#step?.cycle === view.cycle ? storyOf(view, this.#step) : undefined;
  }

  /** What has been printed and what has been read, in the order that it happened. */
  #console(): Frame["console"] {
    const { cycle, transcript } = this.debugger;
    const { pieces, isCut } = transcript.upTo(cycle);
    const runs = isCut ? [{ text: "… ", isInput: false }] : [];
    for (const [, text, isInput] of pieces) {
      const last = runs.at(-1);
      if (last?.isInput === isInput) last.text += text;
      else runs.push({ text, isInput });
    }
    return runs;
  }
}
