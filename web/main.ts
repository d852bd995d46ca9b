/** The lab. The page only draws and asks: the chip runs in the worker. */
import { EditorState } from "@codemirror/state";
import { grouped } from "../grammar/wording.js";
import type { Diagnostic } from "../index.js";
import type { Settings } from "../toolchain/settings.js";
import { Controls } from "./controls.js";
import { byId } from "./dom.js";
import { Drafts } from "./drafts.js";
import { CodeView } from "./editor/code-view.js";
import { EXAMPLES } from "./examples.js";
import { Form } from "./form.js";
import { fromLink, fromServer, linkTo } from "./link.js";
import { Datapath } from "./panels/datapath.js";
import { Listing } from "./panels/listing.js";
import { MemoryMap } from "./panels/memory.js";
import { showRegisters } from "./panels/registers.js";
import { say, sayError, showStatus } from "./panels/status.js";
import { Timeline } from "./panels/timeline.js";
import { ProgramMenu } from "./program-menu.js";
import type { Frame, Reply, Request } from "./protocol.js";

const TYPING_PAUSE_MS = 300;

const worker = new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });
const linked = fromLink(location.hash);
const given = linked ?? (await fromServer());
const drafts = new Drafts(given, { ...EXAMPLES.get("fib.lisp"), microcode: "calgary" } as Settings);
let pendingLoad: ReturnType<typeof setTimeout> | undefined;
let warnings: readonly Diagnostic[] = [];
/** Said in place of the next frame's status. */
let notice =
  location.hash.length > 1 && !linked
    ? "This link is damaged or cut short, so its program could not be opened."
    : "";

function load(): void {
  clearTimeout(pendingLoad);
  pendingLoad = undefined;
  worker.postMessage({ kind: "load", settings: form.settings, lines: form.breakpoints } satisfies Request);
}

function send(request: Request): void {
  if (pendingLoad !== undefined) load();
  worker.postMessage(request);
}

function loadSoon(): void {
  controls.playing = false;
  clearTimeout(pendingLoad);
  pendingLoad = setTimeout(load, TYPING_PAUSE_MS);
}

const controls = new Controls(send);
const menu = new ProgramMenu(drafts, given, (program) => {
  form.settings = { ...form.settings, ...program };
  drafts.show(form.settings);
  loadSoon();
});
const form: Form = new Form({
  changed() {
    if (!drafts.save(form.settings)) notice = "The browser will not keep your edits. Copy link saves them.";
    menu.show(form.editor.text);
    loadSoon();
  },
  breakpointsChanged: () => send({ kind: "breakpoints", lines: form.breakpoints }),
  run: () => byId("run").click(),
});
const assembly = new CodeView(byId("assembly"), "Assembly", EditorState.readOnly.of(true));
const [datapath, listing] = [new Datapath(), new Listing()];
const memory = new MemoryMap((address) => send({ kind: "select", address }));
const timeline = new Timeline((cycle) => controls.move({ kind: "go", cycle }));

function show(frame: Frame): void {
  const { position, assemblyLine, report } = frame;
  form.editor.showCurrent(position.place);
  form.editor.showProblems(report.error, warnings);
  assembly.showCurrent(assemblyLine === undefined ? undefined : { line: assemblyLine });
  datapath.show(frame);
  listing.show(position.clock.address);
  showRegisters(frame);
  memory.show(frame.memory, position.clock.cell);
  timeline.show(position.clock.cycle);
  showStatus(frame);
  if (notice) say(notice, "error");
  notice = "";
  controls.show(frame);
}

function hear(reply: Reply): void {
  switch (reply.kind) {
    case "frame":
      return show(reply);
    case "survey":
      return timeline.load(reply);
    case "loaded":
      warnings = reply.warnings;
      // Narrower than on the command line, so that the comments show.
      assembly.text = reply.assembly.replace(/(?<=\S) +;/g, " ;");
      listing.load(reply.rows);
      datapath.load(reply.diagram);
      memory.addressName = reply.diagram.addressName;
      return timeline.load(undefined);
    case "refused":
      controls.playing = false;
      form.editor.showProblems(reply.error, []);
      return sayError(reply.error);
    case "no-code":
      form.breakpoints = form.breakpoints.filter((line) => !reply.lines.includes(line));
      notice = `No code starts on line ${reply.lines.join(" or ")}, so it cannot have a breakpoint.`;
      return;
    case "progress":
      controls.showCycle(reply.cycle);
      return say(`Running: cycle ${grouped(reply.cycle)}. Stop or Esc stops it.`);
  }
}

async function share(): Promise<void> {
  const link = linkTo(form.settings);
  history.replaceState(null, "", link);
  drafts.linkedTo(form.settings);
  const isCopied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  say(
    `The link to this program and its settings is ${isCopied ? "copied, and is also " : ""}in the address bar.`,
  );
}

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => hear(data));
worker.addEventListener("error", () =>
  say("The lab's worker could not start. The page must come from a web server, not a file.", "error"),
);
byId("share").addEventListener("click", share);
addEventListener("hashchange", () => location.reload());
assembly.language = "secd";
form.settings = drafts.settings;
menu.show(form.editor.text);
load();
