/** Runs a program, and holds what it does against what a case asks. */
import type { Image } from "../../assembler/image/image.js";
import { counted, grouped, shortened } from "../../base/wording.js";
import { CollectionLog } from "../../inspect/collector/log.js";
import { Machine, type Report, type RunOptions } from "../../sim/machine.js";
import type { Work } from "../../sim/work.js";
import { type AskedFault, endsAsAsked } from "./ending.js";
import { type Finding, MOST_SHOWN } from "./finding.js";
import { sameOutput, sameResult } from "./same.js";
import { UndeclaredPauses } from "./undeclared-pauses.js";

/** A run is stopped once it has printed this many characters more than its case could need. */
const SPARE_OUTPUT: number = 2 ** 20;

export interface Expectation {
  readonly result?: string;
  readonly output?: string;
  /** Without it, the run must finish. */
  readonly fault?: AskedFault;
}

export interface RunDemands extends Expectation {
  readonly maxCells?: number;
  readonly maxPause?: number;
}

export interface RunFinding extends Finding {
  /** What a case would have to expect of it, if it finished, and all that it gave can be told. */
  readonly answer?: Expectation;
  /** The limit that it went over, if that is why it failed. */
  readonly exceeded?: "cycles" | "cells" | "pause" | "output";
}

/** A program with a terminal prints its value, so its output stands for its result. */
function givesAsAsked(image: Image, report: Report, { result, output }: Expectation): boolean {
  if (output !== undefined) return report.output !== undefined && sameOutput(output, report.output);
  if (result === undefined) return true;
  const given = report.result ?? report.output ?? "";
  return !report.resultTruncated && sameResult(result, given, image.resultType !== undefined);
}

function outputText(output: string): string {
  return output.trim() ? `the output ${output.trim()}` : "no output";
}

function expectationText({ result, output, fault }: Expectation): string {
  const ending = typeof fault === "string" ? `the fault "${fault}"` : fault ? "a fault" : undefined;
  const parts = [result?.trim(), output === undefined ? undefined : outputText(output), ending];
  return parts.filter(Boolean).join(", and then ") || "no fault";
}

function outcomeText({ status, result, output, error }: Report, asked: Expectation): string {
  if (status === "done" && result === null) return outputText(output ?? "");
  if (result !== null) return asked.output === undefined ? result : `no output, and the result ${result}`;
  const ending = status === "fault" ? `a fault: ${error?.message}` : (error?.message ?? status);
  const isOutputShown = output && asked.output !== undefined;
  return isOutputShown ? `${shortened(outputText(output), MOST_SHOWN / 2)}, and then ${ending}` : ending;
}

function answerIn({ status, result, resultTruncated, output }: Report): Expectation | undefined {
  if (status !== "done" || resultTruncated) return undefined;
  return result === null ? { output } : { result };
}

interface Pause {
  readonly cycles: number;
  readonly isDeclared: boolean;
}

interface Watched {
  readonly machine: Machine;
  longest(): Pause | undefined;
}

/** The instrument that records pauses slows a run, so it is there only if they are limited. */
function machineFor(image: Image, options: RunOptions, maxPause: number | undefined): Watched {
  if (maxPause === undefined) return { machine: new Machine(image, options), longest: () => undefined };
  const machine = new CollectionLog(image, options);
  const undeclared = new UndeclaredPauses(machine.simulation, maxPause);
  if (!machine.simulation.microprogram.trusted) machine.observe(undeclared);
  const longest = (): Pause => {
    const { longestPause } = machine.summary();
    return {
      cycles: Math.max(longestPause, undeclared.longest),
      isDeclared: longestPause >= undeclared.longest,
    };
  };
  return { machine, longest };
}

/** Throws a `SecdError` if the run cannot start. */
export function* tryRun(image: Image, options: RunOptions, demands: RunDemands): Work<RunFinding> {
  const { maxCells = Number.POSITIVE_INFINITY, maxPause } = demands;
  const { machine, longest } = machineFor(image, options, maxPause);
  const mostOutput = SPARE_OUTPUT + 2 * (demands.output ?? demands.result ?? "").length;
  const isFlooding = (): boolean => (machine.port?.terminal.output?.length ?? 0) > mostOutput;
  while (machine.run(machine.slice) === "running" && !isFlooding()) yield;

  const report = machine.report();
  const pause = longest();
  const { cycles, cellsAllocated, error } = report;
  const found = (passed: boolean, expected: string, got: string, more: Partial<RunFinding>): RunFinding => ({
    passed,
    expected: shortened(expected, MOST_SHOWN),
    got: shortened(got, MOST_SHOWN),
    cycles,
    cellsAllocated,
    longestPause: pause?.cycles,
    ...more,
  });
  const expected = expectationText(demands);
  if (isFlooding())
    return found(false, expected, `more than ${grouped(mostOutput)} characters of output`, {
      exceeded: "output",
    });
  const got = outcomeText(report, demands);
  if (!endsAsAsked(machine, report, demands.fault) || !givesAsAsked(image, report, demands))
    return found(false, expected, got, {
      error,
      exceeded: report.status === "cycle-limit" ? "cycles" : undefined,
    });
  if (cellsAllocated > maxCells)
    return found(false, `at most ${counted(maxCells, "cell")}`, counted(cellsAllocated, "cell"), {
      exceeded: "cells",
    });
  if (pause && maxPause !== undefined && pause.cycles > maxPause) {
    const length = counted(pause.cycles, "cycle");
    const what = pause.isDeclared ? length : `${length} or more, in rows that the collector calls no pause`;
    return found(false, `no pause over ${counted(maxPause, "cycle")}`, `a pause of ${what}`, {
      exceeded: "pause",
      isOnlyInMarking: !pause.isDeclared,
    });
  }
  return found(true, expected, got, { answer: answerIn(report) });
}
