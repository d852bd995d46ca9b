/** A short walk through the lab, on whatever program is there. Each stop is reached from the start of the run, so it can be gone back to. */
import { counted } from "../base/wording.js";
import { byId, onClick } from "./dom.js";
import type { Lab } from "./lab.js";
import type { LayoutName } from "./layout.js";
import type { Frame, Stride } from "./protocol.js";

interface Stop {
  readonly layout: LayoutName;
  /** The id of what it is about. */
  readonly about: string;
  readonly steps?: readonly Stride[];
  /** It tells only of what the frame has. */
  text(frame: Frame): string;
}

const INTO_THE_PROGRAM: readonly Stride[] = ["line", "line", "line", "line"];
const INTO_AN_INSTRUCTION: readonly Stride[] = ["instruction", "instruction", "clock", "clock"];

const STOPS: readonly Stop[] = [
  {
    layout: "Program",
    about: "source-panel",
    text: () =>
      "This is your program. As you type, it is compiled to the assembly below it, and loaded into a simulated chip.",
  },
  {
    layout: "Program",
    about: "calls-panel",
    steps: INTO_THE_PROGRAM,
    text: (frame) => {
      const calls = frame.stack.calls.length + frame.stack.more - 1;
      if (frame.position.status !== "running")
        return "We pressed Step a few times, and this short program is over already. Back undoes a step.";
      return calls > 0
        ? `We pressed Step a few times. The program is now inside ${counted(calls, "call")}, shown here with the variables. Back undoes a step.`
        : "We pressed Step a few times. The program is in no function now; when it is, its variables are here. Back undoes a step.";
    },
  },
  {
    layout: "Program",
    about: "heap-panel",
    steps: INTO_THE_PROGRAM,
    text: () =>
      "The chip keeps everything in cells, which it reaches from four roots: the Stack, the Environment, the Control and the Dump. Press Step, and watch the arrows move.",
  },
  {
    layout: "Hardware",
    about: "datapath-panel",
    steps: INTO_AN_INSTRUCTION,
    text: () =>
      "An instruction takes several clocks. In each, one row of the control store sends values along the wires that are lit. Press Step for the next clock.",
  },
  {
    layout: "Collector",
    about: "step-panel",
    steps: ["cell", "cell", "cell"],
    text: (frame) =>
      frame.position.collections > 0
        ? "Memory has filled up, so the collector must find the cells that are still needed. It starts from every register that may hold one. Press Step to follow it, a cell at a time."
        : "This program ends before memory fills up, so the collector has nothing to do. A longer one, or a smaller heap, gives it work.",
  },
  {
    layout: "Compare",
    about: "totals-panel",
    text: () =>
      "Pin this run. Then choose another machine, or change the program, and both runs are shown on one time axis.",
  },
  {
    layout: "Microcode",
    about: "editor-panel",
    text: () =>
      "The instructions and the collector are microcode, and you can edit it. Take a row out, and Check says what breaks. Copy link shares your version.",
  },
];

export class Tour {
  readonly #lab: Lab;
  #at = STOPS.length;

  constructor(lab: Lab) {
    this.#lab = lab;
    lab.onRest = (frame) => this.#tell(frame);
    onClick("tour-back", () => this.turnTo(this.#at - 1));
    onClick("tour-next", () => this.turnTo(this.#at + 1));
    onClick("tour-end", () => this.turnTo(STOPS.length));
  }

  turnTo(at: number): void {
    const stop = STOPS[at];
    this.#at = at;
    document.querySelector(".toured")?.classList.remove("toured");
    byId("tour").hidden = !stop;
    this.#lab.layout.choose(stop?.layout ?? "Program");
    if (!stop) return byId("layout-program").focus();

    this.#lab.move({ kind: "go", cycle: 0 });
    for (const stride of stop.steps ?? []) this.#lab.move({ kind: "step", stride, direction: "forward" });
    byId("tour-text").textContent = "…";
    byId("tour-count").textContent = `${at + 1} of ${STOPS.length}`;
    byId<HTMLButtonElement>("tour-back").disabled = at === 0;
    byId("tour-next").textContent = at + 1 < STOPS.length ? "Next" : "Done";
    byId("tour-next").focus();
    byId(stop.about).classList.add("toured");
    byId(stop.about).scrollIntoView({ block: "nearest" });
  }

  #tell(frame: Frame): void {
    const text = STOPS[this.#at]?.text(frame);
    if (text !== undefined && text !== byId("tour-text").textContent) byId("tour-text").textContent = text;
  }
}
