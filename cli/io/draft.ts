/** A file in the making. Until it is committed the old file is untouched, and however the command ends, no draft stays. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { dieOf } from "./signals.js";

const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** The path of each draft, by the file that it will become. */
const drafts = new Map<string, string>();

function discardDrafts(): void {
  for (const path of drafts.values()) fs.rmSync(path, { force: true });
}

function onSignal(signal: NodeJS.Signals): void {
  // A command that listens for Ctrl-C goes on to write what it has.
  if (process.listenerCount(signal) > 1) return;
  discardDrafts();
  dieOf(signal);
}

process.on("exit", discardDrafts);

/** The file that a path leads to, which need not exist. */
function followLinks(path: string): string {
  const target = join(fs.realpathSync.native(dirname(path)), basename(path));
  const isLink = fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(dirname(target), fs.readlinkSync(target))) : target;
}

function copyRange(from: number, to: number, start: number, end: number): void {
  const buffer = Buffer.allocUnsafe(2 ** 20);
  for (let at = start; at < end; ) {
    const length = fs.readSync(from, buffer, 0, Math.min(buffer.length, end - at), at);
    at += fs.writeSync(to, buffer, 0, length, at);
  }
}

/** The file grows first, so that on a full disk it can be put back as it was. */
function overwrite(target: string, draft: number): void {
  const file = fs.openSync(target, fs.constants.O_WRONLY);
  const { size: before } = fs.fstatSync(file);
  const { size: after } = fs.fstatSync(draft);
  try {
    copyRange(draft, file, before, after);
  } catch (error) {
    fs.ftruncateSync(file, before);
    throw error;
  }
  copyRange(draft, file, 0, Math.min(before, after));
  fs.ftruncateSync(file, after);
  fs.closeSync(file);
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

let draftsMade = 0;

export class Draft {
  readonly descriptor: number;
  readonly #target: string;
  readonly #path: string;
  /** Whether the draft can take the old file's place unnoticed. If not, its bytes are copied into that. */
  readonly #canReplace: boolean;

  constructor(path: string, old: fs.Stats | undefined) {
    this.#target = followLinks(path);
    if (drafts.has(this.#target)) throw new Error("it is named for two outputs");
    if (old && (old.mode & 0o222) === 0) throw new Error("it is read-only");
    if (old) fs.accessSync(this.#target, fs.constants.W_OK);
    const isBeside = !old || succeeds(() => fs.accessSync(dirname(this.#target), fs.constants.W_OK));
    this.#path = join(
      isBeside ? dirname(this.#target) : tmpdir(),
      `.secd-${process.pid}-${draftsMade++}.part`,
    );
    if (drafts.size === 0) for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
    const descriptor = fs.openSync(this.#path, "wx+", old && 0o600);
    drafts.set(this.#target, this.#path);
    const copyAttributes = ({ uid, gid, mode }: fs.Stats): void => {
      fs.fchownSync(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
    };
    this.descriptor = descriptor;
    this.#canReplace = !old || (isBeside && old.nlink === 1 && succeeds(() => copyAttributes(old)));
  }

  commit(): void {
    const rename = (): void => fs.renameSync(this.#path, this.#target);
    // A file that is mounted on its own cannot be renamed over.
    if (!this.#canReplace || !succeeds(rename)) overwrite(this.#target, this.descriptor);
    fs.closeSync(this.descriptor);
    fs.rmSync(this.#path, { force: true });
    drafts.delete(this.#target);
    if (drafts.size === 0) for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
  }
}
