import { cellsToLoad } from "../../assembler/image/load.js";
import { assemble, build, CollectionLog, evaluate, run } from "../../index.js";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { describeRows } from "../../microcode/print.js";
import { chipNamed } from "../../rtl/chips.js";
import { example, objectCode } from "./cases.js";
import { everyOpcode, floodsBarrier, forcesNumbers, hidesPointers, swapsPointers } from "./every-opcode.js";
import { roomFor } from "./microprograms.js";

const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["9"], optimize: true });
const fib = assemble(objectCode("fib"), { args: ["8"] });
const ballast = build(example("ballast.lisp"), { file: "ballast.lisp", args: ["150", "12"], optimize: true });

/** Keeps all that it makes, so memory fills at one kind of allocation or another. */
const hoard = build("(LETREC (G 0 NIL) (G LAMBDA (N L) (G (+ N 1) (CONS (+ N 2) L))))", {
  language: "lisp",
  optimize: true,
});
/** Updates a recipe that points to NIL, and has lived through a collection. */
const forcesInNoEnvironment = assemble(`LDE (LDC 5 ${"LDC 1 ADD ".repeat(4)} UPD) AP0`);
/** Takes a few cells, and then reads far more without taking any. */
const readsOn = assemble(`${"LDC 0 ".repeat(20)}${"ATOM ".repeat(200)}`);
const adds = assemble("LDC 1 LDC 2 ADD");
const sizes = (first, count) => Array.from({ length: count }, (_, more) => first + more);
const [, optimised] = everyOpcode;

/** An image, the cells that the collector gets, and whether under stress. The cheapest come first. */
const TRIALS = [
  ...everyOpcode.map(({ image, tightHeap }) => [image, tightHeap, false]),
  ...sizes(110, 10).map((cells) => [hoard, cells, false]),
  ...[primes, fib].flatMap((image) =>
    [110, 251, 620].map((cells) => [image, image.words.length + cells, false]),
  ),
  ...sizes(optimised.tightHeap - 10, 12).map((cells) => [optimised.image, cells, false]),
  ...[900, 1500].map((cells) => [hidesPointers, cells, false]),
  [floodsBarrier, 2 * floodsBarrier.words.length, false],
  [forcesNumbers, 600, false],
  [forcesInNoEnvironment, 40, false],
  ...[1300, 1700].map((cells) => [swapsPointers, cells, false]),
  ...everyOpcode.map(({ image, tightHeap }) => [image, tightHeap, true]),
];

/** What a collector is for: with room enough, which kinds of collection it makes, and what they cost. */
function conduct(microcode) {
  const kinds = new Set();
  const log = new CollectionLog(ballast, {
    microcode,
    heap: 3000,
    maxCycles: 2e6,
    engine: "reference",
    onCollection: ({ kind }) => kinds.add(kind),
  });
  log.run();
  return { kinds: [...kinds].join(), pause: log.summary().longestPause, cycles: log.report().cycles };
}

/** A function that says whether any check tells a mutant from the microprogram. */
function judgeFor(original) {
  const isCollecting = original.collector.phases.length > 0;
  const crowded = [
    ...[1, 1.5].map((times) => [fib, Math.floor(times * cellsToLoad(fib)), false]),
    [readsOn, 2 * cellsToLoad(readsOn) + 12, false],
    [adds, cellsToLoad(adds), false],
    [assemble("LDC 2"), 26, false],
  ];
  const roomy = TRIALS.map(([image, cells, isStressed]) => [
    image,
    isCollecting ? roomFor(original, cells) : cells,
    isStressed,
  ]);
  const trials = [...crowded, ...roomy].map(([image, heap, gcStress]) => {
    const options = {
      heap,
      gcStress,
      verifyGc: true,
      engine: "reference",
    };
    const { status, result, cycles } = run(image, { ...options, microcode: original });
    if (status === "done" && result !== evaluate(image).result) throw new Error("the original is wrong");
    return { image, options: { ...options, maxCycles: 3 * cycles }, status, result };
  });
  const usual = conduct(original);
  const fails = ({ image, options, status, result }, microcode) => {
    const report = run(image, { ...options, microcode });
    return report.status !== status || report.result !== result;
  };
  const [first, ...others] = trials.map((trial) => (microcode) => fails(trial, microcode));
  const misbehaves = (microcode) => {
    const { kinds, pause, cycles } = conduct(microcode);
    return kinds !== usual.kinds || pause > 1.1 * usual.pause || cycles > 1.05 * usual.cycles;
  };
  const checks = [first, misbehaves, (microcode) => checkEveryHeap(microcode, 1).complaint, ...others];
  return (microcode) => {
    const at = checks.findIndex((check) => check(microcode));
    // Rows that are close together are mostly caught by the same check, so that one goes first.
    if (at > 0) checks.unshift(...checks.splice(at, 1));
    return at >= 0;
  };
}

/** Each row of the collector without its transfers, and then without its control. Returns those that nothing catches, but for the `excused`. */
export function survivingMutants(original, isExcused) {
  const [{ format }, texts, isCaught] = [
    chipNamed(original.chip),
    describeRows(original),
    judgeFor(original),
  ];
  const { rows, labels } = original;
  const first = Math.min(...["prepare", "cons", "collect"].flatMap((label) => labels.get(label) ?? []));
  const survivors = [];
  for (let address = first; address < rows.length; address++) {
    const empty = format.read({ transfers: [], controls: [] }, { address, addressOf: () => 0 });
    const isControl = (key) => /^(test|target|next|onward|probe|bound)/.test(key);
    const { phase, assertions, note, allocates, moves, collects, leavesCycles, ends, sweeps, ...fields } =
      rows[address];
    const without = (isDropped) => ({
      ...rows[address],
      ...Object.fromEntries(
        Object.keys(fields)
          .filter(isDropped)
          .map((key) => [key, empty[key]]),
      ),
    });
    const { place, transfer, control } = texts[address];
    for (const [part, row] of [
      [transfer, without((key) => !isControl(key))],
      [control, without(isControl)],
    ])
      if (
        part &&
        part !== "nop" &&
        !isExcused(`${place}: ${part}`) &&
        !isCaught({ ...original, rows: rows.with(address, row), trusted: false })
      )
        survivors.push(`${place}: ${part}`);
  }
  return survivors;
}
