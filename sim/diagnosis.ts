/** Says why a run stopped short, and where. */

import { operationAt, operationText } from "../assembler/image/code.js";
import { sitesOf, usesOwnOpcodes } from "../assembler/image/code-map.js";
import { valuesOf } from "../assembler/image/image.js";
import { largestPart } from "../assembler/image/largest-part.js";
import { cellsToLoad, roomyHeap } from "../assembler/image/load.js";
import { conventionsOf, DIALECTS } from "../assembler/instructions/dialects.js";
import { counted, grouped } from "../base/wording.js";
import { type Diagnostic, diagnose } from "../grammar/diagnostic.js";
import { type Explanation, type Note, startWith } from "../grammar/remedy.js";
import { placeName, placeOf } from "../grammar/source.js";
import { rowName } from "../microcode/print.js";
import type { Cell } from "../rtl/word.js";
import { NIL, type Pair } from "../values/value.js";
import { type CallRun, callRuns, currentSite, dispatchedSite } from "./backtrace.js";
import {
  collectorOf,
  forEachReserved,
  fromSpaceOf,
  isStarting,
  MACHINE_REGISTERS,
  type Retention,
  retentionOf,
  rootsOf,
} from "./collector/liveness.js";
import { auditHeap } from "./collector/watchdog.js";
import { explainFault, type Fault } from "./fault.js";
import type { Heap } from "./heap.js";
import type { Complaint } from "./observer.js";
import type { Simulation } from "./simulation.js";
import { streamHints } from "./terminal/misuse.js";

const CALLERS_SHOWN = 4;
const LONG_DUMP = 10;

/** The fault that the coming clock would commit. */
function pendingFault(simulation: Simulation): Fault {
  const { bench, reference, state, mpc } = simulation;
  const heap = simulation.heap();
  const { suspect, port } = bench.core;
  const suspected = heap.storage.suspected(reference.probe(suspect));
  // A cell that is being read is taken from memory, so that a cycle through it shows.
  const beingRead = simulation.isHigh(port.reads) ? reference.probe(port.address) : undefined;
  const ref = typeof suspected === "number" ? suspected : beingRead;
  return {
    name: bench.checksAt(mpc).find((check) => !reference.probe(check.holds))?.fault ?? "no-such-row",
    operation: operationAt(heap.valueAt(state.get(bench.instruction)), simulation.set),
    value: ref === undefined ? heap.valueOfCell(suspected as Cell) : heap.valueAt(ref),
    stack: heap.machineRegister("s"),
    environment: heap.machineRegister("e"),
  };
}

/** A phrase for each of the innermost calls. */
function callPhrases(runs: readonly CallRun[]): string[] {
  const placed = runs.flatMap(({ caller, times }) => (caller?.origin ? [{ ...caller.origin, times }] : []));
  const phrases = placed.slice(0, CALLERS_SHOWN).map(({ span, owner, times }) => {
    const place = placeName(placeOf(span));
    return `called from ${owner ? `${owner} (${place})` : place}${times > 1 ? `, ${grouped(times)} times` : ""}`;
  });
  const earlier = callsIn(placed.slice(CALLERS_SHOWN));
  return earlier > 0 ? [...phrases, `and ${counted(earlier, "earlier call")}`] : phrases;
}

function callsIn(runs: readonly CallRun[]): number {
  return runs.reduce((calls, { times }) => calls + times, 0);
}

/** Adds the source line, the cycle and the calls to a message and its notes. */
export function located(simulation: Simulation, [message, ...notes]: Explanation): Diagnostic {
  const { cycle, collecting } = simulation;
  // The collector has some pointers reversed, so memory cannot be read while it runs.
  const origin = (collecting ? dispatchedSite : currentSite)(simulation.heap())?.origin;
  const [caller, ...earlier] = collecting ? [] : callPhrases(callRuns(simulation.heap()));
  const where = [`at cycle ${grouped(cycle)}`, origin?.owner && `in ${origin.owner}`, caller]
    .filter(Boolean)
    .join(", ");
  return diagnose(message, origin?.span, where, ...earlier, ...notes);
}

/** It is the microprogram's doing, so the place is the row's, if that is known, and never the program's. */
export function diagnoseComplaint({ microprogram, cycle }: Simulation, complaint: Complaint): Diagnostic {
  const { message, notes = [], row = -1 } = complaint;
  const when = `at cycle ${grouped(cycle)}, under ${microprogram.collector.name}`;
  return diagnose(message, microprogram.spans?.[row], ...notes, when);
}

/** Code that reads past its environment, and has no index 0, may be counting from 1. */
function dialectHints({ image, set }: Simulation, { name }: Fault): Note[] {
  if (image.traits.isCompiled || image.dialect || !/^no-such-(frame|item)$/.test(name)) return [];
  const values = valuesOf(image);
  const indexes = [...sitesOf(image).values()]
    .filter(({ spec }) => spec.operands[0] === "index")
    .map(({ address }) => operationAt(values[address] ?? NIL, set)?.operands[0] as Pair);
  const isFromOne = indexes.length > 0 && indexes.every(({ car, cdr }) => car !== 0 && cdr !== 0);
  return DIALECTS.flatMap((dialect) => {
    const { like } = conventionsOf(dialect).countsFromOne ?? {};
    const lead = `LD counts from 0; if this code counts from 1, as ${like} does, start it with`;
    return isFromOne && like ? [startWith(`.${dialect}`, lead)] : [];
  });
}

export function diagnoseFault(simulation: Simulation): Diagnostic {
  const { microprogram, mpc } = simulation;
  const fault = pendingFault(simulation);
  const heap = simulation.heap();
  const explanation = explainFault(fault, simulation.image.traits, currentSite(heap)?.origin?.span);
  if (microprogram.trusted) {
    const hints = [...dialectHints(simulation, fault), ...streamHints(simulation.image, fault)];
    return located(simulation, [...explanation, ...hints]);
  }

  const during = fault.operation ? `, in ${operationText(fault.operation)}` : "";
  const cell = grouped(simulation.reference.probe(simulation.bench.core.port.address));
  const misdeeds = new Map([
    ["no-such-cell", `addresses cell ${cell}, but memory ends at ${grouped(heap.size - 1)}`],
    ["no-such-row", `goes to row ${mpc}, past the end of the control store`],
    ["no-return-address", "returns with nothing on the return stack"],
  ]);
  const misdeed = microprogram.errors.includes(mpc) ? "goes to its error state" : misdeeds.get(fault.name);
  const corruption = !simulation.collecting && auditHeap(heap);
  // With no collector known, cells may have moved without their notes, and then no fault of the program's can be trusted.
  const cause: Explanation =
    microprogram.collector.free.length > 0
      ? explanation
      : [
          `${microprogram.name} declares no collector, and a check has failed`,
          `if no cell has moved: ${explanation[0]}`,
        ];
  const blame: Explanation = misdeed ? [`the microprogram ${misdeed}${during}`] : cause;
  return located(simulation, [
    ...blame,
    ...(mpc > 0 && mpc < microprogram.rows.length ? [`at ${rowName(microprogram, mpc)}`] : []),
    corruption ? `the heap is corrupt: ${corruption}` : { kind: "check-microprogram" },
  ]);
}

export function diagnoseCycleLimit(simulation: Simulation): Diagnostic {
  return located(simulation, [`the run reached its limit of ${counted(simulation.cycle, "cycle")}`]);
}

/** Typed code and that of `-O` have tail calls already, and no dialect can be compiled with it. */
function tailCallHints({ image }: Simulation, heap: Heap): Note[] {
  const calls = callsIn(callRuns(heap));
  const mayOptimize = calls >= LONG_DUMP && !image.resultType && !image.dialect && !usesOwnOpcodes(image);
  const kind = image.traits.optimizes === "when-asked" ? "optimize" : "optimize-source";
  return mayOptimize ? [{ kind, fact: `${counted(calls, "call")} are on the dump` }] : [];
}

export function diagnoseOutOfMemory(simulation: Simulation): Diagnostic {
  const heap = simulation.heap();
  const live = heap.trace(rootsOf(heap), new Uint8Array(heap.size));
  const [from, to] = fromSpaceOf(heap);
  const usable = heap.size - 1 - forEachReserved(heap) - (to - from);
  const fact = `the collector ${collectorOf(heap).name} can use ${grouped(usable)} of these ${grouped(heap.size)} cells`;
  const room: Note = { kind: "larger-heap", fact };
  const { image } = simulation;
  const loaded = cellsToLoad(image);
  if (isStarting(heap)) {
    const tooLarge = "out of memory: the program does not fit in the part of the heap that is in use";
    const part = largestPart(image, loaded);
    const cells = roomyHeap(loaded);
    return diagnose(tooLarge, part.span, part.fact, cells > heap.size ? { ...room, cells } : room);
  }
  const unfreed = `out of memory: only ${grouped(live)} cells are live, but the garbage has not been freed`;
  if (usable > 2 * live && to === from) return located(simulation, [unfreed, room]);
  const isMostlyProgram = 2 * loaded > usable;
  // What two roots share counts too: a long list in both S and E is held by neither alone.
  const share = ({ reaches, alone }: Retention): number => reaches + alone;
  const holders = retentionOf(heap)
    .slice(0, MACHINE_REGISTERS.length)
    .sort((left, right) => share(right) - share(left));
  return located(simulation, [
    `out of memory: ${grouped(live)} cells are live, and ${holders[0]?.root} holds the most`,
    ...(to > from
      ? ["the collection could not keep pace: copies and new cells filled its space before it was done"]
      : []),
    ...holders.map(
      ({ root, reaches, alone }) =>
        `${root} reaches ${counted(reaches, "cell")}, and alone holds ${grouped(alone)}`,
    ),
    ...tailCallHints(simulation, heap),
    ...(isMostlyProgram
      ? [`the program itself takes ${counted(loaded, "cell")}; ${largestPart(image, loaded).fact}`]
      : []),
    room,
  ]);
}
