/** Reading the user's files, and writing output whole or not at all. */
import {
  createReadStream,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { refuse } from "../grammar/diagnostic.js";
import { decodeText } from "../index.js";

const MAX_FILE_MIB = 128;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Every file read so far, so that no output replaces one, under whatever name. */
const inputs: Stats[] = [];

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

function replaceFile(path: string, text: string, mode?: number): void {
  const draft = `${path}.${process.pid}.part`;
  try {
    writeFileSync(draft, text, { mode });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Without a path, or with `-`, the text goes to standard output. */
export function writeOutput(path: string | undefined, text: string): void {
  if (path === undefined || path === "-") {
    process.stdout.write(text);
    return;
  }
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) replaceFile(path, text);
    else if (!existing.isFile()) writeFileSync(path, text);
    else if (inputs.some(({ dev, ino }) => dev === existing.dev && ino === existing.ino))
      throw new Error("it is an input of this command");
    else replaceFile(realpathSync(path), text, existing.mode);
  } catch (error) {
    refuse(`cannot write ${path}: ${causeOf(error)}`);
  }
}
