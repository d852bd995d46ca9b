/** The buttons and keys that move the run, and playing at a chosen speed. */
import { grouped, parseWholeNumber } from "../base/wording.js";
import type { Stride } from "../index.js";
import { byId, html, onClick } from "./dom.js";
import type { Frame, Move } from "./protocol.js";

/** So many a second. */
type Speed = readonly [count: number, of: "clock" | "instruction"];

const SPEEDS: ReadonlyMap<string, Speed> = new Map<string, Speed>([
  ["2 clocks/s", [2, "clock"]],
  ["20 clocks/s", [20, "clock"]],
  ["2 instructions/s", [2, "instruction"]],
  ["400 clocks/s", [400, "clock"]],
  ["10k clocks/s", [10_000, "clock"]],
  ["200k clocks/s", [200_000, "clock"]],
]);
const FRAME_MS: number = 1000 / 60;

/** By the id of its button. */
const STRIDES: Readonly<Record<string, Stride>> = {
  line: "line",
  over: "over",
  out: "out",
  clock: "clock",
  instruction: "instruction",
  collection: "collection",
  run: "breakpoint",
};
const KEYS: Readonly<Record<string, string>> = {
  l: "line",
  o: "over",
  u: "out",
  c: "clock",
  i: "instruction",
  g: "collection",
  r: "run",
  p: "play",
  0: "reset",
};

export class Controls {
  readonly #send: (move: Move) => void;
  readonly #speed = byId<HTMLSelectElement>("speed");
  readonly #cycle = byId<HTMLInputElement>("cycle");
  #isPlaying = false;
  /** Whether the box of the cycle holds something that the user has typed, and not yet entered. */
  #isTyped = false;
  #timer?: ReturnType<typeof setTimeout>;
  #askedAt = 0;

  constructor(send: (move: Move) => void) {
    this.#send = send;
    this.#speed.append(
      ...Array.from(SPEEDS.keys(), (name) =>
        html("option", name === "400 clocks/s" ? { selected: "" } : {}, [name]),
      ),
    );
    for (const [id, stride] of Object.entries(STRIDES)) {
      onClick(id, () => this.move({ kind: "step", stride, direction: "forward" }));
      onClick(`${id}-back`, () => this.move({ kind: "step", stride, direction: "backward" }));
    }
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
    this.#cycle.addEventListener("keydown", ({ key }) => key === "Enter" && this.#enterCycle());
    addEventListener("keydown", (event) => this.#onKey(event));
  }

  set playing(isPlaying: boolean) {
    this.#isPlaying = isPlaying;
    clearTimeout(this.#timer);
    byId("play").setAttribute("aria-pressed", String(isPlaying));
    // A screen reader could not keep up.
    byId("status").ariaLive = isPlaying ? "off" : "polite";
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

  #playOn(): void {
    const [count, unit] = this.#chosen;
    const now = performance.now();
    // A tab that has been hidden must not leap.
    const cycles = Math.max(1, Math.round((count * Math.min(now - this.#askedAt, 100)) / 1000));
    this.#askedAt = now;
    this.#send(
      unit === "clock" ? { kind: "play", cycles } : { kind: "step", stride: unit, direction: "forward" },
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
    const id = KEYS[key.toLowerCase()];
    if (!id || isTyping || ctrlKey || metaKey || altKey) return;
    // A menu with the focus would take the letter for the start of a choice.
    event.preventDefault();
    byId(shiftKey && id in STRIDES ? `${id}-back` : id).click();
  }
}
