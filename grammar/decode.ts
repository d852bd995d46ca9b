/** The one way from a file's bytes to its text. */
import { refuse } from "./diagnostic.js";

/** Spaces, line ends and brackets, which every source has, in whatever script its comments are. */
const LAYOUT: ReadonlySet<number> = new Set(Array.from("\t\n\r ();-", (sign) => sign.charCodeAt(0)));

/** UTF-16 without a byte-order mark shows by the side of those on which its zero bytes fall. */
function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (!bytes.includes(0)) return undefined;
  const [little, big] = [0, 1].map((low) => {
    let [layout, latin] = [0, 0];
    for (let at = 0; at + 1 < bytes.length; at += 2) {
      const code = bytes[at + 1 - low] === 0 ? (bytes[at + low] ?? 0) : 0;
      layout += Number(LAYOUT.has(code));
      latin += Number(code > 0);
    }
    const isMostlyLatin = latin > bytes.length / 4;
    return layout > 1 || isMostlyLatin ? layout + Number(isMostlyLatin) / 2 : 0;
  }) as [number, number];
  return little + big === 0 ? undefined : little >= big ? "utf-16le" : "utf-16be";
}

function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** TextDecoder has no UTF-32, which Windows PowerShell can write. */
function decodeWidest(bytes: Uint8Array): string | undefined {
  if (bytes.length < 4 || bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = view.getUint32(0, true) === 0xfeff;
  if (view.getUint32(0, isLittleEndian) !== 0xfeff) return undefined;
  let text = "";
  for (let at = 4; at < bytes.length; at += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(at, isLittleEndian), 0x10ffff));
  return text;
}

/** Reads UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252. `name` is for the message that refuses a binary file. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const wide = wideEncodingOf(bytes);
  const text = decodeWidest(bytes) ?? (wide ? new TextDecoder(wide).decode(bytes) : decodeNarrow(bytes));
  if (/^(\{\\rtf|%PDF-)/.test(text))
    refuse(`${name} is a formatted document`, undefined, "save it as plain text");
  if (text.includes("\0"))
    refuse(`${name} is not a text file`, undefined, "it holds zero bytes; save it as UTF-8");
  return text;
}
