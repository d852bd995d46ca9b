/** The buttons and keys that move the run, and playing at a chosen speed. */
import { grouped, parseWholeNumber } from "../base/wording.js";
import { byId, html, onClick } from "./dom.js";
import type { Frame, Move, Stride } from "./protocol.js";

/** So many a second. A step is as the menu beside Step says. */
type Speed = readonly [count: number, of: "clock" | "step"];

const SPEEDS: ReadonlyMap<string, Speed> = new Map<string, Speed>([
  ["2 steps/s", [2, "step"]],
  ["10 steps/s", [10, "step"]],
  ["400 clocks/s", [400, "clock"]],
  ["10k clocks/s", [10_000, "clock"]],
  ["200k clocks/s", [200_000, "clock"]],
]);
const FRAME_MS: number = 1000 / 60;

// biome-ignore format: a table
const STRIDES: Readonly<Record<Stride, readonly [key: string, label: string, help: string]>> = {
  line: ["l", "a line", "Goes to the next line of the source, into any call."],
  over: ["o", "over calls", "Goes to the next line, and passes calls whole."],
  out: ["u", "out of a call", "Goes to where this call returns."],
  instruction: ["i", "an instruction", "Goes to the start of the next instruction."],
  clock: ["c", "a clock", "One clock runs one row of the microprogram."],
  cell: ["m", "a cell", "Goes to the next cell that the collector marks, moves or frees."],
  collection: ["g", "a collection", "Goes to the start of the next garbage collection."],
  breakpoint: ["r", "to a breakpoint", "Runs to a breakpoint, or to the end."],
};
/** The ids of the buttons that have a key. */
const BUTTONS: Readonly<Record<string, string>> = { p: "play", 0: "reset" };

export class Controls {
  readonly #send: (move: Move) => void;
  readonly #speed = byId<HTMLSelectElement>("speed");
  readonly #stride = byId<HTMLSelectElement>("stride");
  readonly #cycle = byId<HTMLInputElement>("cycle");
  #isPlaying = false;
  /** Whether the box of the cycle holds something that the user has typed, and not yet entered. */
  #isTyped = false;
  #timer?: ReturnType<typeof setTimeout>;
  #askedAt = 0;

  constructor(send: (move: Move) => void) {
    this.#send = send;
    this.#speed.append(...Array.from(SPEEDS.keys(), (name) => html("option", {}, [name])));
    this.#stride.append(
      ...Object.entries(STRIDES).map(([value, [, label]]) => html("option", { value }, [label])),
    );
    this.#stride.addEventListener("input", () => this.#explainStep());
    for (const id of ["step", "welcome-step"]) onClick(id, () => this.#step(this.stride));
    onClick("back", () => this.#step(this.stride, true));
    onClick("next-phase", () => this.move({ kind: "phase" }));
    onClick("run", () => this.#step("breakpoint"));
    onClick("reset", () => this.move({ kind: "go", cycle: 0 }));
    onClick("stop", () => this.move({ kind: "stop" }));
    onClick("play", () => {
      this.playing = !this.#isPlaying;
      this.#askedAt = performance.now() - FRAME_MS;
      if (this.#isPlaying) this.#playOn();
    });
    this.#cycle.addEventListener("input", () => {
      this.#isTyped = true;
    });
    this.#cycle.addEventListener("blur", () => this.#enterCycle());
    this.#cycle.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // Leaving the box enters the cycle, and gives the keys back to the run. This Enter must not press Step too.
      event.preventDefault();
      byId("step").focus();
    });
    addEventListener("keydown", (event) => this.#onKey(event));
  }

  get stride(): Stride {
    return this.#stride.value as Stride;
  }

  set stride(stride: Stride) {
    this.#stride.value = stride;
    this.#explainStep();
  }

  set playing(isPlaying: boolean) {
    this.#isPlaying = isPlaying;
    clearTimeout(this.#timer);
    byId("play").setAttribute("aria-pressed", String(isPlaying));
    // A screen reader could not keep up.
    for (const id of ["status", "story"]) byId(id).ariaLive = isPlaying ? "off" : "polite";
  }

  move(move: Move): void {
    this.playing = false;
    this.#send(move);
  }

  showCycle(cycle: number): void {
    const isInUse = this.#isTyped || (this.#isPlaying && document.activeElement === this.#cycle);
    if (!isInUse) this.#cycle.value = grouped(cycle);
  }

  /** Play asks for the next step only when the last has come. */
  show({ position }: Frame): void {
    this.showCycle(position.clock.cycle);
    if (position.status !== "running" || position.breakpoints.length > 0) this.playing = false;
    if (!this.#isPlaying) return;
    const interval = Math.max(FRAME_MS, 1000 / this.#chosen[0]);
    clearTimeout(this.#timer);
    const wait = this.#askedAt + interval - performance.now();
    if (wait > 0) this.#timer = setTimeout(() => this.#playOn(), wait);
    else this.#playOn();
  }

  #step(stride: Stride, isBackward = false): void {
    this.move({ kind: "step", stride, direction: isBackward ? "backward" : "forward" });
  }

  #explainStep(): void {
    const [key, , help] = STRIDES[this.stride];
    byId("stepping").dataset.help = `${help} Back undoes that. Keys: s or ${key}, and with Shift to go back.`;
  }

  #playOn(): void {
    const [count, unit] = this.#chosen;
    const now = performance.now();
    // A tab that has been hidden must not leap.
    const cycles = Math.max(1, Math.round((count * Math.min(now - this.#askedAt, 100)) / 1000));
    this.#askedAt = now;
    this.#send(
      unit === "clock"
        ? { kind: "play", cycles }
        : { kind: "step", stride: this.stride, direction: "forward" },
    );
  }

  get #chosen(): Speed {
    return SPEEDS.get(this.#speed.value) as Speed;
  }

  #enterCycle(): void {
    if (!this.#isTyped) return;
    this.#isTyped = false;
    const cycle = parseWholeNumber(this.#cycle.value.trim());
    this.move(cycle === undefined ? { kind: "stop" } : { kind: "go", cycle });
  }

  #onKey(event: KeyboardEvent): void {
    const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (key === "Escape") return this.move({ kind: "stop" });
    const isTyping =
      target instanceof Element &&
      target.closest("input:not([type=checkbox]), [contenteditable=true]:not([aria-readonly])");
    const letter = key.toLowerCase();
    const [stride] =
      letter === "s" ? [this.stride] : (Object.entries(STRIDES).find(([, [own]]) => own === letter) ?? []);
    const id = BUTTONS[letter];
    if (!(id || stride) || isTyping || ctrlKey || metaKey || altKey) return;
    // A menu with the focus would take the letter for the start of a choice.
    event.preventDefault();
    if (id) byId(id).click();
    else this.#step(stride as Stride, shiftKey);
  }
}
