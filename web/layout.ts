/** Columns of panels, in a few ready layouts. The rules between them can be dragged, and any panel can take all the room. */
import { attempt, button, byId, html } from "./dom.js";

export type PanelName =
  | "source"
  | "assembly"
  | "console"
  | "calls"
  | "registers"
  | "datapath"
  | "listing"
  | "editor"
  | "check"
  | "memory"
  | "timeline"
  | "totals"
  | "profile"
  | "charts";

/** A column's share of the width, and then each of its panels' share of the height. */
type Column = readonly [share: number, panels: Partial<Record<PanelName, number>>];

interface Plan {
  readonly help: string;
  /** The buttons that step. Their keys work in every layout. */
  readonly strides: readonly string[];
  readonly columns: readonly Column[];
}

// biome-ignore format: a table
const PLANS = {
  Program: {
    help: "The source, its code, and the calls with their variables.",
    strides: ["line", "over", "out", "instruction"],
    columns: [[38, { source: 3, console: 2 }], [28, { assembly: 1 }], [34, { calls: 1, registers: 1 }]],
  },
  Hardware: {
    help: "Each clock of the chip.",
    strides: ["clock", "instruction"],
    columns: [[32, { source: 1, assembly: 1 }], [34, { datapath: 1 }], [34, { listing: 1, registers: 1 }]],
  },
  Microcode: {
    help: "Edit the microprogram or the collector, and check it.",
    strides: ["clock", "instruction", "collection"],
    columns: [[62, { editor: 1 }], [38, { datapath: 3, check: 2 }]],
  },
  Collector: {
    help: "Memory cell by cell, and the garbage collector at work.",
    strides: ["clock", "instruction", "collection"],
    columns: [[36, { source: 3, timeline: 2 }], [64, { memory: 1 }]],
  },
  History: {
    help: "What keeps cells alive over the whole run, and how long they live.",
    strides: ["instruction", "collection"],
    columns: [[36, { source: 3, timeline: 2 }], [64, { charts: 1 }]],
  },
  Compare: {
    help: "Pin a run, change something, and see both.",
    strides: ["instruction", "collection"],
    columns: [[38, { source: 1, totals: 1 }], [62, { timeline: 1, profile: 1 }]],
  },
} as const satisfies Record<string, Plan>;

export type LayoutName = keyof typeof PLANS;

const KEY = "secd-lab:layout";
/** Of two neighbours' room. */
const [LEAST_PART, KEY_STEP] = [0.1, 0.05];

export class Layout {
  readonly #main = document.querySelector("main") as HTMLElement;
  readonly #changed: () => void;
  /** By layout and part, the shares that the user has dragged to. */
  readonly #shares: Record<string, unknown>;
  #name: LayoutName;
  #hasConsole = false;

  constructor(changed: () => void) {
    const stored = attempt(() => JSON.parse(sessionStorage.getItem(KEY) ?? ""));
    this.#shares = { ...stored?.shares };
    this.#name = Object.hasOwn(PLANS, stored?.name) ? stored.name : "Program";
    this.#changed = changed;
    for (const [name, { help }] of Object.entries(PLANS)) {
      const attributes = { id: `layout-${name.toLowerCase()}`, "data-help": help };
      byId("layouts").append(button(name, () => this.choose(name as LayoutName), attributes));
    }
    for (const panel of byId("shelf").children) {
      const attributes = {
        class: "maximise",
        "aria-label": `Maximise ${panel.ariaLabel}`,
        "aria-pressed": "false",
        "data-help": "Gives this panel all the room, or gives it back.",
      };
      const toggle = (): void => this.#maximise(panel.classList.contains("maximised") ? undefined : panel);
      panel.firstElementChild?.append(button("⤢", toggle, attributes));
    }
    // What can scroll must be able to take the focus.
    for (const pane of document.querySelectorAll<HTMLElement>(".scroll, output")) pane.tabIndex = 0;
    this.#arrange();
  }

  /** Only a program with a terminal has one. */
  set hasConsole(hasConsole: boolean) {
    if (hasConsole === this.#hasConsole) return;
    this.#hasConsole = hasConsole;
    byId("console-panel").hidden = !hasConsole;
    this.#showRules();
  }

  shows(panel: PanelName): boolean {
    return this.#main.contains(byId(`${panel}-panel`));
  }

  choose(name: LayoutName): void {
    this.#name = name;
    this.#arrange();
    this.#remember();
    this.#changed();
  }

  #arrange(): void {
    const { strides, columns }: Plan = PLANS[this.#name];
    this.#maximise(undefined);
    byId("shelf").append(...this.#main.querySelectorAll(".column > section"));
    byId("console-panel").hidden = !this.#hasConsole;
    const made = columns.map(([share, panels], at) => {
      const parts = Object.entries(panels).map(([name, height]) =>
        this.#sized(byId(`${name}-panel`), name, height),
      );
      const column = html("div", { class: "column" }, this.#withRules(parts, "horizontal"));
      return this.#sized(column, String(at), share);
    });
    this.#main.replaceChildren(...this.#withRules(made, "vertical"));
    this.#main.scrollTop = 0;
    this.#showRules();
    for (const tab of byId("layouts").children) tab.ariaPressed = String(tab.textContent === this.#name);
    for (const pair of document.querySelectorAll<HTMLElement>("[data-stride]"))
      pair.hidden = !strides.includes(pair.dataset.stride ?? "");
  }

  #sized(part: HTMLElement, name: string, usual: number): HTMLElement {
    part.dataset.share = `${this.#name} ${name}`;
    // Shares that add up to less than 1 would not fill the room.
    part.style.flexGrow = String(Number(this.#shares[part.dataset.share]) || 100 * usual);
    return part;
  }

  #withRules(parts: readonly HTMLElement[], orientation: "horizontal" | "vertical"): HTMLElement[] {
    return parts.flatMap((part, at) => {
      const before = parts[at - 1];
      return before ? [this.#rule(before, part, orientation), part] : [part];
    });
  }

  #showRules(): void {
    for (const rule of this.#main.querySelectorAll<HTMLElement>(".rule"))
      rule.hidden = (rule.nextElementSibling as HTMLElement).hidden;
  }

  #rule(before: HTMLElement, after: HTMLElement, orientation: "horizontal" | "vertical"): HTMLElement {
    const rule = html("div", {
      class: "rule",
      role: "separator",
      tabindex: 0,
      "aria-orientation": orientation,
      "aria-label": "Resize",
      "data-help": "Drag this, or press the arrow keys, to resize the panels.",
    });
    const both = (): number => Number(before.style.flexGrow) + Number(after.style.flexGrow);
    const part = (): number => Number(before.style.flexGrow) / both();
    const moveTo = (wanted: number): void => {
      const total = both();
      const first = total * Math.min(1 - LEAST_PART, Math.max(LEAST_PART, wanted));
      before.style.flexGrow = String(first);
      after.style.flexGrow = String(total - first);
      for (const { dataset, style } of [before, after])
        this.#shares[dataset.share ?? ""] = Number(style.flexGrow);
      rule.ariaValueNow = String(Math.round(100 * part()));
      this.#remember();
    };
    rule.ariaValueNow = String(Math.round(100 * part()));
    rule.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      rule.setPointerCapture(event.pointerId);
    });
    rule.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (!rule.hasPointerCapture(pointerId)) return;
      const { left, top } = before.getBoundingClientRect();
      const { right, bottom } = after.getBoundingClientRect();
      moveTo(
        orientation === "vertical" ? (clientX - left) / (right - left) : (clientY - top) / (bottom - top),
      );
    });
    rule.addEventListener("keydown", (event) => {
      const direction = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      moveTo(part() + direction * KEY_STEP);
    });
    return rule;
  }

  #maximise(chosen: Element | undefined): void {
    for (const toggle of document.querySelectorAll(".maximise")) {
      const panel = toggle.closest("section");
      toggle.ariaPressed = String(panel === chosen);
      panel?.classList.toggle("maximised", panel === chosen);
    }
  }

  #remember(): void {
    attempt(() => sessionStorage.setItem(KEY, JSON.stringify({ name: this.#name, shares: this.#shares })));
  }
}
