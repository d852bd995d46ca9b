/** What the debugger prints about where a run is. */

import { counted, grouped, printable, shortened } from "../../base/wording.js";
import { type Place, placeName } from "../../grammar/source.js";
import {
  type Breakpoint,
  type Debugger,
  formatDiagnostic,
  type HeapView,
  type Position,
} from "../../index.js";
import type { Session } from "./session.js";

const MOST_FRAMES = 50;

function textOf(lines: readonly string[], earlierCalls = 0): string {
  return [...lines, ...(earlierCalls > 0 ? [`and ${counted(earlierCalls, "earlier call")}`] : [])]
    .map((line) => `${printable(line)}\n`)
    .join("");
}

export function describeBreakpoint(breakpoint: Breakpoint): string {
  if (breakpoint.kind === "collection") return "each collection";
  if (breakpoint.kind === "cell") return `a change to cell ${breakpoint.address}`;
  if (breakpoint.kind === "row") return `row ${breakpoint.address}`;
  const place = `${breakpoint.kind} ${breakpoint.kind === "line" ? breakpoint.line : breakpoint.name}`;
  const condition = breakpoint.kind === "microlabel" ? undefined : breakpoint.condition;
  return condition ? `${place} if ${condition.variable} = ${condition.value}` : place;
}

function sourceLine({ line, lineText }: Place): string {
  return `${String(line).padStart(4)}  ${shortened(lineText, 100)}`;
}

function located({ functionName, place }: Pick<Position, "functionName" | "place">): string {
  return functionName === undefined ? "" : ` in ${functionName}${place ? ` at ${placeName(place)}` : ""}`;
}

function callLine(depth: number, call: Pick<Position, "functionName" | "place">): string {
  return `#${depth}${located(call) || " in code outside the image"}`;
}

function ending(session: Debugger): string | undefined {
  const { status, result, error, cycles } = session.report();
  if (error) return `${formatDiagnostic(error)}\n`;
  const answer = result === null ? "" : `: ${printable(shortened(result, 2000))}`;
  return status === "done" ? `finished at cycle ${grouped(cycles)}${answer}\n` : undefined;
}

export function formatPosition(session: Debugger, view: HeapView): string {
  const position = session.position(view);
  const { clock, place, phase, instruction, breakpoints, dispatched, collections } = position;
  const lines = [...session.breakpoints]
    .filter(([number]) => breakpoints.includes(number))
    .map(([number, breakpoint]) => {
      const change =
        breakpoint.kind === "cell" ? `, from ${view.cell(clock.cell).word} to ${clock.written}` : "";
      return `breakpoint ${number}: ${describeBreakpoint(breakpoint)}${change}`;
    });
  const collection =
    phase === "mutator" ? "" : phase === "barrier" ? ", barrier" : `, collection ${collections} (${phase})`;
  lines.push(`cycle ${grouped(clock.cycle)}${collection}: ${instruction ?? "start-up"}${located(position)}`);
  if (dispatched && place) lines.push(sourceLine(place));
  const row = [clock.place, clock.transfer, clock.control, clock.read !== "none" && `(bus ${clock.bus})`];
  if (!dispatched) lines.push(`${String(clock.address).padStart(4)}  ${row.filter(Boolean).join("  ")}`);
  return ending(session) ?? textOf(lines);
}

export function formatBacktrace(session: Debugger, view: HeapView): string {
  const frames = [{ ...session.position(view), times: 1 }, ...session.backtrace(view)];
  let depth = 0;
  const lines = frames.slice(0, MOST_FRAMES).map((frame) => {
    depth += frame.times;
    return callLine(depth - frame.times, frame) + (frame.times > 1 ? `, ${grouped(frame.times)} times` : "");
  });
  const rest = frames.slice(MOST_FRAMES).reduce((calls, { times }) => calls + times, 0);
  return textOf(lines, rest);
}

export function formatCallStack(session: Debugger, view: HeapView): string {
  const { calls, more } = session.callStack(view, MOST_FRAMES);
  const lines = calls.flatMap((call, depth) => [
    callLine(depth, call),
    ...call.variables.filter(({ isLocal }) => isLocal).map(({ name, value }) => `    ${name} = ${value}`),
  ]);
  return textOf(lines, more);
}

export function formatCall(session: Session, view: HeapView): string {
  const call = session.chosenCall(view);
  return textOf([callLine(session.depth, call), ...(call.place ? [sourceLine(call.place)] : [])]);
}

export function formatVariables(session: Session, view: HeapView): string {
  const { variables } = session.chosenCall(view);
  return (
    textOf(variables.map(({ name, value, isLocal }) => `${name} = ${value}${isLocal ? "" : "  (outer)"}`)) ||
    "no variables\n"
  );
}
