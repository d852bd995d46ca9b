/** Columns of panels, in a few ready layouts. The rules between them can be dragged, and any panel can take all the room. */
import { attempt, button, byId, html } from "./dom.js";
import type { Stride } from "./protocol.js";

// biome-ignore format: a table
export type PanelName =
  | "source" | "assembly" | "console" | "calls" | "registers" | "heap" | "datapath" | "listing" | "editor" | "check"
  | "step" | "memory" | "timeline" | "totals" | "profile" | "charts";

/** A column's share of the width, and then each of its panels' share of the height. A panel with none takes what it needs. */
type Column = readonly [share: number, panels: Partial<Record<PanelName, number>>];

interface Plan {
  readonly help: string;
  /** What Step goes by, until the user says otherwise. */
  readonly stride: Stride;
  /** The panels that it is there for. In a narrow window they come first. */
  readonly own: readonly PanelName[];
  readonly columns: readonly Column[];
}

// biome-ignore format: a table
const PLANS = {
  Program: {
    help: "The source, the heap as boxes and pointers, and the calls with their variables.",
    stride: "line",
    own: ["heap"],
    columns: [[32, { source: 3, assembly: 2 }], [50, { heap: 1 }], [18, { console: 2, calls: 3, registers: 0 }]],
  },
  Hardware: {
    help: "Each clock of the chip.",
    stride: "clock",
    own: ["datapath"],
    columns: [[68, { datapath: 1 }], [32, { listing: 2, assembly: 1 }]],
  },
  Microcode: {
    help: "Edit the microprogram or the collector, and check it.",
    stride: "clock",
    own: ["editor"],
    columns: [[54, { editor: 1 }], [46, { datapath: 3, check: 1 }]],
  },
  Collector: {
    help: "The garbage collector at work, a cell at a time.",
    stride: "cell",
    own: ["step", "heap"],
    columns: [[63, { step: 0, heap: 1 }], [37, { memory: 5, timeline: 2 }]],
  },
  History: {
    help: "What keeps cells alive over the whole run, and how long they live.",
    stride: "collection",
    own: ["charts"],
    columns: [[36, { source: 3, timeline: 2 }], [64, { charts: 1 }]],
  },
  Compare: {
    help: "Pin a run, change something, and see both.",
    stride: "collection",
    own: ["totals"],
    columns: [[38, { totals: 5, source: 4 }], [62, { timeline: 1, profile: 1 }]],
  },
} as const satisfies Record<string, Plan>;

export type LayoutName = keyof typeof PLANS;

const KEY = "secd-lab:panels";
/** Of two neighbours' room. */
const [LEAST_PART, KEY_STEP] = [0.1, 0.05];

export class Layout {
  readonly #main = document.querySelector("main") as HTMLElement;
  readonly #changed: () => void;
  /** By layout and part, the shares that the user has dragged to. */
  readonly #shares: Record<string, unknown>;
  #name: LayoutName;

  constructor(changed: () => void) {
    const stored = attempt(() => JSON.parse(sessionStorage.getItem(KEY) ?? ""));
    this.#shares = { ...stored?.shares };
    this.#name = Object.hasOwn(PLANS, stored?.name) ? stored.name : "Program";
    this.#changed = changed;
    for (const [name, { help }] of Object.entries(PLANS)) {
      const attributes = { id: `layout-${name.toLowerCase()}`, "data-help": help };
      byId("layouts").append(button(name, () => this.choose(name as LayoutName), attributes));
    }
    for (const panel of byId("shelf").querySelectorAll(":scope > :has(> header)")) {
      const attributes = {
        class: "maximise",
        "aria-label": `Maximise ${panel.ariaLabel}`,
        "aria-pressed": "false",
        "data-help": "Gives this panel all the room, or gives it back.",
      };
      const toggle = (): void => this.#maximise(panel.classList.contains("maximised") ? undefined : panel);
      panel.firstElementChild?.append(button("⤢", toggle, attributes));
    }
    // What can scroll, or has keys of its own, must be able to take the focus.
    for (const pane of document.querySelectorAll<HTMLElement>(".scroll, output, #map")) pane.tabIndex = 0;
    this.#arrange();
  }

  /** Only a program with a terminal has one. */
  set hasConsole(hasConsole: boolean) {
    byId("console-panel").hidden = !hasConsole;
    this.#showRules();
  }

  get name(): LayoutName {
    return this.#name;
  }

  get stride(): Stride {
    return PLANS[this.#name].stride;
  }

  /** Turns to the layout that a link names, if there is such a one. */
  follow(name: string | undefined): void {
    if (name !== undefined && Object.hasOwn(PLANS, name)) this.choose(name as LayoutName);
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
    const { own, columns }: Plan = PLANS[this.#name];
    this.#maximise(undefined);
    byId("shelf").append(...this.#main.querySelectorAll(".column > section"));
    const made = columns.map(([share, panels], at) => {
      const parts = Object.entries(panels).map(([name, height]) => {
        const panel = byId(`${name}-panel`);
        panel.classList.toggle("own", own.includes(name as PanelName));
        panel.classList.toggle("fixed", height === 0);
        return this.#sized(panel, name, height);
      });
      const column = html("div", { class: "column" }, this.#withRules(parts, "horizontal"));
      return this.#sized(column, String(at), share);
    });
    this.#main.replaceChildren(...this.#withRules(made, "vertical"));
    this.#main.scrollTop = 0;
    this.#showRules();
    for (const tab of byId("layouts").children) tab.ariaPressed = String(tab.textContent === this.#name);
  }

  #sized(part: HTMLElement, name: string, usual: number): HTMLElement {
    part.dataset.share = `${this.#name} ${name}`;
    // Shares that add up to less than 1 would not fill the room.
    part.style.flexGrow = usual === 0 ? "" : String(Number(this.#shares[part.dataset.share]) || 100 * usual);
    return part;
  }

  #withRules(parts: readonly HTMLElement[], orientation: "horizontal" | "vertical"): HTMLElement[] {
    return parts.flatMap((part, at) => {
      const before = parts[at - 1];
      const isFixed = [before, part].some((panel) => panel?.classList.contains("fixed"));
      return before && !isFixed ? [this.#rule(before, part, orientation), part] : [part];
    });
  }

  #showRules(): void {
    for (const rule of this.#main.querySelectorAll<HTMLElement>(".rule"))
      rule.hidden = [rule.previousElementSibling, rule.nextElementSibling].some(
        (part) => (part as HTMLElement).hidden,
      );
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
    for (const part of [this.#main, ...this.#main.children])
      part.classList.toggle("holds-maximised", part.contains(chosen ?? null));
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
