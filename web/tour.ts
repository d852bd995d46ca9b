/** A short walk through the lab, on whatever program is there. Each step says what it will do, and then does it. */
import { byId } from "./dom.js";
import type { Layout, LayoutName } from "./layout.js";

interface Step {
  readonly layout: LayoutName;
  /** The id of what it is about. */
  readonly about: string;
  readonly text: string;
  /** The ids of the buttons that it presses first. */
  readonly presses?: readonly string[];
}

const STEPS: readonly Step[] = [
  {
    layout: "Program",
    about: "source-panel",
    presses: ["reset"],
    text: "This is your program. As you type, it is compiled to the assembly beside it, and loaded into a simulated chip.",
  },
  {
    layout: "Program",
    about: "calls-panel",
    presses: ["line", "line", "line", "line"],
    text: "We pressed Line a few times. These are the calls that are under way, with their variables. Every ◂ goes backwards.",
  },
  {
    layout: "Program",
    about: "registers-panel",
    presses: ["instruction"],
    text: "All of that is kept in four registers: the Stack, the Environment, the Control and the Dump. Each points to a list of cells.",
  },
  {
    layout: "Hardware",
    about: "datapath-panel",
    presses: ["clock", "clock"],
    text: "An instruction takes several clocks. In each, one row of the control store moves values from the blue units to the orange ones.",
  },
  {
    layout: "Collector",
    about: "memory-panel",
    presses: ["collection"],
    text: "Each square is a cell of memory. When none is free, the collector finds those that are no longer needed. Press Play to watch it.",
  },
  {
    layout: "Compare",
    about: "totals-panel",
    presses: ["reset"],
    text: "Pin this run. Then choose another chip, collector or heap, or change the program, and both runs are shown on one time axis.",
  },
  {
    layout: "Microcode",
    about: "editor-panel",
    text: "The instructions and the collector are microcode, and you can edit it. Check tries your version, and Copy link shares it.",
  },
];

export function startTour(layout: Layout, at = 0): void {
  const step = STEPS[at];
  const next = byId("tour-next");
  document.querySelector(".toured")?.classList.remove("toured");
  byId("tour").hidden = !step;
  byId("more").ariaExpanded = "false";
  layout.choose(step?.layout ?? "Program");
  if (!step) return byId("layout-program").focus();

  for (const id of step.presses ?? []) byId(id).click();
  byId("tour-text").textContent = step.text;
  byId("tour-count").textContent = `${at + 1} of ${STEPS.length}`;
  byId("tour-end").onclick = () => startTour(layout, STEPS.length);
  next.onclick = () => startTour(layout, at + 1);
  next.textContent = at + 1 < STEPS.length ? "Next" : "Done";
  next.focus();
  byId(step.about).classList.add("toured");
  byId(step.about).scrollIntoView({ block: "nearest" });
}
