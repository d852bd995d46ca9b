/** Settings in a link, and in the browser's storage. Each link, and each served program, has a draft of its own. */
import crc32 from "crc-32";
import type { Settings } from "./protocol.js";

const PREFIX = "#1:";

function isSettings(value: unknown): value is Settings {
  const { text, language, args, heap, microcode, optimize, own }: Record<string, unknown> = Object(value);
  const { file, text: ownText, includes }: Record<string, unknown> = Object(own);
  const texts = [text, args, heap, microcode, ...(own === undefined ? [] : [file, ownText])];
  return (
    texts.every((part) => typeof part === "string") &&
    ["secd", "lisp", "lam"].some((known) => known === language) &&
    typeof optimize === "boolean" &&
    (own === undefined || Array.isArray(includes))
  );
}

function parsed(read: () => string | null): Settings | undefined {
  try {
    const value: unknown = JSON.parse(read() ?? "null");
    return isSettings(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function linkTo(settings: Settings): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(settings)), (byte) =>
    String.fromCharCode(byte),
  );
  return new URL(
    PREFIX + btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", ""),
    location.href,
  ).href;
}

function fromLink(hash: string): Settings | undefined {
  return parsed(() => {
    const bytes = atob(hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return hash.startsWith(PREFIX)
      ? new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)))
      : null;
  });
}

export interface Opened {
  readonly settings?: Settings;
  readonly isLinkDamaged: boolean;
  save(settings: Settings): void;
  /** From now on, edits are a draft of the link to these settings. */
  moveTo(settings: Settings): void;
}

export async function openSettings(): Promise<Opened> {
  const linked = fromLink(location.hash);
  const served = linked
    ? "null"
    : await fetch("program.json").then(
        (response) => response.text(),
        () => "null",
      );
  const given = linked ?? parsed(() => served);
  const keyFor = (origin: Settings | undefined): string =>
    `secd-lab:${crc32.str(JSON.stringify(origin ?? null))}`;
  let key = keyFor(given);
  return {
    settings: parsed(() => localStorage.getItem(key)) ?? given,
    isLinkDamaged: location.hash.length > 1 && !linked,
    moveTo(settings) {
      key = keyFor(settings);
    },
    save(settings) {
      try {
        localStorage.setItem(key, JSON.stringify(settings));
      } catch {
        // Storage may be full or forbidden. The lab works without it.
      }
    },
  };
}
