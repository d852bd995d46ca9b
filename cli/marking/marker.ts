/**
 * Does jobs in a process apart. A submission may hang a compiler or use up its memory, and a thread would not be
 * enough: when V8 cannot allocate, it may end the whole process.
 */
import { type ChildProcess, spawn } from "node:child_process";
import { counted } from "../../base/wording.js";
import { diagnose, refuse, SecdError } from "../../grammar/diagnostic.js";
import type { RunFinding } from "../../toolchain/marking/index.js";
import { addInputs } from "../io/files.js";
import { scriptFor } from "../package.js";
import type { Answer, Job } from "./protocol.js";

const MOST_MEGABYTES = 1024;

export interface Attempt extends RunFinding {
  /** Whether it had to be stopped before it even ran. The next case would go the same way. */
  readonly isHopeless?: boolean;
}

function start(): Promise<ChildProcess> {
  const script = scriptFor("serveMarking");
  const child = spawn(process.execPath, [`--max-old-space-size=${MOST_MEGABYTES}`, "-e", script], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    serialization: "advanced",
  });
  return new Promise((resolve, reject) => {
    const fail = (cause: unknown): void =>
      reject(new SecdError(diagnose(`cannot start a process to mark in: ${cause}`)));
    child.once("message", () => resolve(child));
    child.on("error", ({ message }) => fail(message));
    child.once("exit", (status, signal) => fail(`it ended with ${signal ?? `status ${status}`}`));
  });
}

export class Marker {
  #child?: ChildProcess;
  #isClosed = false;

  /** Throws a `SecdError` only if nothing can be marked. */
  async attempt(job: Job): Promise<Attempt> {
    const child = await this.#process();
    const { seconds } = job.case;
    let isBuilt = false;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Attempt>((resolve, reject) => {
      const giveUp = (cause: string, ...notes: string[]): void => {
        this.#kill();
        const error = diagnose(`${isBuilt ? "it" : "building it"} ${cause}`, undefined, ...notes);
        resolve({ passed: false, error, isOnlyInMarking: true, isHopeless: !isBuilt });
      };
      const late = (): void =>
        giveUp(`took more than ${counted(seconds, "second")}`, "the task's timeout gives more");
      timer = setTimeout(late, 1000 * seconds);
      child.on("exit", () =>
        giveUp("ended the process that was marking it", "it may have run out of memory"),
      );
      child.on("message", (answer: Answer) => {
        if ("inputs" in answer) addInputs(answer.inputs);
        if (answer.stage === "built") isBuilt = true;
        if (answer.stage === "done") resolve(answer.finding);
        if (answer.stage === "refused") reject(new SecdError(answer.diagnostic));
      });
      child.send(job);
    }).finally(() => {
      clearTimeout(timer);
      child.removeAllListeners("message").removeAllListeners("exit");
    });
  }

  close(): void {
    this.#isClosed = true;
    this.#kill();
  }

  /** Another marker's refusal may close this one at any time. */
  async #process(): Promise<ChildProcess> {
    if (!this.#isClosed) this.#child ??= await start();
    if (this.#isClosed) this.#kill();
    return this.#child ?? refuse("the marking has been stopped");
  }

  #kill(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}
