/** What a debugger can stop at, each as a signal that the engines watch. */

import { type Site, sitesOf } from "../../assembler/code-map.js";
import { refuse } from "../../grammar/diagnostic.js";
import { suggestion } from "../../grammar/wording.js";
import { all, binary, type Expr, is, not, read, some } from "../../rtl/expr.js";
import { checkedAddress } from "../heap.js";
import type { Simulation } from "../simulation.js";

export type Breakpoint =
  | { readonly kind: "line"; readonly line: number }
  | { readonly kind: "function" | "opcode" | "microlabel"; readonly name: string }
  | { readonly kind: "collection" }
  /** Stops just before the mutator changes the cell. */
  | { readonly kind: "cell"; readonly address: number };

/** A balanced tree, so that a line with thousands of instructions does not make a deep expression. */
function anyOf(flags: readonly Expr[]): Expr {
  const half = flags.length >> 1;
  return flags.length <= 2 ? some(...flags) : some(anyOf(flags.slice(0, half)), anyOf(flags.slice(half)));
}

function atSites({ bench }: Simulation, sites: readonly Site[]): Expr {
  const { mpc } = bench.chip.control;
  // The opcode is compared too, since a cell of the image that has been collected may hold other code.
  return anyOf(sites.map(({ address, spec }) => all(is(mpc, spec.opcode), is(bench.instruction, address))));
}

export function trapFor(simulation: Simulation, breakpoint: Breakpoint): Expr {
  const { bench, image, microprogram, set } = simulation;
  const { control, registers, bus, memory, cells } = bench.chip;
  const sites = [...sitesOf(image).values()];
  const unknown = (name: string, known: Iterable<string>): never =>
    refuse(`there is no ${breakpoint.kind} ${name}`, undefined, ...suggestion(name, known));
  const matching = (name: string) => (other: string) => other.toUpperCase() === name.toUpperCase();
  switch (breakpoint.kind) {
    case "collection":
      return bench.events.collectionStarts;
    case "line": {
      const here = sites.filter((site) => site.startsLine && site.line === breakpoint.line);
      return here.length > 0
        ? atSites(simulation, here)
        : refuse(`no code comes from line ${breakpoint.line}`);
    }
    case "function": {
      const entries = sites.filter((site) => site.startsFunction);
      const here = entries.filter((site) => matching(breakpoint.name)(site.functionName));
      return here.length > 0
        ? atSites(simulation, here)
        : unknown(
            breakpoint.name,
            entries.map((site) => site.functionName),
          );
    }
    case "opcode": {
      const named = set.specs.filter(({ mnemonic, opcode }) =>
        [mnemonic, String(opcode)].some(matching(breakpoint.name)),
      );
      if (named.length === 0)
        unknown(
          breakpoint.name,
          set.specs.map((spec) => spec.mnemonic),
        );
      return some(...named.map(({ opcode }) => is(control.mpc, opcode)));
    }
    case "microlabel": {
      const { labels } = microprogram;
      return is(control.mpc, labels.get(breakpoint.name) ?? unknown(breakpoint.name, labels.keys()));
    }
    case "cell": {
      const address = checkedAddress(breakpoint.address, cells);
      const changes = not(binary("eq", bus, read(memory, registers.mar)));
      return all(control.write.is("mem"), not(bench.counters.gcCycles), is(registers.mar, address), changes);
    }
  }
}
