/**
 * Work kept in the browser. A tab's first edit starts a draft, and only that tab ever writes to it.
 * So no other tab, example or link can overwrite it, and the menu lists them all.
 */
import crc32 from "crc-32";
import type { Settings } from "../toolchain/settings.js";
import { isSettings, parsed } from "./link.js";

export interface Draft {
  readonly key: string;
  readonly settings: Settings;
  /** Stands for the link or the served program that the tab was opened on. */
  readonly origin: number;
  readonly savedAt: number;
}

/** What a tab shows, for when it is reloaded. `address` is the origin in its address bar. */
interface Tab {
  readonly address: number;
  readonly origin: number;
  readonly key?: string;
  readonly settings: Settings;
}

/** Copies of the lab in different folders of one host share their storage. */
const FOLDER: string = `secd-lab:2:${new URL(".", location.href).pathname}`;
const DRAFT: string = `${FOLDER}#`;

const originOf = (given: Settings | undefined): number => crc32.str(JSON.stringify(given ?? null));

/** Storage may be full or forbidden. The lab works without it. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function read<Item extends { settings: Settings }>(storage: () => Storage, key: string): Item | undefined {
  const item = attempt(() => JSON.parse(storage().getItem(key) ?? "null"));
  return isSettings(item?.settings) ? item : undefined;
}

export class Drafts {
  #tab: Tab;

  /** `given` is the link's or the server's program, and `usual` what to show with neither. */
  constructor(given: Settings | undefined, usual: Settings) {
    const origin = originOf(given);
    this.#tab = { address: origin, origin, settings: given ?? usual };
    const before = read<Tab>(() => sessionStorage, FOLDER);
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    // A duplicate of a tab gets a copy of its session, but must not write to its draft.
    if (before?.address === origin)
      this.#tab = arrival?.type === "reload" ? before : { ...before, key: undefined };
    else this.show(this.all().find((draft) => draft.origin === origin)?.settings ?? this.settings);
  }

  get settings(): Settings {
    return this.#tab.settings;
  }

  /** The latest first. The last may be from format 1, which has one draft for each origin, and is only read. */
  all(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(DRAFT))) ?? [];
    const drafts = keys.flatMap((key) => read<Draft>(() => localStorage, key) ?? []);
    const { origin } = this.#tab;
    const key = `secd-lab:${origin}`;
    const settings = parsed(() => localStorage.getItem(key));
    if (settings) drafts.push({ key, settings, origin, savedAt: 0 });
    return drafts.sort((left, right) => right.savedAt - left.savedAt);
  }

  /** Turns to another program. Edits to that go to a new draft. */
  show(settings: Settings): void {
    this.#remember({ settings, key: undefined });
  }

  /** Returns false if the browser would not keep it. */
  save(settings: Settings): boolean {
    const { origin, key = DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("-") } = this.#tab;
    this.#remember({ settings, key });
    const draft: Draft = { key, settings, origin, savedAt: Date.now() };
    return attempt(() => localStorage.setItem(key, JSON.stringify(draft)) ?? true) ?? false;
  }

  /** The address bar now holds a link to these settings. */
  linkedTo(settings: Settings): void {
    this.#remember({ address: originOf(settings) });
  }

  #remember(changes: Partial<Tab>): void {
    this.#tab = { ...this.#tab, ...changes };
    attempt(() => sessionStorage.setItem(FOLDER, JSON.stringify(this.#tab)));
  }
}
