/**
 * Work kept in the browser. A tab's first edit starts a draft, which no other tab, example or link writes to.
 * Only a draft with a name can be taken up again from the menu. If two tabs then edit it, the second gets a copy.
 */
import crc32 from "crc-32";
import { isSettings, type Settings } from "../../toolchain/settings.js";
import { attempt } from "../dom.js";
import { parsed } from "./link.js";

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
  /** When the draft was last saved, as far as this tab knows. */
  readonly savedAt?: number;
  readonly settings: Settings;
}

/** Copies of the lab in different folders of one host share their storage. */
const FOLDER: string = `secd-lab:2:${new URL(".", location.href).pathname}`;
const DRAFT: string = `${FOLDER}#`;

const originOf = (given: Settings | undefined): number => crc32.str(JSON.stringify(given ?? null));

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

  /** That of the draft that edits go to, if there is one yet. */
  get key(): string | undefined {
    return this.#tab.key;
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

  takeUp({ key, settings, savedAt }: Draft): void {
    this.#remember({ settings, savedAt, key: settings.name ? key : undefined });
  }

  /** Returns false if the browser would not keep it. */
  save(settings: Settings): boolean {
    const { origin, key: last, savedAt: seen } = this.#tab;
    const stored = last === undefined ? undefined : read<Draft>(() => localStorage, last);
    const isOwn = last !== undefined && (seen === undefined || (stored?.savedAt ?? seen) === seen);
    const key = isOwn ? last : DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("-");
    const savedAt = Date.now();
    const draft: Draft = { key, settings, origin, savedAt };
    const isKept = attempt(() => localStorage.setItem(key, JSON.stringify(draft)) ?? true) ?? false;
    this.#remember({ settings, key, savedAt: isKept ? savedAt : seen });
    return isKept;
  }

  /** For a change, such as a breakpoint, that is not worth a draft of its own. */
  touch(settings: Settings): void {
    if (this.key) this.save(settings);
    else this.#remember({ settings });
  }

  /** Removes the tab's draft. What is on the screen stays there. */
  forget(): void {
    attempt(() => localStorage.removeItem(this.key ?? ""));
    this.#remember({ key: undefined });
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
