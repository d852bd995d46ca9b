/** A serial device. `serialport` is an optional dependency, and is loaded only here. */
import { EventEmitter, once } from "node:events";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { refuse } from "../../grammar/diagnostic.js";
import { BAUD, PORT_ADVICE, type SerialLine } from "../../toolchain/board/index.js";

/** What is used of the package, whose own types may not be installed. */
interface Port extends EventEmitter {
  open(done: (error: Error | null) => void): void;
  write(bytes: Uint8Array): void;
  close(done: () => void): void;
}
type PortClass = new (options: { path: string; baudRate: number; autoOpen: false }) => Port;

const PACKAGE = "serialport";

function portClass(): PortClass {
  try {
    return createRequire(import.meta.url)(PACKAGE).SerialPort;
  } catch {
    return refuse(
      `secd board needs the package ${PACKAGE}, which could not be loaded`,
      undefined,
      `npm install ${PACKAGE}`,
    );
  }
}

export async function openSerialLine(
  path: string,
  timeoutMs: number,
): Promise<SerialLine & { close(): Promise<void> }> {
  const port = new (portClass())({ path, baudRate: BAUD, autoOpen: false });
  const failure = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (failure) {
    const cause = failure.message.replace(/^Error:? |, cannot open .*/g, "");
    refuse(`cannot open ${path}: ${cause}`, undefined, ...(existsSync(path) ? [] : PORT_ADVICE));
  }

  const chunks: Uint8Array[] = [];
  const changes: EventEmitter = new EventEmitter();
  let isLost = false;
  port.on("data", (chunk: Uint8Array) => changes.emit("change", chunks.push(chunk)));
  for (const event of ["error", "close"])
    port.on(event, () => {
      isLost = true;
      changes.emit("change");
    });
  return {
    name: path,
    send: (bytes) => port.write(Uint8Array.from(bytes)),
    async receive() {
      if (chunks.length === 0 && !isLost) {
        const timer = setTimeout(() => changes.emit("change"), timeoutMs);
        await once(changes, "change");
        clearTimeout(timer);
      }
      return isLost
        ? refuse(`${path} has gone away`, undefined, "check the cable, and run again")
        : Buffer.concat(chunks.splice(0));
    },
    close: () => new Promise((resolve) => port.close(() => resolve())),
  };
}
