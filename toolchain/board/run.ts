/** Loads a program on a board, runs it, and reads its result back. */
import type { Image } from "../../assembler/image/image.js";
import { load } from "../../assembler/image/load.js";
import { counted, grouped, percentage } from "../../base/wording.js";
import { type Diagnostic, diagnose, refuse } from "../../grammar/diagnostic.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { BOARD_CELLS } from "../../rtl/board/icebreaker.js";
import { MARK_BIT } from "../../rtl/chip.js";
import { TAG } from "../../rtl/word.js";
import { Machine, printResult, type Report } from "../../sim/machine.js";
import { Simulation } from "../../sim/simulation.js";
import { builtInWithSignature, signatureOf } from "./bitstream.js";
import { type BoardStatus, type Cell, MonitorClient, PAGE_CELLS, type SerialLine } from "./monitor-client.js";

export interface BoardOptions {
  readonly microcode: Microprogram;
  /** Whether the chip's microprogram will do with any built-in collector. */
  readonly isAnyCollector: boolean;
  readonly maxCycles?: number;
  readonly wrap?: boolean;
  /** Is told how far the run is, between two requests. It returns false to end the run. */
  goesOn(progress: string): Promise<boolean>;
}

export type BoardReport = Pick<Report, "status" | "result" | "resultTruncated" | "cycles" | "error"> & {
  /** How many requests had to be sent again. */
  readonly retries: number;
};

type Ending = Omit<BoardReport, "cycles" | "retries">;

const INTERRUPTED: Ending = { status: "running", result: null };

class BoardRun {
  readonly #image: Image;
  readonly #options: BoardOptions;
  readonly #board: MonitorClient;
  #microcode: Microprogram;
  #cycles = 0;

  constructor(image: Image, line: SerialLine, options: BoardOptions) {
    this.#image = image;
    this.#options = options;
    this.#board = new MonitorClient(line);
    this.#microcode = options.microcode;
  }

  async report(): Promise<BoardReport> {
    await this.#identify();
    const ending = (await this.#load()) ? await this.#judge(await this.#run()) : INTERRUPTED;
    // The board overshoots a limit, since only a request can stop it. What it did beyond the limit does not count.
    const cycles = Math.min(this.#cycles, this.#options.maxCycles ?? this.#cycles);
    return { ...ending, cycles, retries: this.#board.retries };
  }

  async #identify(): Promise<void> {
    const signature = await this.#board.identify();
    const { chip, name, collector } = this.#microcode;
    if (signature === signatureOf(this.#microcode)) return;
    const found = builtInWithSignature(chip, signature);
    if (!found || !this.#options.isAnyCollector)
      refuse(
        `the board has the wrong bitstream: it is ${found ? `${found.name} with ${found.collector.name}` : "of another microprogram or version"}, not ${name} with ${collector.name}`,
        undefined,
        "give the --microcode and --collector that it was built with, or build it again with secd verilog --board",
      );
    this.#microcode = found;
  }

  async #load(): Promise<boolean> {
    const { wordAt } = load(this.#image, { microcode: this.#microcode, heap: BOARD_CELLS });
    const cells = Array.from(
      { length: BOARD_CELLS },
      (_, address): Cell => ({ address, high: wordAt(address, 0), low: wordAt(address, 1) }),
    ).filter(({ high, low }) => high || low);
    await this.#board.control("stop");
    await this.#board.clear();
    for (let sent = 0; sent < cells.length; sent += PAGE_CELLS) {
      if (!(await this.#options.goesOn(`loading, ${percentage(sent, cells.length)}`))) return false;
      await this.#board.write(cells.slice(sent, sent + PAGE_CELLS));
    }
    return true;
  }

  async #run(): Promise<BoardStatus["outcome"]> {
    const { maxCycles = Number.POSITIVE_INFINITY, goesOn } = this.#options;
    let { outcome, cycles } = await this.#board.control("start");
    while (outcome === "running" && cycles < maxCycles && (await goesOn(counted(cycles, "cycle"))))
      ({ outcome, cycles } = await this.#board.control("status"));
    if (outcome === "stopped") refuse("the board was reset during the run");
    await this.#board.control("stop");
    ({ outcome, cycles: this.#cycles } = await this.#board.control("status"));
    return outcome;
  }

  /** The hardware checks nothing. The simulator is far faster, so it goes over the same cycles to see whether a check would have failed. */
  async #judge(outcome: BoardStatus["outcome"]): Promise<Ending> {
    const { maxCycles = Number.POSITIVE_INFINITY, wrap, goesOn } = this.#options;
    const simulator = `secd run --chip ${this.#microcode.chip}`;
    const advice = `the hardware checks no types; ${simulator} does, and secd debug shows more`;
    if (outcome === "stopped" && this.#cycles < maxCycles)
      return { ...INTERRUPTED, error: diagnose("the run was stopped before its end", undefined, advice) };
    const machine = new Machine(this.#image, {
      microcode: this.#microcode,
      wrap,
      maxCycles: Math.min(maxCycles, this.#cycles + 1),
    });
    while (machine.run(machine.slice) === "running") if (!(await goesOn("checking"))) return INTERRUPTED;
    const { status, error, cycles } = machine.report();
    const ending = (found: Diagnostic, ...notes: string[]): Ending => ({
      status,
      result: null,
      error: { ...found, notes: [...found.notes, ...notes] },
    });
    const ranOn = `the hardware checks no types, so the board ran on; this is from the simulator, ${simulator}`;
    if (error && status === "fault") return ending(error, ranOn);
    const overshoot = `the board itself cannot stop at a given cycle, and ran on to ${grouped(this.#cycles)}`;
    if (error && this.#cycles > maxCycles) return ending(error, overshoot);
    if (error && (cycles >= maxCycles || outcome === "error")) return ending(error);
    if (outcome === "done" && cycles === this.#cycles) return this.#readResult();
    const message = `the board ${outcome === "done" ? "finished" : "failed"} at cycle ${grouped(this.#cycles)}, but the simulator does not`;
    const cause = "that points to the hardware: run again, and check the bitstream's timing";
    return { status: "fault", result: null, error: diagnose(message, undefined, cause) };
  }

  /** Reads only the pages that the result is on, into a memory that then prints it. */
  async #readResult(): Promise<Ending> {
    const copy = new Simulation(this.#image, { microcode: this.#microcode, engine: "reference" });
    const heap = copy.heap();
    const [highs, lows] = copy.bench.core.port.banks.map((bank) => copy.state.words(bank));
    const pages = new Set<number>();
    const reached = new Set([BOARD_CELLS - 1]);
    for (const address of reached) {
      const page = Math.floor(address / PAGE_CELLS);
      if (!pages.has(page)) {
        if (!(await this.#options.goesOn(`reading the result, ${counted(reached.size, "cell")}`)))
          return INTERRUPTED;
        for (const cell of await this.#board.readPage(page)) {
          highs?.set(cell.address, cell.high);
          lows?.set(cell.address, cell.low);
        }
        pages.add(page);
      }
      // Whether a field's cell has moved is not known until that cell's page is here.
      const { stored } = heap;
      const hasMoved = this.#microcode.collector.forwards && stored.bitsAt(address) & MARK_BIT;
      const fields = stored.tagAt(address) === TAG.pair ? [stored.car(address), stored.cdr(address)] : [];
      for (const ref of hasMoved ? [stored.cdr(address)] : fields)
        if (ref >= 0) reached.add(ref % BOARD_CELLS);
    }
    const { text, truncated } = printResult(copy);
    return { status: "done", result: text, ...(truncated && { resultTruncated: true }) };
  }
}

/** Throws a `SecdError` if the board does not answer, or has another bitstream. A run that `goesOn` ends has the status `running`. */
export function runOnBoard(image: Image, line: SerialLine, options: BoardOptions): Promise<BoardReport> {
  return new BoardRun(image, line, options).report();
}
