/** The totals and the profile of the whole run, beside those of the run that is pinned. */

import { grouped, percentage } from "../../base/wording.js";
import { byId, type Cell, html, table } from "../dom.js";
import { helpOnInstruction } from "../help.js";
import type { Survey } from "../protocol.js";

const MOST_ROWS = 100;
const RATIO: Cell = ["ratio", "This run's figure divided by the pinned run's. Below 1, this run has less."];

type Figure = readonly [name: string, help: string, of: (survey: Survey) => number, digits?: number];

const FIGURES: readonly Figure[] = [
  [
    "cycles",
    "The clocks of the whole run. Each is one row of the microprogram.",
    ({ report }) => report.cycles,
  ],
  [
    "the collector's",
    "The cycles in which the program waited for the garbage collector.",
    ({ report }) => report.gcCycles,
  ],
  ["instructions", "The SECD instructions that ran.", ({ report }) => report.instructions],
  [
    "cycles an instruction",
    "All cycles, the collector's too, divided by the instructions.",
    ({ report }) => report.cycles / (report.instructions || 1),
    1,
  ],
  [
    "cells allocated",
    "The cells that the program asked for, whether or not it kept them.",
    ({ report }) => report.cellsAllocated,
  ],
  ["collections", "How often the collector looked for garbage.", ({ report }) => report.collections],
  [
    "longest pause",
    "The most cycles for which the program had to wait at one time.",
    ({ summary }) => summary.longestPause,
  ],
  [
    "most cells kept",
    "The most cells that were still in use after a collection.",
    ({ summary }) => summary.mostLive,
  ],
];

const ENDINGS: Readonly<Record<Survey["report"]["status"], string>> = {
  done: "finished",
  running: "so far",
  "cycle-limit": "so far",
  fault: "a fault",
  "out-of-memory": "out of memory",
};

function ratio(now = 0, pinned = 0): string {
  return pinned > 0 ? (now / pinned).toFixed(2) : "";
}

function totals(runs: readonly Survey[]): HTMLElement {
  const isPair = runs.length > 1;
  const rows = FIGURES.map(([name, help, of, digits]): Cell[] => {
    const values = runs.map(of);
    return [
      [name, help],
      ...values.map((value) => (digits ? value.toFixed(digits) : grouped(value))),
      ...(isPair ? [ratio(...values)] : []),
    ];
  });
  const ending: Cell[] = [
    ["outcome", "How the run ended. A long one is measured only as far as is shown."],
    ...runs.map(({ report }) => ENDINGS[report.status]),
  ];
  return table([["figure", "this run", ...(isPair ? ["pinned", RATIO] : [])], ...rows, ending]);
}

function breakdown(heading: "opcode" | "function", runs: readonly Survey[]): HTMLElement {
  const cycles = new Map<string, number[]>();
  for (const [at, { profile }] of runs.entries())
    for (const { name, cycles: spent } of profile[`${heading}s`]) {
      const sums = cycles.get(name) ?? runs.map(() => 0);
      cycles.set(name, sums.with(at, (sums[at] ?? 0) + spent));
    }
  const total = [...cycles.values()].reduce((sum, [spent = 0]) => sum + spent, 0);
  const rows = [...cycles]
    .sort(([, left], [, right]) => Math.max(...right) - Math.max(...left))
    .slice(0, MOST_ROWS)
    .map(([name, spent]): Cell[] => [
      [name, heading === "opcode" ? helpOnInstruction(name) : name],
      ...spent.map(grouped),
      runs.length > 1 ? ratio(...spent) : percentage(spent[0] ?? 0, total),
    ]);
  const last: Cell[] = runs.length > 1 ? ["pinned", RATIO] : [["share", "Its part of all the run's cycles."]];
  const help = `The cycles of this run, by ${heading}. The collector's are counted apart.`;
  return table([[heading, ["cycles", help], ...last], ...rows]);
}

export function showComparison(survey: Survey | undefined, pinned: Survey | undefined): void {
  byId("pinned").hidden = !pinned;
  byId<HTMLButtonElement>("pin").disabled = !survey;
  if (!survey) return;
  const runs = pinned ? [survey, pinned] : [survey];
  const hint = html("p", {}, ["Pin this run, change something, and see both here."]);
  byId("totals").replaceChildren(totals(runs), ...(pinned ? [] : [hint]));
  byId("profile").replaceChildren(breakdown("opcode", runs), breakdown("function", runs));
}
