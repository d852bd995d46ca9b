/** Settings as text: in a link, or from the server. */

import { attempt, byId } from "../dom.js";
import { isSettings, type Settings } from "../workbench/settings.js";

const PREFIX = "#1:";
/** Chromium opens no longer address. */
export const LONGEST_LINK: number = 2 ** 21;

export function parsed(read: () => string | null): Settings | undefined {
  const value: unknown = attempt(() => JSON.parse(read() ?? "null"));
  return isSettings(value) ? value : undefined;
}

export function linkTo(settings: Settings): string {
  const bytes = Array.from(new TextEncoder().encode(JSON.stringify(settings)), (byte) =>
    String.fromCharCode(byte),
  );
  const encoded = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  // Joined as text, since `URL` throws at what the browser finds too long.
  return location.href.replace(/#.*/, "") + PREFIX + encoded;
}

export function fromLink(hash: string): Settings | undefined {
  return parsed(() => {
    const bytes = atob(hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return hash.startsWith(PREFIX)
      ? new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)))
      : null;
  });
}

export async function fromServer(): Promise<Settings | undefined> {
  if (location.protocol === "file:") return parsed(() => byId("given").textContent);
  const text = await fetch("program.json").then(
    (response) => response.text(),
    () => null,
  );
  return parsed(() => text);
}
