/** Reading the user's files. */
import { type BigIntStats, closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { refuse } from "../../grammar/diagnostic.js";
import { decodeText } from "../../index.js";
import { inPackage } from "../package.js";
import { shellLine } from "./shell.js";

const MAX_FILE_MIB = 128;
const TOO_LARGE: string = `it is larger than ${MAX_FILE_MIB} MiB`;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "a file has that name",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "its name is too long",
  ENOSPC: "the disk is full",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Every file read so far, so that no output replaces one, under whatever name. */
const inputs: BigIntStats[] = [];

/** For a helping process, whose inputs are its parent's too. */
export function inputsSince(count: number): BigIntStats[] {
  return inputs.slice(count);
}

export function addInputs(files: readonly BigIntStats[]): void {
  inputs.push(...files);
}

/** On Windows, some versions of Node give a file one `dev` in `stat` and another in `fstat`. There its time of creation stands in. Its `ino` is too long for a number. */
export function isSameFile(one: BigIntStats, other: BigIntStats): boolean {
  const origin = process.platform === "win32" ? "birthtimeNs" : "dev";
  return one.ino === other.ino && one[origin] === other[origin];
}

export function isInput(file: BigIntStats): boolean {
  return inputs.some((input) => isSameFile(input, file));
}

export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** The path of a file that the file `from` names. */
export function beside(from: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(from), path);
}

/** Reads in pieces, so that an endless device is refused at the limit. */
function readBytes(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  for (let size = 0; size <= MAX_FILE_MIB * 2 ** 20; ) {
    const chunk = Buffer.allocUnsafe(2 ** 16);
    const length = readSync(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    size += length;
    chunks.push(chunk.subarray(0, length));
  }
  throw new Error(TOO_LARGE);
}

/** The manual names our examples as they lie in a clone, and a user of the package is somewhere else. */
function adviceForOurs(path: string): string[] {
  const [, folder] = /^(?:\.\/)?(examples|course)\/[\w./-]+$/.exec(path) ?? [];
  if (!folder || existsSync(path) || !existsSync(inPackage(path))) return [];
  // With -n, a student who fetches one file again keeps the work in the others.
  const copy = shellLine(["cp", "-Rn", inPackage(folder), "."]);
  return [`that file comes with secd-chip; to have it here: ${copy}`];
}

export function readTextNow(path: string): string {
  let bytes: Buffer;
  try {
    const descriptor = openSync(path, "r");
    inputs.push(fstatSync(descriptor, { bigint: true }));
    bytes = readBytes(descriptor);
    closeSync(descriptor);
  } catch (error) {
    refuse(`cannot read ${path}: ${causeOf(error)}`, undefined, ...adviceForOurs(path));
  }
  return decodeText(bytes, path);
}

/** For a file that someone else has made. A pipe or a device might never end, so it is not even opened. */
export function readOrdinaryFile(path: string, mostMib: number): string {
  try {
    const file = statSync(path, { bigint: true });
    inputs.push(file);
    if (!file.isFile()) throw new Error(file.isDirectory() ? CAUSES.EISDIR : "it is not an ordinary file");
    if (file.size > mostMib * 2 ** 20) throw new Error(`it is larger than ${mostMib} MiB`);
  } catch (error) {
    refuse(`cannot read ${path}: ${causeOf(error)}`);
  }
  return readTextNow(path);
}

let hasReadStandardInput = false;

/** `-` is standard input, which may be a terminal or a pipe that does not block, and so is read as a stream. */
export async function readText(path: string): Promise<string> {
  if (path !== "-") return readTextNow(path);
  if (hasReadStandardInput) refuse("only one file can come from standard input");
  hasReadStandardInput = true;
  const chunks: Buffer[] = [];
  try {
    inputs.push(fstatSync(0, { bigint: true }));
    let size = 0;
    for await (const chunk of process.stdin) {
      size += chunk.length;
      if (size > MAX_FILE_MIB * 2 ** 20) throw new Error(TOO_LARGE);
      chunks.push(chunk);
    }
  } catch (error) {
    refuse(`cannot read ${displayName(path)}: ${causeOf(error)}`);
  }
  return decodeText(Buffer.concat(chunks), displayName(path));
}
