/** The page only draws and asks. The chip runs in workers. */
import type { Reply, Study } from "./protocol.js";
import LabWorker from "./worker/main.js?worker&inline";

export function startWorker(hear: (reply: Reply) => void): Worker {
  const worker = new LabWorker();
  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => hear(data));
  const error = { message: "the lab's worker could not run in this browser", notes: [] };
  worker.addEventListener("error", () => hear({ kind: "refused", error }));
  return worker;
}

/** Does one study at a time. Ending its worker stops anything, even a check of microcode that would take minutes. */
export class StudyRunner {
  readonly #hear: (reply: Reply) => void;
  #worker?: Worker;
  #isBusy = false;

  constructor(hear: (reply: Reply) => void) {
    this.#hear = hear;
  }

  get isBusy(): boolean {
    return this.#isBusy;
  }

  start(study: Study): void {
    this.stop();
    this.#isBusy = true;
    const worker: Worker =
      this.#worker ??
      startWorker((reply) => {
        if (worker !== this.#worker) return;
        if (reply.kind === "idle") this.#isBusy = false;
        this.#hear(reply);
      });
    this.#worker = worker;
    worker.postMessage(study);
  }

  stop(): void {
    if (!this.#isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isBusy = false;
  }
}
