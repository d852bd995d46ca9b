/** A worker. It does one job at a time, in slices, so that it can always hear Stop. */
import { SecdError, type Work } from "../../index.js";
import type { Move, Outlook, Reply, Request } from "../protocol.js";
import type { Breakpoints } from "../workbench/settings.js";
import { diagnosticOf, filesOf } from "./machine.js";
import { Session } from "./session.js";
import { study } from "./studies.js";

const [TURN_MS, PROGRESS_MS] = [15, 100];

let session: Session | undefined;
let outlook: Outlook = {};
const waiting: Request[] = [];
/** The request in hand. */
let job: Work<void> | undefined;
let progressDue = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function setBreakpoints(wanted: Breakpoints | undefined): void {
  const lines = (wanted && session?.setBreakpoints(wanted)) ?? [];
  const message = `No code starts on line ${lines.join(" or ")}, so it cannot have a breakpoint.`;
  if (lines.length > 0) reply({ kind: "declined", message, lines });
}

function* move(moved: Session, request: Move): Work<void> {
  try {
    if (request.kind === "step") yield* moved.step(request.stride, request.direction);
    if (request.kind === "phase") yield* moved.skipPhase();
    if (request.kind === "play") yield* moved.debugger.play(request.cycles);
    if (request.kind === "go") yield* moved.debugger.goTo(request.cycle);
  } catch (error) {
    if (!(error instanceof SecdError)) throw error;
    reply({ kind: "declined", message: `${error.message.replace(/^./, (first) => first.toUpperCase())}.` });
  }
}

function* serve(request: Request): Work<void> {
  switch (request.kind) {
    case "survey":
    case "charts":
    case "check":
      return yield* study(request, reply);
    case "files":
      return reply(filesOf(request.settings));
    case "load":
      session = undefined;
      session = new Session(request.settings);
      reply(session.loaded);
      setBreakpoints(request.settings.breakpoints);
      yield* session.debugger.goTo(request.settings.cycle ?? 0);
      break;
    case "breakpoints":
      setBreakpoints(request.breakpoints);
      break;
    case "look":
      return session && reply({ kind: "pictures", pictures: yield* session.pictures(outlook) });
    case "select":
      if (session) yield* session.select(request.address);
      break;
    default:
      if (session) yield* move(session, request);
  }
  if (session) reply(yield* session.frame(outlook));
}

function turn(): void {
  for (const end = performance.now() + TURN_MS; performance.now() < end; ) {
    const request = job ? undefined : waiting.shift();
    if (request) [job, progressDue] = [serve(request), performance.now() + PROGRESS_MS];
    if (!job) return reply({ kind: "idle" });
    try {
      if (!job.next().done) continue;
    } catch (error) {
      reply({ kind: "refused", error: diagnosticOf(error) });
    }
    job = undefined;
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

/** What is still wanted after a request that replaces all that were before it. */
const OUTLIVING: Partial<Record<Request["kind"], readonly Request["kind"][]>> = {
  load: ["files"],
  stop: ["files", "load", "breakpoints"],
  go: ["files", "load", "breakpoints"],
};

addEventListener("message", ({ data: request }: MessageEvent<Request>) => {
  // At once, so that no later request can drop it, and a frame that is on its way has the right pictures.
  if (request.kind === "look") outlook = request.outlook;
  const kept = OUTLIVING[request.kind];
  if (kept) {
    job?.return();
    job = undefined;
    waiting.push(...waiting.splice(0).filter(({ kind }) => kept.includes(kind)));
  }
  waiting.push(request);
  schedule();
});
