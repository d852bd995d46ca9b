import { expect, test } from "vitest";
import { COLLECTORS } from "../support/microprograms.js";
import { survivingMutants } from "../support/mutants.js";

/** Why a row can lose its transfer or its control and do no harm. The key is a pattern for `COLLECTOR place: part`. */
const HARMLESS = {
  "mark-visit\\+5:|mark-retreat\\+(9|14):|mark-leave\\+6:":
    "MAR has that address already; the row keeps Calgary's count",
  "calgary \\S+ mark: nil -> parent": "the last marking has left PARENT at NIL",
  "(collect|major)\\+[67]: (nil -> \\w+|call mark)|snapshot\\+7: call shade":
    "S ends in NIL, so that is marked anyway",
  "collect\\+9: nil -> free": "FREE is NIL when a collection starts",
  "(box|box-collect\\+1|box-step\\+1): (free|(full|nil)\\? error)":
    "a cons follows every box, and ends the run",
  "calgary \\S+ (prepare|fence)\\+\\d: return": "it runs on into cons, which wastes a cell and returns",
  "calgary (none|compacting) prepare\\+2: inc -> free|calgary copying prepare\\+(9: car|10: inc)":
    "start-up has taken the same address from the mailbox, unless no cell is free",
  "lazy-sweep prepare\\+3:": "the pair that becomes the fence is garbage, so any word will do",
  "sweep-bottom\\+1: free$|reclaim\\+4: nil$|reclaim-done\\+2: nil$":
    "a bus that nothing drives reads as NIL",
  "(forward-copied|mark-done|relocated): return": "the next rows change nothing more, and return",
  "compact-move\\+7: jump": "the next rows write the same forwarding address again, and jump there",
  "banff compacting relocate-next\\+2: atom": "an atom is forwarded to itself",
  "baker flip\\+6: return": "it runs on into forward, which finds nothing to do and returns",
  "baker step\\+[57]: dec": "the same cell is scanned again, so the step does less",
  "baker step\\+4: reached": "one free cell is scanned, which at worst keeps some garbage",
  "banff generational (barrier: add|barrier\\+1: reached|barrier-full)":
    "no built-in instruction changes enough cells to fill the remembered set; watch.test.ts has one that does",
  "banff generational barrier\\+3: read":
    "only a board loses the cell in hand, and the assembler refuses this",
  "banff generational prepare-nursery\\+1: return": "it runs on into barrier, which remembers cell 0",
  "banff generational relocated(\\+4: true|-done: return)":
    "the nursery is smaller, or forward is given a number",
  "major: num -> limit": "the remembered cells are only looked at once more",
  "lay-out\\+(1|7|10):": "ARG is right already, or the nursery has another size",
  "incremental prepare\\+[456]: nil": "registers are 0 after reset; the row is for a second start",
  "incremental (prepare\\+2|reclaim-done(\\+[12])?|catch-up\\+4):":
    "the next collection starts at another time",
  "reserve-next: nil\\?": "past the end of the list it marks NIL, which is marked",
  "barrier-shade(\\+1)?: (mark|atom)\\?": "a cell is pushed that need not be, and the trace passes over it",
  "barrier\\+5: mem -> car":
    "a routine that moves a car has it in CAR at one of its barriers, so it is shaded all the same",
  "barrier\\+5: atom\\?": "only UPD can write to an atom, and only if a recipe forces itself",
  "counting barrier-counted\\+4: atom\\?": "the same holds here",
  "counting (in|de)crement: below\\?":
    "the unused entries of NIL, T and F are counted, but none is ever listed",
  "counting (in|de)crement\\+5: return": "the next rows change nothing more, and return",
  "counting trace\\+7:": "S ends in NIL, so that is marked anyway",
  "counting prepare\\+2: nil": "registers are 0 after reset; the row is for a second start",
};
const patterns = Object.keys(HARMLESS).map((pattern) => new RegExp(pattern));

test.each(COLLECTORS)(
  "each mutant of $name is caught, or is known to be harmless",
  ({ name, microcode }) => {
    const isExcused = (mutant) => patterns.some((pattern) => pattern.test(`${name} ${mutant}`));
    expect(survivingMutants(microcode, isExcused)).toEqual([]);
  },
  1_800_000,
);
