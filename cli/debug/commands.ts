/** The debugger's commands. They have gdb's names where gdb has the same thing. */

import { formatTable } from "../../base/table.js";
import { parseWholeNumber, printable, shortened, suggestion } from "../../base/wording.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Breakpoint, HeapView, Stride, Work } from "../../index.js";
import { cellsIn, formatCensus, formatRegisters, formatWhy, formatWords } from "../reports/heap-text.js";
import * as display from "./display.js";
import type { Session } from "./session.js";

const WIDTH = 200;

type Move = (session: Session, word?: string) => Work<void>;
type Answer = (session: Session, view: HeapView, words: readonly string[]) => string;

interface DebugCommand {
  /** Its name, and then its abbreviations. */
  readonly names: readonly string[];
  readonly operands: string;
  readonly summary: string;
  /** Whether an empty line repeats it. */
  readonly moves?: boolean;
  run(session: Session, words: readonly string[]): Work<string>;
}

function numberIn(word: string | undefined, what: string): number {
  return (
    parseWholeNumber(word ?? "") ?? refuse(`expected ${what}${word ? `, but got ${shortened(word)}` : ""}`)
  );
}

function motion(names: string, operands: string, summary: string, move: Move): DebugCommand {
  return {
    names: names.split(" "),
    operands,
    summary,
    moves: true,
    *run(session, [word]) {
      session.setOut();
      yield* move(session, word);
      return display.formatPosition(session, yield* session.view());
    },
  };
}

/** It stops early at either end of the run, where a step leaves the cycle as it was. */
function repeated(stride: Stride, direction: "forward" | "backward"): Move {
  return function* (session, word = "1") {
    for (let left = numberIn(word, "a count"), before = -1; left > 0 && session.cycle !== before; left--) {
      before = session.cycle;
      yield* session.step(stride, direction);
      yield;
    }
  };
}

function bothWays(name: string, short: string, stride: Stride, what: string): DebugCommand[] {
  return [
    motion(`${name} ${short}`, "[N]", `go to the next ${what}`, repeated(stride, "forward")),
    motion(`reverse-${name} r${short}`, "[N]", "the same, backwards", repeated(stride, "backward")),
  ];
}

function query(names: string, operands: string, summary: string, answer: Answer): DebugCommand {
  return {
    names: names.split(" "),
    operands,
    summary,
    *run(session, words) {
      return answer(session, yield* session.view(), words);
    },
  };
}

function placeIn([first, ...rest]: readonly string[]): Breakpoint {
  if (first === undefined) refuse("break needs a line, a function, opcode NAME, micro LABEL, row N or gc");
  const name = rest.join(" ");
  const line = /^(?:.*:)?(\d+)$/.exec(first)?.[1];
  if (line !== undefined) return { kind: "line", line: Number(line) };
  if (name === "" && (first === "gc" || first === "collection")) return { kind: "collection" };
  if (name !== "" && first === "line") return { kind: "line", line: numberIn(name, "a line") };
  if (name !== "" && first === "row") return { kind: "row", address: numberIn(name, "a row") };
  if (name !== "" && (first === "function" || first === "opcode")) return { kind: first, name };
  if (name !== "" && /^micro(label)?$/.test(first)) return { kind: "microlabel", name };
  return { kind: "function", name: [first, ...rest].join(" ") };
}

function breakpointIn(words: readonly string[]): Breakpoint {
  const at = words.indexOf("if");
  if (at < 0) return placeIn(words);
  const place = placeIn(words.slice(0, at));
  const [, variable, value] = /^([^=]*[^=<>! ]) ?==? ?([^= ].*)$/.exec(words.slice(at + 1).join(" ")) ?? [];
  if (variable === undefined || value === undefined) refuse("a condition is written if VARIABLE = VALUE");
  if (place.kind !== "line" && place.kind !== "function" && place.kind !== "opcode")
    refuse("only a line, a function or an opcode can have a condition");
  return { ...place, condition: { variable, value } };
}

function outermost(session: Session, view: HeapView): number {
  return session.callStack(view, 1).more;
}

/** `sign` is 1 towards the callers. A count that is too large goes as far as it can. */
function climb(sign: 1 | -1): Answer {
  return (session, view, [word = "1"]) => {
    const count = numberIn(word, "a count");
    const depth = Math.max(0, Math.min(session.depth + sign * count, outermost(session, view)));
    if (count > 0 && depth === session.depth)
      refuse(`this is the ${sign > 0 ? "outermost" : "innermost"} call`);
    session.depth = depth;
    return display.formatCall(session, view);
  };
}

function frame(session: Session, view: HeapView, [word]: readonly string[]): string {
  const depth = word === undefined ? session.depth : numberIn(word, "the number of a call");
  if (depth > 0 && depth > outermost(session, view))
    refuse(`there is no call #${depth}`, undefined, "backtrace lists the calls");
  session.depth = depth;
  return depth === 0 ? display.formatPosition(session, view) : display.formatCall(session, view);
}

function added(session: Session, breakpoint: Breakpoint): string {
  return `breakpoint ${session.addBreakpoint(breakpoint)}: ${printable(display.describeBreakpoint(breakpoint))}\n`;
}

function print(session: Session, view: HeapView, words: readonly string[]): string {
  // In assembly a variable's name has spaces, as in (0 . 1).
  const what = words.join(" ");
  if (what === "") return formatRegisters(view, WIDTH);
  const name = what.replace(/^[$@*]/, "").toLowerCase();
  const texts = new Map([
    ...Object.entries(session.position(view).registers),
    ...Object.entries(view.registers(10 * WIDTH)),
  ]);
  const text =
    texts.get(name) ??
    session.variable(view, what, session.depth) ??
    view.value(numberIn(name, "a variable, a register or an address"), 10 * WIDTH);
  return `${printable(text)}\n`;
}

function info(session: Session, view: HeapView, [topic = "?"]: readonly string[]): string {
  if ("heap".startsWith(topic)) return formatCensus(view.census());
  if ("registers".startsWith(topic))
    return formatTable(Object.entries(session.position(view).registers), "ll");
  if ("locals".startsWith(topic)) return display.formatVariables(session, view);
  if (!"breakpoints".startsWith(topic)) refuse("info needs locals, breakpoints, registers or heap");
  const rows = Array.from(session.breakpoints, ([number, breakpoint]) => [
    String(number),
    display.describeBreakpoint(breakpoint),
  ]);
  return formatTable(rows, "rl") || "no breakpoints\n";
}

function help(): string {
  const rows = DEBUG_COMMANDS.map(({ names: [name, ...others], operands, summary }) => [
    `${name} ${operands}`,
    others.join(" "),
    summary,
  ]);
  return formatTable(rows, "lll");
}

const DEBUG_COMMANDS: readonly DebugCommand[] = [
  ...bothWays("continue", "c", "breakpoint", "breakpoint, or the end"),
  ...bothWays("step", "s", "line", "source line"),
  ...bothWays("stepi", "si", "instruction", "instruction"),
  ...bothWays("tick", "t", "clock", "clock"),
  ...bothWays("collection", "gc", "collection", "collection"),
  ...bothWays("next", "n", "over", "line, over calls"),
  motion("finish fin", "", "run until the innermost call returns", (session) => session.step("out")),
  motion("reverse-finish rfin", "", "go back to where it was made", (session) =>
    session.step("out", "backward"),
  ),
  motion("goto", "CYCLE", "go to any cycle, past breakpoints", (session, word) =>
    session.goTo(numberIn(word, "a cycle")),
  ),
  motion("run r", "", "start again, and continue", function* (session) {
    yield* session.goTo(0);
    session.setOut();
    yield* session.step("breakpoint");
  }),
  query(
    "break b",
    "PLACE [if X = 3]",
    "stop at LINE, FUNCTION, opcode NAME, micro LABEL, row N or gc",
    (session, _, words) => added(session, breakpointIn(words)),
  ),
  query("watch", "ADDRESS", "stop before the program changes a cell", (session, _, [word]) =>
    added(session, { kind: "cell", address: numberIn(word, "an address") }),
  ),
  query("delete d", "[N…]", "remove some breakpoints, or all", (session, _, words) => {
    const numbers =
      words.length > 0 ? words.map((word) => numberIn(word, "a number")) : session.breakpoints.keys();
    for (const number of numbers) session.deleteBreakpoint(number);
    return "";
  }),
  query(
    "print p",
    "[WHAT]",
    "print S, E, C and D, or one register, a variable, or the value at an address",
    print,
  ),
  query("x", "FIRST[..LAST]", "decode words", (_, view, [range = ""]) =>
    formatWords(cellsIn(view, "x", range)),
  ),
  query("why", "ADDRESS", "show what keeps a cell live", (_, view, [word]) =>
    formatWhy(view, numberIn(word, "an address")),
  ),
  query(
    "backtrace bt where",
    "[full]",
    "show the calls on the dump; with full, their variables too",
    (session, view, [word]) =>
      word === "full" ? display.formatCallStack(session, view) : display.formatBacktrace(session, view),
  ),
  query("up", "[N]", "choose the caller, for print and info locals", climb(1)),
  query("down", "[N]", "choose the call that it made", climb(-1)),
  query("frame f list l", "[N]", "show where the chosen call is, or choose call N", frame),
  query("info i", "TOPIC", "show locals, breakpoints, registers or heap", info),
  query("help h", "", "show this list; quit leaves", help),
];

export const COMMAND_NAMES: readonly string[] = DEBUG_COMMANDS.map(({ names }) => names[0] ?? "");

export function commandNamed(name: string): DebugCommand {
  const found = DEBUG_COMMANDS.find(({ names }) => names.includes(name));
  if (found) return found;
  return refuse(
    `unknown command ${shortened(name)}`,
    undefined,
    ...suggestion(name, COMMAND_NAMES),
    "help lists the commands",
  );
}
