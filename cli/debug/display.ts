/** What the debugger prints about where a run is. */
import { placeName } from "../../grammar/source.js";
import { counted, grouped, printable, shortened } from "../../grammar/wording.js";
import {
  type Breakpoint,
  type Debugger,
  formatDiagnostic,
  type HeapView,
  type Position,
} from "../../index.js";

const MOST_FRAMES = 50;

export function describeBreakpoint(breakpoint: Breakpoint): string {
  if (breakpoint.kind === "collection") return "each collection";
  if (breakpoint.kind === "cell") return `a change to cell ${breakpoint.address}`;
  return `${breakpoint.kind} ${breakpoint.kind === "line" ? breakpoint.line : breakpoint.name}`;
}

function located({ functionName, place }: Pick<Position, "functionName" | "place">): string {
  return functionName === undefined ? "" : ` in ${functionName}${place ? ` at ${placeName(place)}` : ""}`;
}

function ending(session: Debugger): string | undefined {
  const { result, error, cycles } = session.report();
  if (error) return `${formatDiagnostic(error)}\n`;
  return result === null ? undefined : `finished at cycle ${grouped(cycles)}: ${shortened(result, 2000)}\n`;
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
  if (dispatched && place) lines.push(`${String(place.line).padStart(4)}  ${shortened(place.lineText, 100)}`);
  const row = [clock.place, clock.transfer, clock.control, clock.read !== "none" && `(bus ${clock.bus})`];
  if (!dispatched) lines.push(`${String(clock.address).padStart(4)}  ${row.filter(Boolean).join("  ")}`);
  return ending(session) ?? lines.map((line) => `${printable(line)}\n`).join("");
}

export function formatBacktrace(session: Debugger, view: HeapView): string {
  const frames = [{ ...session.position(view), times: 1 }, ...session.backtrace(view)];
  let depth = 0;
  const lines = frames.slice(0, MOST_FRAMES).map((frame) => {
    depth += frame.times;
    return `#${depth - frame.times}${located(frame) || " in code outside the image"}${frame.times > 1 ? `, ${grouped(frame.times)} times` : ""}`;
  });
  const rest = frames.slice(MOST_FRAMES).reduce((calls, { times }) => calls + times, 0);
  return [...lines, ...(rest > 0 ? [`and ${counted(rest, "earlier call")}`] : [])]
    .map((line) => `${printable(line)}\n`)
    .join("");
}
