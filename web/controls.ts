/** The buttons and keys that move the run, and playing at a chosen speed. */
import { grouped, parseWholeNumber } from "../grammar/wording.js";
import { byId, html } from "./dom.js";
import type { Frame, Request } from "./protocol.js";

const NEXT_INSTRUCTION: Request = { kind: "step", stride: "instruction", direction: "forward" };

/** What to ask for, and the milliseconds between. */
const SPEEDS: ReadonlyMap<string, readonly [Request, number]> = new Map<string, [Request, number]>([
  ["2 clocks/s", [{ kind: "play", cycles: 1 }, 500]],
  ["20 clocks/s", [{ kind: "play", cycles: 1 }, 50]],
  ["2 instructions/s", [NEXT_INSTRUCTION, 500]],
  ["400 clocks/s", [{ kind: "play", cycles: 20 }, 50]],
  ["10k clocks/s", [{ kind: "play", cycles: 500 }, 50]],
  ["200k clocks/s", [{ kind: "play", cycles: 10_000 }, 50]],
]);

const STRIDES = {
  clock: "clock",
  instruction: "instruction",
  collection: "collection",
  run: "breakpoint",
} as const;
const KEYS: Readonly<Record<string, string>> = {
  c: "clock",
  i: "instruction",
  g: "collection",
  r: "run",
  p: "play",
  0: "reset",
};

export class Controls {
  readonly #send: (request: Request) => void;
  readonly #speed = byId<HTMLSelectElement>("speed");
  readonly #cycle = byId<HTMLInputElement>("cycle");
  #isPlaying = false;
  #timer?: ReturnType<typeof setTimeout>;
  #askedAt = 0;

  constructor(send: (request: Request) => void) {
    this.#send = send;
    this.#speed.append(
      ...Array.from(SPEEDS.keys(), (name) =>
        html("option", name === "400 clocks/s" ? { selected: "" } : {}, [name]),
      ),
    );
    const on = (id: string, request: Request): void =>
      byId(id).addEventListener("click", () => this.move(request));
    for (const [id, stride] of Object.entries(STRIDES)) {
      on(id, { kind: "step", stride, direction: "forward" });
      on(`${id}-back`, { kind: "step", stride, direction: "backward" });
    }
    on("reset", { kind: "go", cycle: 0 });
    on("stop", { kind: "stop" });
    byId("play").addEventListener("click", () => {
      this.playing = !this.#isPlaying;
      if (this.#isPlaying) this.#playOn();
    });
    this.#cycle.addEventListener("change", () => {
      const cycle = parseWholeNumber(this.#cycle.value.trim());
      this.move(cycle === undefined ? { kind: "stop" } : { kind: "go", cycle });
    });
    addEventListener("keydown", (event) => this.#onKey(event));
  }

  set playing(isPlaying: boolean) {
    this.#isPlaying = isPlaying;
    clearTimeout(this.#timer);
    byId("play").setAttribute("aria-pressed", String(isPlaying));
  }

  move(request: Request): void {
    this.playing = false;
    this.#send(request);
  }

  showCycle(cycle: number): void {
    this.#cycle.value = grouped(cycle);
  }

  /** Play asks for the next step only when the last is on the screen. */
  show({ position }: Frame): void {
    this.showCycle(position.clock.cycle);
    if (position.status !== "running" || position.breakpoints.length > 0) this.playing = false;
    if (!this.#isPlaying) return;
    const [, interval = 0] = SPEEDS.get(this.#speed.value) ?? [];
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#playOn(), this.#askedAt + interval - performance.now());
  }

  #playOn(): void {
    this.#askedAt = performance.now();
    this.#send(SPEEDS.get(this.#speed.value)?.[0] ?? NEXT_INSTRUCTION);
  }

  #onKey(event: KeyboardEvent): void {
    const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (key === "Escape") return this.move({ kind: "stop" });
    const isTyping = target instanceof Element && target.closest("input:not([type=checkbox]), #source");
    const id = KEYS[key.toLowerCase()];
    if (!id || isTyping || ctrlKey || metaKey || altKey) return;
    // A menu with the focus would take the letter for the start of a choice.
    event.preventDefault();
    byId(shiftKey && id in STRIDES ? `${id}-back` : id).click();
  }
}
