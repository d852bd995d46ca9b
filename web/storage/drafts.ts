/**
 * Work kept in the browser. A tab's first edit starts a draft, which no other tab, example or link writes to.
 * Only a draft with a name can be taken up again from the menu. If two tabs then edit it, the second gets a copy.
 * A draft that the browser will not keep lasts as long as the page, and one that is deleted as long as the tab.
 */
import crc32 from "crc-32";
import { attempt } from "../dom.js";
import { isSettings, type Settings } from "../workbench/settings.js";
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
  /** The latest last. */
  readonly deleted?: readonly Draft[];
}

/** Copies of the lab in different folders of one host share their storage. */
const FOLDER: string = `secd-lab:2:${new URL(".", location.href).pathname}`;
const DRAFT: string = `${FOLDER}#`;

const originOf = (given: Settings | undefined): number => crc32.str(JSON.stringify(given ?? null));

const newKey = (): string => DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("-");

function read<Item extends { settings: Settings }>(storage: () => Storage, key: string): Item | undefined {
  const item = attempt(() => JSON.parse(storage().getItem(key) ?? "null"));
  return isSettings(item?.settings) ? item : undefined;
}

export function wasReloaded(): boolean {
  const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return arrival?.type === "reload";
}

export class Drafts {
  #tab: Tab;
  readonly #unkept = new Map<string, Draft>();

  /** `given` is the link's or the server's program, and `usual` what to show with neither. */
  constructor(given: Settings | undefined, usual: Settings) {
    const origin = originOf(given);
    const before = read<Tab>(() => sessionStorage, FOLDER);
    this.#tab = { address: origin, origin, settings: given ?? usual, deleted: before?.deleted };
    // A duplicate of a tab gets a copy of its session, but must not write to its draft.
    if (before?.address === origin) this.#tab = wasReloaded() ? before : { ...before, key: undefined };
    else this.show(this.all().find((draft) => draft.origin === origin)?.settings ?? this.settings);
  }

  get settings(): Settings {
    return this.#tab.settings;
  }

  /** That of the draft that edits go to, if there is one yet. */
  get key(): string | undefined {
    return this.#tab.key;
  }

  /** The draft that `undelete` would bring back. */
  get lastDeleted(): Draft | undefined {
    return this.#tab.deleted?.at(-1);
  }

  /** Whether leaving the page would lose work. */
  get hasUnkept(): boolean {
    return this.#unkept.size > 0;
  }

  /** The latest first. The last may be from format 1, which has one draft for each origin, and is only read. */
  all(): Draft[] {
    const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(DRAFT))) ?? [];
    const drafts = [...new Set([...keys, ...this.#unkept.keys()])].flatMap((key) => this.#read(key) ?? []);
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
    this.#remember({ settings, savedAt, key: settings.name && key.startsWith(DRAFT) ? key : undefined });
  }

  /** Returns false if the browser would not keep it. */
  save(settings: Settings): boolean {
    const { origin, key: last, savedAt: seen } = this.#tab;
    const stored = last === undefined ? undefined : this.#read(last);
    const isOwn = last !== undefined && (seen === undefined || (stored?.savedAt ?? seen) === seen);
    const key = isOwn ? last : newKey();
    const savedAt = Date.now();
    this.#remember({ settings, key, savedAt });
    return this.#write({ key, settings, origin, savedAt });
  }

  /** For a change, such as a breakpoint, that is not worth a draft of its own. */
  touch(settings: Settings): void {
    if (this.key) this.save(settings);
    else this.#remember({ settings });
  }

  /** Leaves the edited microcode that is on the screen in a draft. Later changes go to a new one. */
  setAside(): void {
    const { settings } = this;
    const edits = JSON.stringify(settings.edits);
    if (!this.all().some((draft) => JSON.stringify(draft.settings.edits) === edits)) this.save(settings);
    this.show(settings);
  }

  /** Removes the tab's draft, and returns it. What is on the screen stays there. */
  delete(): Draft | undefined {
    const draft = this.#read(this.key ?? "");
    if (!draft) return undefined;
    attempt(() => localStorage.removeItem(draft.key));
    this.#unkept.delete(draft.key);
    this.#remember({ key: undefined, deleted: [...(this.#tab.deleted ?? []), draft] });
    return draft;
  }

  /** Puts the last draft that was deleted back, and returns it. */
  undelete(): Draft | undefined {
    const { lastDeleted } = this;
    if (!lastDeleted) return undefined;
    // Another tab may have written to its key since.
    const draft = this.#read(lastDeleted.key) ? { ...lastDeleted, key: newKey() } : lastDeleted;
    const isShown =
      this.key === undefined && JSON.stringify(draft.settings) === JSON.stringify(this.settings);
    this.#write(draft);
    this.#remember({
      deleted: this.#tab.deleted?.slice(0, -1),
      ...(isShown && { key: draft.key, savedAt: draft.savedAt }),
    });
    return draft;
  }

  /** The address bar now holds a link to these settings. */
  linkedTo(settings: Settings): void {
    this.#remember({ address: originOf(settings) });
  }

  #read(key: string): Draft | undefined {
    return this.#unkept.get(key) ?? read<Draft>(() => localStorage, key);
  }

  #write(draft: Draft): boolean {
    const isKept = attempt(() => localStorage.setItem(draft.key, JSON.stringify(draft)) ?? true) ?? false;
    if (isKept) this.#unkept.delete(draft.key);
    else this.#unkept.set(draft.key, draft);
    return isKept;
  }

  #remember(changes: Partial<Tab>): void {
    this.#tab = { ...this.#tab, ...changes };
    attempt(() => sessionStorage.setItem(FOLDER, JSON.stringify(this.#tab)));
  }
}
