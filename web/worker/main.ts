/** The worker. It does one job at a time, in slices, so that it can always hear Stop. */
import { SecdError, type Work } from "../../index.js";
import { describeRows } from "../../microcode/print.js";
import type { Reply, Request } from "../protocol.js";
import { Session } from "./session.js";
import { Surveyor } from "./surveyor.js";

const [TURN_MS, PROGRESS_MS] = [15, 100];

let session: Session | undefined;
let surveyor: Surveyor | undefined;
const waiting: Request[] = [];
/** The request in hand. When there is none, the survey goes on. */
let job: Work<void> | undefined;
let survey: Work<void> | undefined;
let progressDue = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function setBreakpoints(wanted: readonly number[]): void {
  const lines = session?.setBreakpoints(wanted) ?? [];
  if (lines.length > 0) reply({ kind: "no-code", lines });
}

function* serve(request: Request): Work<void> {
  if (request.kind === "load") {
    [session, survey] = [undefined, undefined];
    session = new Session(request.settings);
    surveyor = new Surveyor(session.image, session.options);
    reply({
      kind: "loaded",
      assembly: session.assembly,
      rows: describeRows(session.options.microcode),
      diagram: session.diagram,
      warnings: session.warnings,
    });
  }
  if (!session) return;
  if (request.kind === "load" || request.kind === "breakpoints") setBreakpoints(request.lines);
  if (request.kind === "select") session.selected = request.address;
  if (request.kind === "step") yield* session.debugger.step(request.stride, request.direction);
  if (request.kind === "play") yield* session.debugger.play(request.cycles);
  if (request.kind === "go") yield* session.debugger.goTo(request.cycle);
  reply(yield* session.frame());
  survey = surveyTo(session.debugger.cycle);
}

function* surveyTo(cycle: number): Work<void> {
  const found = surveyor && (yield* surveyor.reach(cycle));
  if (found) reply(found);
}

function turn(): void {
  for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
    const request = job ? undefined : waiting.shift();
    if (request) [job, progressDue] = [serve(request), performance.now() + PROGRESS_MS];
    const work = job ?? survey;
    if (!work) return;
    try {
      if (!work.next().done) continue;
    } catch (error) {
      reply({
        kind: "refused",
        error:
          error instanceof SecdError ? error.diagnostic : { message: `internal error: ${error}`, notes: [] },
      });
    }
    if (work === job) job = undefined;
    else survey = undefined;
  }
  if (job && session && performance.now() > progressDue) {
    progressDue = performance.now() + PROGRESS_MS;
    reply({ kind: "progress", cycle: session.debugger.cycle });
  }
  schedule();
}

// A timer would be held back by some milliseconds each turn.
const turns = new MessageChannel();
let isScheduled = false;

function schedule(): void {
  if (!isScheduled) turns.port2.postMessage(null);
  isScheduled = true;
}

turns.port1.onmessage = (): void => {
  isScheduled = false;
  turn();
};

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === "stop" || request.kind === "load" || request.kind === "go") {
    job?.return();
    job = undefined;
    const kept = waiting
      .splice(0)
      .filter(({ kind }) => request.kind !== "load" && (kind === "load" || kind === "breakpoints"));
    waiting.push(...kept);
  }
  waiting.push(request);
  schedule();
});
