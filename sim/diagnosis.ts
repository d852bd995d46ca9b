/** Says why a run stopped short, and where. */
import { type Origin, operationAt } from "../assembler/code.js";
import { instructionSetOf, usesOwnOpcodes } from "../assembler/image.js";
import { type Diagnostic, diagnose } from "../grammar/diagnostic.js";
import { placeName, placeOf } from "../grammar/source.js";
import { counted, grouped } from "../grammar/wording.js";
import { FALSE_ADDRESS, NIL_ADDRESS, TRUE_ADDRESS } from "../rtl/word.js";
import { callers, currentOrigin, returnAddresses } from "./backtrace.js";
import { explainFault, type Fault } from "./fault.js";
import type { Heap } from "./heap.js";
import type { Simulation } from "./simulation.js";

const CALLERS_SHOWN = 4;
const LONG_DUMP = 10;

/** The fault that the coming clock would commit. */
export function pendingFault(simulation: Simulation): Fault {
  const { bench, reference, state } = simulation;
  const heap = simulation.heap();
  const readsMemory = bench.firmware.rows[simulation.mpc]?.read === "mem";
  return {
    name: bench.checks[simulation.mpc]?.find((check) => !reference.probe(check.holds))?.fault ?? "unknown",
    operation: operationAt(heap.valueAt(state.get(bench.instruction)), instructionSetOf(simulation.image)),
    value: readsMemory
      ? heap.valueAt(heap.register("mar"))
      : heap.valueOfWord(reference.probe(bench.chip.bus)),
    stack: heap.valueAt(heap.register("s")),
    environment: heap.valueAt(heap.register("e")),
  };
}

/** A phrase for each of the innermost calls. Repeats of one call, as in a recursion, share a phrase. */
function callPhrases(calls: readonly Origin[]): string[] {
  const phrases: string[] = [];
  let at = 0;
  for (let call = calls[0]; call && phrases.length < CALLERS_SHOWN; call = calls[at]) {
    const first = at;
    while (calls[at] === call) at++;
    const place = placeName(placeOf(call.span));
    phrases.push(
      `called from ${call.owner ? `${call.owner} (${place})` : place}${at - first > 1 ? `, ${grouped(at - first)} times` : ""}`,
    );
  }
  return at < calls.length ? [...phrases, `and ${counted(calls.length - at, "earlier call")}`] : phrases;
}

/** Adds the source line, the cycle and the calls to a message and its notes. */
function located(
  simulation: Simulation,
  cycle: number,
  [message = "", ...notes]: readonly string[],
): Diagnostic {
  const origin = currentOrigin(simulation);
  const [caller, ...earlier] = callPhrases(callers(simulation));
  const where = [`at cycle ${grouped(cycle)}`, origin?.owner && `in ${origin.owner}`, caller]
    .filter(Boolean)
    .join(", ");
  return diagnose(message, origin?.span, where, ...earlier, ...notes);
}

export function diagnoseFault(simulation: Simulation): Diagnostic {
  return located(simulation, simulation.state.counts.cycles, explainFault(pendingFault(simulation)));
}

export function diagnoseCycleLimit(simulation: Simulation): Diagnostic {
  const { cycles } = simulation.state.counts;
  return located(simulation, cycles, [`the run reached its limit of ${counted(cycles, "cycle")}`]);
}

function countReachable(heap: Heap, roots: readonly number[]): number {
  return heap.reachable(roots).reduce((count, reached) => count + reached, 0);
}

function remedies(simulation: Simulation, heap: Heap): string[] {
  const { image } = simulation;
  const calls = returnAddresses(simulation, heap).length;
  const mayOptimize = calls >= LONG_DUMP && !image.resultType && !usesOwnOpcodes(image);
  const whom = image.language === "lisp" ? "" : " for LispKit source,";
  return [
    ...(mayOptimize
      ? [`${counted(calls, "call")} are on the dump;${whom} -O makes tail calls take no room`]
      : []),
    `--heap gives more than these ${grouped(heap.size)} cells`,
  ];
}

export function diagnoseOutOfMemory(simulation: Simulation): Diagnostic {
  const heap = simulation.heap();
  const names = ["s", "e", "c", "d"] as const;
  const rootsBut = (left?: string): number[] => [
    ...names.filter((name) => name !== left).map((name) => heap.register(name)),
    NIL_ADDRESS,
    TRUE_ADDRESS,
    FALSE_ADDRESS,
  ];
  const live = countReachable(heap, [...rootsBut(), heap.register("x1"), heap.register("x2")]);
  // X1 and X2 hold what is being built, which is often a longer S or D, so they do not count as other holders.
  const held = countReachable(heap, rootsBut());
  const holders = names
    .map((name) => ({
      name: name.toUpperCase(),
      reached: countReachable(heap, [heap.register(name)]),
      alone: held - countReachable(heap, rootsBut(name)),
    }))
    .sort((left, right) => right.alone - left.alone || right.reached - left.reached);
  return located(simulation, simulation.state.counts.cycles, [
    `out of memory: ${grouped(live)} cells are live, and ${holders[0]?.name} holds the most`,
    ...holders.map(
      ({ name, reached, alone }) =>
        `${name} reaches ${counted(reached, "cell")}, and alone holds ${grouped(alone)}`,
    ),
    ...remedies(simulation, heap),
  ]);
}
