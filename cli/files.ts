/** Reading the user's files. */
import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { refuse } from "../grammar/diagnostic.js";
import { decodeText } from "../index.js";

const MAX_FILE_MIB = 128;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "a file has that name",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Every file read so far, so that no output replaces one, under whatever name. */
const inputs: Stats[] = [];

export function isInput(file: Stats): boolean {
  return inputs.some(({ dev, ino }) => dev === file.dev && ino === file.ino);
}

export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** `-` is standard input. */
export async function readText(path: string): Promise<string> {
  const chunks: Buffer[] = [];
  try {
    inputs.push(path === "-" ? fstatSync(0) : statSync(path));
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_FILE_MIB * 2 ** 20) throw new Error(`it is larger than ${MAX_FILE_MIB} MiB`);
      chunks.push(chunk);
    }
  } catch (error) {
    refuse(`cannot read ${displayName(path)}: ${causeOf(error)}`);
  }
  return decodeText(Buffer.concat(chunks), displayName(path));
}

/** A file of the installed package. */
export function inPackage(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
