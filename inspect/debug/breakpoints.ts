/** What a debugger can stop at, each as a signal that the engines watch. */

import { type Site, sitesOf } from "../../assembler/image/code-map.js";
import { suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import { describeRows } from "../../microcode/print.js";
import type { Core, Row } from "../../rtl/chip.js";
import { BARRIER, MUTATOR } from "../../rtl/collector.js";
import { all, binary, type Expr, is, lookUp, not, read, some } from "../../rtl/hdl/expr.js";
import type { TestBench } from "../../rtl/test-bench/bench.js";
import { identityAt } from "../../rtl/test-bench/tracker.js";
import { USE, usesOf } from "../../sim/collector/liveness.js";
import { checkedAddress } from "../../sim/heap.js";
import type { Simulation } from "../../sim/simulation.js";
import { freeListsOf } from "../heap/heap-view.js";
import { type Condition, testFor } from "./condition.js";
import type { Goal } from "./timeline.js";

export type Breakpoint =
  | { readonly kind: "line"; readonly line: number; readonly condition?: Condition }
  | { readonly kind: "function" | "opcode"; readonly name: string; readonly condition?: Condition }
  | { readonly kind: "microlabel"; readonly name: string }
  | {
      readonly kind: "collection";
      /** @internal Stops before each clock in which the collector may change what a picture shows, or that ends a phase. */
      readonly each?: "act" | "phase";
    }
  /** A row of the control store. */
  | { readonly kind: "row"; readonly address: number }
  /** Stops just before the mutator changes the cell. */
  | { readonly kind: "cell"; readonly address: number };

const PHASE_BITS = 16;

/** A balanced tree, so that a line with thousands of instructions does not make a deep expression. */
function anyOf(flags: readonly Expr[]): Expr {
  const half = flags.length >> 1;
  return flags.length <= 2 ? some(...flags) : some(anyOf(flags.slice(0, half)), anyOf(flags.slice(half)));
}

function atSites({ bench }: Simulation, sites: readonly Site[]): Expr {
  const { mpc } = bench;
  const running = bench.tracker?.running ?? bench.instruction;
  // The opcode is compared too, since a cell of the image that has been collected may hold other code.
  return anyOf(sites.map(({ address, spec }) => all(is(mpc, spec.opcode), is(running, address))));
}

function changesMemory({ writes }: Core): Expr {
  return some(
    ...writes.map((port) => all(port.enable, not(binary("eq", port.data, read(port.memory, port.address))))),
  );
}

/** A live cell is followed when it moves. Any other address is watched for whatever cell comes to it. */
function beforeChange(simulation: Simulation, address: number): Expr {
  const { core, tracker, events } = simulation.bench;
  const heap = simulation.heap();
  const isFollowed =
    tracker &&
    (simulation.collecting || usesOf(heap)[address] === USE.live) &&
    heap.identityOf(address) !== 0;
  const isCell = isFollowed
    ? is(identityAt(tracker, core.port.address), heap.identityOf(address))
    : is(core.port.address, address);
  return all(events.mutating, changesMemory(core), isCell);
}

function beforePhaseEnds({ core, events, firmware }: TestBench): Expr {
  const { rows, collector } = firmware;
  const numbers = rows.map(({ phase }) => collector.phases.indexOf(phase) + 1);
  const phaseAt = (address: Expr): Expr => lookUp(address, numbers, PHASE_BITS);
  return all(events.pausing, not(binary("eq", phaseAt(core.mpc), phaseAt(core.nextMpc))));
}

function beforeCollectorActs(bench: TestBench): Expr {
  const { core, events, counters, firmware } = bench;
  const rowAt = (address: Expr, holds: (row: Row) => boolean): Expr =>
    lookUp(address, firmware.rows.map(holds));
  const heads = freeListsOf(firmware.collector).map(({ head }) => core.registers[head]);
  const changesHead = core.updates
    .filter(({ register }) => heads.includes(register))
    .map(({ register, next }) => not(binary("eq", register, next)));
  const isOwnRow = some(
    events.pausing,
    rowAt(core.mpc, ({ phase }) => phase === BARRIER),
  );
  const acts = some(
    changesMemory(core),
    ...changesHead,
    rowAt(core.mpc, ({ moves, ends }) => moves !== undefined || ends === true),
    rowAt(core.nextMpc, ({ phase }) => phase === MUTATOR),
  );
  return some(counters.collections, all(isOwnRow, acts));
}

/** The same signal each time, so that the engine which watches it is made once. */
const collectorTraps = new WeakMap<TestBench, Readonly<Record<"act" | "phase", Expr>>>();

function collectorTrap(bench: TestBench, each: "act" | "phase"): Expr {
  const traps = collectorTraps.get(bench) ?? {
    act: beforeCollectorActs(bench),
    phase: beforePhaseEnds(bench),
  };
  collectorTraps.set(bench, traps);
  return traps[each];
}

export function goalFor(simulation: Simulation, breakpoint: Breakpoint): Goal {
  const { bench, image, microprogram, set } = simulation;
  const sites = [...sitesOf(image).values()];
  const unknown = (name: string, known: Iterable<string>): never =>
    refuse(`there is no ${breakpoint.kind} ${name}`, undefined, ...suggestion(name, known));
  const matching = (name: string) => (other: string) => other.toUpperCase() === name.toUpperCase();
  const conditional = (trap: Expr, here: readonly Site[]): Goal => {
    const condition = "condition" in breakpoint ? breakpoint.condition : undefined;
    return { trap, accepts: condition && testFor(condition, here, simulation) };
  };
  switch (breakpoint.kind) {
    case "collection":
      return {
        trap: breakpoint.each ? collectorTrap(bench, breakpoint.each) : bench.events.collectionStarts,
      };
    case "line": {
      const here = sites.filter((site) => site.startsLine && site.line === breakpoint.line);
      if (here.length === 0) refuse(`no code comes from line ${breakpoint.line}`);
      return conditional(atSites(simulation, here), here);
    }
    case "function": {
      const entries = sites.filter((site) => site.endsPrologue);
      const here = entries.filter((site) => matching(breakpoint.name)(site.functionName));
      const names = entries.map((site) => site.functionName);
      if (here.length === 0) unknown(breakpoint.name, names);
      return conditional(atSites(simulation, here), here);
    }
    case "opcode": {
      const named = set.specs.filter(({ mnemonic, opcode }) =>
        [mnemonic, String(opcode)].some(matching(breakpoint.name)),
      );
      const mnemonics = set.specs.map((spec) => spec.mnemonic);
      if (named.length === 0) unknown(breakpoint.name, mnemonics);
      const here = sites.filter(({ spec }) => named.some(({ opcode }) => opcode === spec.opcode));
      return conditional(some(...named.map(({ opcode }) => is(bench.mpc, opcode))), here);
    }
    case "microlabel": {
      const { labels } = microprogram;
      const texts = describeRows(microprogram);
      const { place } = texts[labels.get(breakpoint.name) ?? unknown(breakpoint.name, labels.keys())] ?? {};
      const rows = texts.filter((text) => text.place === place);
      return { trap: anyOf(rows.map(({ address }) => is(bench.mpc, address))) };
    }
    case "row":
      return microprogram.rows[breakpoint.address]
        ? { trap: is(bench.mpc, breakpoint.address) }
        : unknown(String(breakpoint.address), []);
    case "cell":
      return { trap: beforeChange(simulation, checkedAddress(breakpoint.address, bench.core.cells)) };
  }
}
