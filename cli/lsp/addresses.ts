/**
 * An editor's addresses, and our names for files. A name is a path, with the scheme before it unless that is `file:`.
 * A byte that is not UTF-8, as in `caf%E9`, is kept as a lone surrogate, so that the file can still be found.
 */
import { isUtf8 } from "node:buffer";
import { dirname, isAbsolute, join, normalize, sep } from "node:path";

const BYTE_BASE = 0xdc00;
const KEPT_BYTE = /([\udc80-\udcff])/u;
/** One letter would be a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : BYTE_BASE + byte)).join("");
}

function bytesOf(name: string): Buffer {
  const pieces = name.split(KEPT_BYTE);
  return Buffer.concat(
    pieces.map((piece) =>
      KEPT_BYTE.test(piece) ? Buffer.of(piece.charCodeAt(0) - BYTE_BASE) : Buffer.from(piece),
    ),
  );
}

function unescaped(segment: string): string {
  const pieces = segment.split(/(%[\da-f]{2})/i);
  const bytes = pieces.map((piece, at) => (at % 2 ? Buffer.from(piece.slice(1), "hex") : Buffer.from(piece)));
  return nameFromBytes(Buffer.concat(bytes));
}

export function fileAt(uri: string): string {
  const [, scheme = "", host = "", escaped = ""] = /^([^:/]*:)?(?:\/\/([^/?#]*))?([^?#]*)/.exec(uri) ?? [];
  const path = escaped.split("/").map(unescaped).join("/");
  const isLocal = /^(localhost)?$/i.test(host);
  const drive = (_: string, letter: string): string => `${letter.toLowerCase()}:`;
  if (scheme.toLowerCase() !== "file:") return scheme + host + path;
  if (sep === "/") return isLocal ? normalize(path) : scheme + host + path;
  return normalize(isLocal ? path.replace(/^\/([a-z]):/i, drive) : `//${host}${path}`);
}

/** An old version of a file, at an address such as `git:/p`, has today's files beside it. An unsaved text has none. */
export function pathOf(file: string): Buffer | undefined {
  const path = file.replace(SCHEME, "");
  return isAbsolute(path) && !path.includes("\0") ? bytesOf(path) : undefined;
}

export function addressOf(file: string): string | undefined {
  const path = pathOf(file.replaceAll(sep, "/"))?.toString("latin1");
  const escaped = path?.replace(
    /[^\w/.~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
  return escaped && (escaped.startsWith("//") ? `file:${escaped}` : `file:///${escaped.replace(/^\//, "")}`);
}

export function includedFile(path: string, from: string): string {
  if (isAbsolute(path)) return normalize(path);
  const [scheme = ""] = SCHEME.exec(from) ?? [];
  return scheme + join(dirname(from.slice(scheme.length)), path);
}

/** For a message, which must be good Unicode. */
export function legible(text: string): string {
  return text.replace(new RegExp(KEPT_BYTE, "gu"), (kept) =>
    String.fromCharCode(kept.charCodeAt(0) - BYTE_BASE),
  );
}
