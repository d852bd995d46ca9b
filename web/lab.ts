/** The lab. It passes each change of the settings to the worker, and each of the worker's frames to the panels that are in view. */

import { grouped } from "../base/wording.js";
import type { Diagnostic, Place } from "../index.js";
import { TARGET } from "../toolchain/languages/index.js";
import { Controls } from "./controls.js";
import { byId } from "./dom.js";
import { CodeView } from "./editor/code-view.js";
import { type Change, Form } from "./form.js";
import { HelpLine, helpOnInstruction, useMeanings } from "./help.js";
import { Layout, type PanelName } from "./layout.js";
import { Overview } from "./overview.js";
import { showCalls } from "./panels/calls.js";
import { Charts } from "./panels/charts.js";
import { Check } from "./panels/check.js";
import { listenToConsole, showConsole } from "./panels/console.js";
import { HeapGraph } from "./panels/graph/heap-graph.js";
import { Listing } from "./panels/listing.js";
import { MemoryMap } from "./panels/map/memory-map.js";
import { MicrocodeEditor } from "./panels/microcode-editor.js";
import { showRegisters } from "./panels/registers.js";
import { SchematicView } from "./panels/schematic.js";
import { say, sayProblem, showStale, showStatus, type Tone } from "./panels/status.js";
import { showStep } from "./panels/step.js";
import type { Frame, Loaded, Move, Outlook, Reply, Request } from "./protocol.js";
import { offerRemedies } from "./remedies.js";
import { machineIn, type Settings, SOURCE_NAME } from "./workbench/settings.js";
import { startWorker } from "./workers.js";

const TYPING_PAUSE_MS = 300;

export class Lab {
  readonly form: Form;
  readonly layout: Layout = new Layout(() => this.#turn());
  /** Is told of the frame that the run comes to rest at. */
  onRest?: (frame: Frame) => void;
  readonly #microcode: MicrocodeEditor;
  /** Said in place of the next frame's status. */
  #notice?: readonly [text: string, tone: Tone];
  /** Whether a frame is on its way. */
  #isAwaited = false;
  readonly #worker = startWorker((reply) => this.#hear(reply));
  readonly #controls = new Controls((move) => {
    this.#memory.follow();
    this.#look();
    this.#send(move);
  });
  readonly #help = new HelpLine();
  readonly #assembly = new CodeView(byId("assembly"), "Assembly");
  readonly #schematic = new SchematicView();
  readonly #listing = new Listing((place) => this.form.toggle("rows", [place]));
  readonly #select = (address: number | undefined): void => this.#send({ kind: "select", address });
  readonly #graph = new HeapGraph(this.#select, () => this.#look());
  readonly #memory = new MemoryMap(this.#select, () => this.#look());
  readonly #overview = new Overview((cycle) => this.#controls.move({ kind: "go", cycle }));
  readonly #charts = new Charts();
  readonly #check = new Check(() => this.form.settings);
  #pendingLoad?: ReturnType<typeof setTimeout>;
  #frame?: Frame;
  #rows: Loaded["rows"] = [];
  /** What the worker was last told is in view, as JSON. */
  #outlook = "";
  #warnings: readonly Diagnostic[] = [];
  /** The machine that was last loaded, and that whose files the editor has, as JSON. */
  #machine = "";
  #machineInEditor = "";
  #filesArrive?: Promise<void>;
  #onFiles?: () => void;

  readonly #panels: Partial<Record<PanelName, (frame: Frame) => void>> = {
    source: ({ position }) => this.form.editor.showCurrent(position.place),
    assembly: ({ assemblyLine: line }) =>
      this.#assembly.showCurrent(line === undefined ? undefined : { line }),
    console: showConsole,
    calls: showCalls,
    registers: showRegisters,
    heap: (frame) => this.#graph.show(frame, this.layout.name === "Program"),
    datapath: (frame) => this.#schematic.show(frame),
    step: (frame) => showStep(frame, this.#rows),
    listing: ({ position }) => this.#listing.show(position.clock.address),
    editor: ({ position: { clock } }) => this.#microcode.show(clock.address, clock.cycle === 0),
    memory: (frame) => this.#memory.show(frame),
    charts: () => this.#charts.show(),
  };

  constructor(settings: Settings, changed: (change: Change) => void) {
    this.form = new Form(settings, (change) => {
      if (change === "run" || change === "machine") this.loadSoon();
      changed(change);
      if (change !== "breakpoints") return;
      this.#listing.breakpoints = this.form.breakpoints.rows;
      this.#send({ kind: "breakpoints", breakpoints: this.form.breakpoints });
    });
    this.#microcode = new MicrocodeEditor(this.form);
    this.#assembly.mode = TARGET.mode;
    listenToConsole((line) => {
      this.form.change({ args: `${this.form.settings.args} ${line}`.trim() });
      this.#controls.move({ kind: "step", stride: "breakpoint", direction: "forward" });
    });
    byId("status").addEventListener("place", (event) => this.#goTo((event as CustomEvent<Place>).detail));
    this.#turn();
    this.#load();
  }

  move(move: Move): void {
    this.#controls.move(move);
  }

  get cycle(): number {
    return this.#frame?.position.clock.cycle ?? 0;
  }

  /** Turns to the microcode, and gives the names of its files. */
  async showMicrocode(): Promise<string[]> {
    this.layout.choose("Microcode");
    await this.#filesArrive;
    return this.#microcode.names;
  }

  /** Says it now, and keeps a frame that is on its way from wiping it out. */
  tell(text: string, tone: Tone = ""): void {
    say(text, tone);
    this.#notice = this.#isAwaited ? [text, tone] : undefined;
  }

  loadSoon(): void {
    byId("remedies").replaceChildren();
    this.#isAwaited = true;
    this.#controls.playing = false;
    clearTimeout(this.#pendingLoad);
    this.#pendingLoad = setTimeout(() => this.#load(), TYPING_PAUSE_MS);
  }

  #load(): void {
    const { settings } = this.form;
    const machine = JSON.stringify(machineIn(settings));
    clearTimeout(this.#pendingLoad);
    this.#pendingLoad = undefined;
    if (machine !== this.#machine) this.#check.reset();
    this.#machine = machine;
    this.#send({ kind: "load", settings });
    this.#askForFiles();
  }

  #send(request: Request): void {
    if (this.#pendingLoad !== undefined) this.#load();
    this.#isAwaited = true;
    this.#worker.postMessage(request);
  }

  async #goTo(place: Place): Promise<void> {
    if (place.file !== SOURCE_NAME) {
      await this.showMicrocode();
      return this.#microcode.goTo(place);
    }
    if (!this.layout.shows("source")) this.layout.choose("Program");
    this.form.editor.goTo(place);
  }

  /** To another layout. */
  #turn(): void {
    this.#controls.stride = this.layout.stride;
    this.#look();
    this.#showPanels();
  }

  /** Tells the worker which pictures are in view, if that has changed. */
  #look(): void {
    const { layout } = this;
    const outlook: Outlook = {
      graph: layout.shows("heap")
        ? { limit: this.#graph.room, showsEveryCell: layout.shows("step") }
        : undefined,
      map: layout.shows("memory") ? this.#memory.window : undefined,
      schematic: layout.shows("datapath") || undefined,
    };
    const text = JSON.stringify(outlook);
    if (text !== this.#outlook) this.#worker.postMessage({ kind: "look", outlook } satisfies Request);
    this.#outlook = text;
  }

  #askForFiles(): void {
    const areWanted = this.layout.shows("editor") || this.form.settings.edits !== undefined;
    if (!areWanted || this.#machineInEditor === this.#machine) return;
    this.#machineInEditor = this.#machine;
    this.#filesArrive = new Promise((resolve) => {
      this.#onFiles = resolve;
    });
    this.#worker.postMessage({ kind: "files", settings: JSON.parse(this.#machine) } satisfies Request);
  }

  #hear(reply: Reply): void {
    switch (reply.kind) {
      case "frame":
        return this.#show(reply);
      case "pictures":
        this.#frame &&= { ...this.#frame, pictures: reply.pictures };
        return this.#showPanels();
      case "loaded":
        return this.#begin(reply);
      case "files":
        this.#microcode.load(reply);
        this.form.menus.files = reply.files;
        return this.#onFiles?.();
      case "refused":
        return this.#refuse(reply.error);
      case "declined":
        this.#notice = [reply.message, "error"];
        if (reply.lines) this.form.dropBreakpoints(reply.lines);
        return;
      case "idle":
        this.#isAwaited = this.#pendingLoad !== undefined;
        return this.#frame && this.onRest?.(this.#frame);
      case "progress":
        this.#controls.showCycle(reply.cycle);
        this.#overview.show(reply.cycle, false);
        return say(`Running: cycle ${grouped(reply.cycle)}. Stop or Esc stops it.`);
    }
  }

  #begin(loaded: Loaded): void {
    const { assembly, rows, schematic, hasTerminal, meanings, warnings } = loaded;
    this.#rows = rows;
    useMeanings(meanings);
    this.#warnings = warnings;
    this.#frame = undefined;
    // Narrower than on the command line, so that the comments show.
    this.#assembly.text = assembly.replace(/(?<=\S) +;/g, " ;");
    this.#listing.load(rows);
    this.#listing.breakpoints = this.form.breakpoints.rows;
    this.#schematic.load(schematic);
    this.#memory.load(schematic);
    this.#graph.forget();
    this.form.menus.loaded = loaded;
    this.layout.hasConsole = hasTerminal;
    for (const study of [this.#overview, this.#charts]) study.load(this.form.settings);
    showStale(false);
  }

  #refuse(error: Diagnostic): void {
    this.#controls.playing = false;
    this.#frame = undefined;
    for (const study of [this.#overview, this.#charts]) study.load(undefined);
    this.form.editor.showCurrent(undefined);
    this.form.editor.showProblems(SOURCE_NAME, error);
    showStale(true);
    sayProblem(error, [], this.#notice?.[0]);
    offerRemedies(error, this.form);
    this.#notice = undefined;
  }

  #show(frame: Frame): void {
    const { position, report } = frame;
    // First, so that in play the worker is at the next frame while this one is drawn.
    this.#controls.show(frame);
    if (!this.#frame || report.error || this.#frame.report.error)
      this.form.editor.showProblems(SOURCE_NAME, report.error, this.#warnings);
    this.#frame = frame;
    this.#showPanels();
    this.#overview.show(position.clock.cycle, true);
    this.#help.background = helpOnInstruction(position.instruction?.split(" ")[0] ?? "");
    showStatus(frame, this.#warnings);
    if (this.#notice) say(...this.#notice);
    else offerRemedies(report.error ?? (report.cycles === 0 ? this.#warnings[0] : undefined), this.form);
    this.#notice = undefined;
  }

  #showPanels(): void {
    this.#askForFiles();
    for (const [name, show] of Object.entries(this.#panels))
      if (this.#frame && this.layout.shows(name as PanelName)) show(this.#frame);
  }
}
