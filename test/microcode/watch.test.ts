import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  assemble,
  build,
  CollectionLog,
  chooseMicrocode,
  evaluate,
  findSmallestHeap,
  finish,
  Machine,
  Profiler,
  readCollector,
  readMicrocode,
  run,
  verilogFiles,
} from "../../index.js";
import { checkEveryHeap } from "../../inspect/collector/small-heaps.js";
import { analyseControl } from "../../microcode/analysis.js";
import { unfitForBoard } from "../../microcode/board-rules.js";
import { signatureOf } from "../../toolchain/board/bitstream.js";
import { example, objectCode } from "../support/cases.js";
import { everyOpcode } from "../support/every-opcode.js";
import { COLLECTORS, editedCollector, LAZY_ON_BANFF } from "../support/microprograms.js";
import { refusal } from "../support/refusal.js";

const fib = assemble(objectCode("fib"), { args: ["10"] });
const primes = build(example("primes.lisp"), { file: "primes.lisp", args: ["12"], optimize: true });
const ballast = (cells, turns) =>
  build(example("ballast.lisp"), { file: "ballast.lisp", args: [cells, turns], optimize: true });
const stored = (file) => readFileSync(`test/cases/microcode/${file}`, "utf8");
const onBanff = (collector) => chooseMicrocode({ chip: "banff", collector });
const own = (text, file = "mine.mc") => onBanff(readCollector(text, { file }));
const said = ({ error }) => [error?.message, ...(error?.notes ?? [])].join("\n");

test("the released machines have no spare register, and a board still knows them", () => {
  const signatures = ["copying", "compacting"].map((collector) => signatureOf(onBanff(collector)));
  expect(signatures).toEqual([3899043514, 3479169614]);
  expect(verilogFiles(undefined, { chip: "banff" }).get("secd_core.v")).not.toMatch(
    /\b(low|copies|blind|warned)\b/,
  );
});

describe("baker", () => {
  const microcode = onBanff("baker");
  const summaryOf = (image, heap) => {
    const log = new CollectionLog(image, { microcode, heap, engine: "reference" });
    return { status: log.run(), ...log.summary(), ...log.report() };
  };

  test("no path through a pause is longer than 52 rows", () => {
    const { rows, labels } = microcode;
    const longest = (address, returns) => {
      const { phase, test, target, onward, next } = rows[address];
      if (phase === "mutator") return 0;
      const ways = [
        ...(test ? [longest(target, returns)] : []),
        onward === "call"
          ? longest(target, [next, ...returns])
          : onward === "return"
            ? longest(returns[0] ?? 0, returns.slice(1))
            : longest(next, returns),
      ];
      return 1 + Math.max(...ways);
    };
    expect(["collect", "read-barrier"].map((entry) => longest(labels.get(entry), []))).toEqual([52, 14]);
  });

  test("its pauses are shorter while memory is roomy", () => {
    const [roomy, tight] = [16384, 1300].map((heap) => summaryOf(primes, heap));
    expect([roomy.status, tight.status]).toEqual(["done", "done"]);
    expect([roomy.longestPause <= 30, tight.longestPause > 32]).toEqual([true, true]);
  });

  test.each([false, true])("when it cannot keep pace it says so, with verifyGc %s", (verifyGc) => {
    const [image, heap] = [ballast("500", "14"), 1500];
    const report = run(image, { microcode, heap, verifyGc, engine: "reference" });
    expect([run(image, { chip: "banff", heap }).status, report.status]).toEqual(["done", "out-of-memory"]);
    expect(said(report)).toMatch(/could not keep pace.*baker can use 751 of these 1,500 cells/s);
  });

  test("out of memory, it names a root that reaches the long list, though two share it", () => {
    const report = run(ballast("700", "1"), { microcode, heap: 1500, engine: "reference" });
    expect(said(report)).toMatch(/and [SE] holds the most.*D reaches \d\d cells/s);
  });

  test("a result is whole though the run ends in the middle of a collection", () => {
    const expected = evaluate(primes).result;
    const ends = Array.from({ length: 5 }, (_, more) => {
      const machine = new Machine(primes, { microcode, heap: 1250 + 31 * more, engine: "reference" });
      machine.run();
      const heap = machine.simulation.heap();
      expect(machine.report().result).toBe(expected);
      return heap.pointer("low") < heap.pointer("high");
    });
    expect(ends).toContain(true);
  });

  test.each([
    ["v -> d, add", "add", /D still points to cell/],
    [/reached\?\(copies, scan\) step-last/, "jump step-last", /left behind|read barrier will not lead/],
    [/leave\(at, u\)/, "nop", /is wrong: /],
  ])("a slip is found: %#", (pattern, replacement, complaint) => {
    const collector = editedCollector("baker.mc", pattern, replacement, "banff");
    expect(said(run(primes, { chip: "banff", collector, heap: 1300, verifyGc: true }))).toMatch(complaint);
  });

  test("without its barrier a root soon points into from-space", () => {
    const collector = editedCollector("baker.mc", /6\) no-room\n +call scan-cell/, "6) no-room\n", "banff");
    const report = run(primes, { chip: "banff", collector, heap: 1300, verifyGc: true });
    expect(said(report)).toMatch(/[SECDT] points to cell \d+, where cells are still being moved/);
  });
});

test("mark-sweep needs no more room than a collector that compacts", () => {
  const { heap } = finish(
    findSmallestHeap(fib, { chip: "banff", collector: "compacting", heap: 200, engine: "reference" }),
  );
  const statusIn = (cells) =>
    run(fib, { chip: "banff", collector: "mark-sweep", heap: cells, engine: "reference" }).status;
  expect([statusIn(heap), statusIn(heap - 1)]).toEqual(["done", "out-of-memory"]);
});

describe("generational", () => {
  test("does a fifth of the work of copying where much lives long", () => {
    const [copying, { gcCycles, barrierCycles }] = ["copying", "generational"].map((collector) =>
      run(ballast("1000", "20"), { chip: "banff", collector }),
    );
    expect(5 * (gcCycles + barrierCycles)).toBeLessThan(copying.gcCycles);
  });

  test("a barrier that forgets is found", () => {
    const collector = editedCollector("generational.mc", "write(u, nil, w)", "write(u, nil, nil)", "banff");
    expect(said(run(primes, { chip: "banff", collector, heap: 1500, verifyGc: true }))).toMatch(
      /points into the space nursery, but is not remembered/,
    );
  });
});

test.each(["baker", "generational", "mark-sweep"])(
  "under %s, a row that is put off counts its clock, and nothing else twice",
  (collector) => {
    const options = { chip: "banff", collector, heap: 1300, engine: "reference" };
    const profiler = new Profiler(primes, options);
    profiler.run();
    const { cycles, cellsAllocated } = profiler.report();
    const sum = (key) => profiler.profile().microroutines.reduce((total, row) => total + row[key], 0);
    expect([sum("cycles"), sum("cellsAllocated")]).toEqual([cycles, cellsAllocated]);

    const machine = new Machine(fib, { ...options, heap: 400 });
    let stops = 0;
    for (const { simulation } = machine; machine.status === "running"; simulation.reference.step())
      stops += Number(simulation.isHigh(simulation.bench.events.dispatched));
    expect(stops).toBe(machine.report().instructions);
  },
);

describe("a user's collector", () => {
  const withRuns = stored("runs.mc").replace(".free range free limit", "$&\n.free runs base");

  test("with runs is right once it declares them, in its own file or another", () => {
    const include = () => ({ file: "runs.mc", text: stored("runs.mc") });
    const added = onBanff(readCollector('.include "runs.mc"\n.free runs base', { include }));
    expect(checkEveryHeap(own(stored("runs.mc")), 1).complaint).toMatch(/is unreachable, but is not free/);
    for (const microcode of [own(withRuns), added]) {
      expect(checkEveryHeap(microcode, 2, "in turn").complaint).toBeUndefined();
      expect(run(primes, { microcode, heap: 900, verifyGc: true }).result).toBe(evaluate(primes).result);
    }
  });

  test("that needs room to work in is told to refuse a memory that is too small", () => {
    const needy = (guard) =>
      own(`.include "compacting.mc"\n.collector needy
        .replace prepare\nprepare: inc(x) -> free, num -> limit\nhalf(num) -> x\n${guard} return\n.end
        .replace relocated\nrelocated: half(num) -> x\nbelow?(x, 15) error return\n.end`);
    expect(checkEveryHeap(needy(""), 1).complaint).toMatch(
      /no room in \d+ cells .* prepare must go to error/,
    );
    expect(checkEveryHeap(needy("below?(x, 15) error"), 1).complaint).toBeUndefined();
  });

  test("may lose only the runs that are too short to use", () => {
    const microcode = own(
      withRuns.replace("full? sweep", "below?(base, 1) sweep-keep jump sweep\nsweep-keep:"),
    );
    expect(said(run(primes, { microcode, heap: 900, verifyGc: true }))).toMatch(
      /is unreachable, but is not free/,
    );
  });

  test("keeps its marks while the program changes cells, though not on a board", () => {
    const microcode = own(LAZY_ON_BANFF);
    const unguarded = { ...microcode, rows: microcode.rows.map(({ keepsMarks, ...row }) => row) };
    const [kept, cleared] = [microcode, unguarded].map((each) =>
      run(primes, { microcode: each, heap: 700, verifyGc: true }),
    );
    expect([kept.result, cleared.status]).toEqual([evaluate(primes).result, "fault"]);
    for (const { image, tightHeap } of everyOpcode)
      expect(run(image, { microcode, heap: 2 * tightHeap, gcStress: true, verifyGc: true }).result).toBe(
        evaluate(image).result,
      );
    expect(refusal(() => verilogFiles(undefined, { microcode, board: "icebreaker" })).message).toMatch(
      /leave its marks alone/,
    );
  });

  test("that uses CDR after a write runs, but is told its row, and gets no board", () => {
    const microcode = own(stored("cdr-first.mc"), "cdr-first.mc");
    const message =
      "row 313 (forward-link+2) would fail on a board, where CAR and CDR do not outlast a write";
    expect(run(fib, { microcode, heap: 600 }).result).toBe("55");
    expect(analyseControl(microcode).warnings).toMatchObject([{ message, place: { line: 25 } }]);
    expect(refusal(() => verilogFiles(undefined, { microcode, board: "icebreaker" }))).toMatchObject({
      message,
      at: "25:17",
    });
  });

  test.each([
    ["baker.mc", ".forwards low high", "$&\n.marks 3 num", /^.forwards cannot hold: a mark says/],
    ["baker.mc", "read-barrier:", "other:", /^.forwards cannot hold: no read-barrier/],
    ["baker.mc", ".phase read-barrier", ".phase mutator", /^read-barrier has this row in the phase mutator/],
    ["mark-sweep.mc", ".stress limit 0", ".stress t 0", /^.stress cannot hold: T is a root/],
  ])("is refused: %#", (file, pattern, replacement, message) => {
    expect(refusal(() => onBanff(editedCollector(file, pattern, replacement, "banff"))).message).toMatch(
      message,
    );
  });

  describe("with a routine that breaks into an instruction", () => {
    const withRows = (rows) => own(`.include "copying.mc"\n.collector mine\n.phase barrier\n${rows}`);

    test.each([
      ["barrier: nop\nw -> x return", /^barrier .* must keep X, which this row loses/, 5],
      ["barrier: call more\nreturn\nmore: zero?(w) done\ninc(z) -> z\ndone: return", /must keep Z/, 7],
      ["barrier: x -> u, nil -> x\nnil -> u\nu -> x return", /must keep X/, 4],
      ["barrier: nop\nread(w)\nread(at) return", /must keep the cell in hand/, 5],
      ["barrier: set-cdr(num, w) return", /must keep the cell in hand/, 4],
      ["read-barrier: at -> w\nfetch(c)\nread(w) return", /must keep the cell that was fetched/, 5],
      ["next-run: divide(u, 2) return", /^next-run .* must keep the divider's result/, 4],
      ["barrier: nop\ndispatch", /must return, not dispatch/, 5],
      [
        "barrier: call more\nread(at) return\n.phase mutator\nmore: set-cdr(w, nil) return",
        /phase mutator/,
        7,
      ],
      ["read-barrier: return\n.phase mutator\nnext-run: return", /^next-run has this row in the phase/, 6],
    ])("is refused at the row that loses what the instruction needs: %#", (rows, message, line) => {
      expect(refusal(() => withRows(rows))).toMatchObject({
        message: expect.stringMatching(message),
        at: expect.stringMatching(`^${line}:`),
      });
    });

    test("is warned if a pause calls the barrier's rows, which would hide that pause's length", () => {
      const microcode = own(`.include "copying.mc"\n.collector mine
        .phase barrier\nbarrier: call shared\nreturn\nshared: return
        .replace collect\ncollect: nop .collects\ncall shared\njump error\n.end`);
      const warnings = [];
      run(fib, {
        microcode,
        engine: "reference",
        maxCycles: 1,
        onWarning: (warning) => warnings.push(warning),
      });
      expect(warnings).toMatchObject([
        {
          message: expect.stringMatching(/^a pause calls this routine, but it is in the phase barrier/),
          place: { line: 6 },
        },
      ]);
    });

    test("may borrow a register, and lose anything on its way to error", () => {
      const microcode = withRows(`barrier: x -> u, at -> v, w -> x   reached?(w, num) lost
        read(x), u -> x
        read(v)   return
        lost: nil -> y   jump error`);
      const { result, barrierCycles } = run(primes, { microcode, engine: "reference" });
      expect([result, barrierCycles > 0]).toEqual([evaluate(primes).result, true]);
    });
  });

  test("cannot overrule a file that includes it", () => {
    const include = () => ({ file: "runs.mc", text: stored("runs.mc") });
    const outer = readCollector('.collector outer\n.free range base limit\n.include "runs.mc"', { include });
    expect(refusal(() => onBanff(outer))).toMatchObject({ message: ".free is declared twice", at: "2:1" });
  });
});

describe("a user's instruction", () => {
  const under = (collector, rows) =>
    chooseMicrocode({
      collector,
      microcode: readMicrocode(`.include "banff.mc"\n${rows}`, { file: "mine.mc" }),
    });
  const setsCdr = `.instruction 120 hook\nhook: read(s)\nset-cdr(t, car), cdr -> s  jump next`;
  // Hooks a new list to an old pair that it has not read, again and again.
  const hooking = `LDC NIL LDC 40 CONS LDC (A . B) CONS DUM LDC NIL
    LDF (LD (0 . 1) LDC 0 EQ SEL (LD (0 . 0) JOIN)
      (LDC NIL LD (0 . 1) LDC 1 SUB CONS LD (0 . 0) CDR LD (0 . 1) CONS LD (0 . 0) HOOK CONS LD (1 . 0) AP JOIN) RTN)
    CONS LDF (LD (0 . 0) RTN) RAP AP STOP`;

  test.each(["baker", "generational", "mark-sweep"])(
    "needs no word about the barriers of %s",
    (collector) => {
      const microcode = under(collector, setsCdr);
      const report = run(assemble(hooking, { microcode }), {
        microcode,
        heap: 1800,
        gcStress: true,
        verifyGc: true,
        engine: "reference",
      });
      expect(report.result).toBe(`(A ${Array.from({ length: 40 }, (_, at) => at + 1).join(" ")} . B)`);
    },
  );

  test("may change more old cells than generational can remember", () => {
    const rows = `.instruction 120 churn
      churn: mul(15, 15) -> x
      cons(x, nil) -> y
      churn-on: set-car(t, x), dec(x) -> x   many?(x) churn-on
      set-cdr(t, y)   jump next`;
    const microcode = under("generational", rows);
    const image = assemble(`LDC (A . B) CHURN ${"LDC 1 CONS CDR ".repeat(40)}`, { microcode });
    const kinds = [];
    const onCollection = ({ kind }) => kinds.push(kind);
    const log = new CollectionLog(image, {
      microcode,
      heap: 400,
      verifyGc: true,
      engine: "reference",
      onCollection,
    });
    log.run();
    expect([log.report().result, kinds[0]]).toEqual(["(1 225)", "major"]);
  });

  test.each([
    [
      "t -> u\nu -> t dispatch",
      "baker may change U in the middle of an instruction, so this row cannot use it",
    ],
    [
      "read(t)\ncons(t, s) -> s\ncar -> t dispatch",
      expect.stringMatching(/^under baker, CAR and CDR do not outlast a write/),
    ],
  ])("cannot rely on what a barrier loses: %#", (rows, message) => {
    const text = `.instruction 120 mine\nmine: ${rows}`;
    expect(under("copying", text).collector.name).toBe("copying");
    expect(refusal(() => under("baker", text)).message).toEqual(message);
  });
});

test.each(COLLECTORS)(
  "$name has no row that a board could not run, and none that is never reached",
  ({ microcode }) => {
    expect([unfitForBoard(microcode), analyseControl(microcode)]).toEqual([[], { errors: [], warnings: [] }]);
  },
);
