/** Settings as text: in a link, or from the server. */
import type { Settings } from "../toolchain/settings.js";

const PREFIX = "#1:";

function isOwnOrMissing(value: unknown): boolean {
  const { file, text, includes }: Record<string, unknown> = Object(value);
  return (
    value === undefined || (typeof file === "string" && typeof text === "string" && Array.isArray(includes))
  );
}

export function isSettings(value: unknown): value is Settings {
  const {
    text,
    language,
    args,
    heap,
    microcode,
    optimize,
    chip = "",
    collector = "",
    own,
    ownCollector,
  }: Record<string, unknown> = Object(value);
  return (
    [text, args, heap, microcode, chip, collector].every((part) => typeof part === "string") &&
    ["secd", "lisp", "lam", "kogge"].some((known) => known === language) &&
    typeof optimize === "boolean" &&
    [own, ownCollector].every(isOwnOrMissing)
  );
}

export function parsed(read: () => string | null): Settings | undefined {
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

export function fromLink(hash: string): Settings | undefined {
  return parsed(() => {
    const bytes = atob(hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    return hash.startsWith(PREFIX)
      ? new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)))
      : null;
  });
}

export async function fromServer(): Promise<Settings | undefined> {
  const text = await fetch("program.json").then(
    (response) => response.text(),
    () => null,
  );
  return parsed(() => text);
}
