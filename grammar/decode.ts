/** The one way from a file's bytes to its text. */
import { refuse } from "./diagnostic.js";

/** Source text is nearly all ASCII, so UTF-16 without a byte-order mark shows by where its zero bytes fall. */
function wideEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 512);
  const zeros = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zeros(1) > head.length / 4) return "utf-16le";
  return zeros(0) > head.length / 4 ? "utf-16be" : undefined;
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
