/** `secd microcode check`, at a button. */
import { meaningOf } from "../../assembler/instructions/meanings.js";
import type { MicrocodeCheck } from "../../index.js";
import { byId, type Cell, html, onClick, table } from "../dom.js";
import type { Reply } from "../protocol.js";
import type { MachineSettings } from "../workbench/settings.js";
import { StudyRunner } from "../workers.js";
import { sentenceFor } from "./status.js";

function nameOf(mnemonic: string, dialect: string | undefined): string {
  return dialect ? `${mnemonic} (${dialect})` : mnemonic;
}

function verdictsOf({
  passed,
  errors,
  warnings,
  instructions,
  collectorProblem,
  programProblem,
}: MicrocodeCheck): HTMLElement[] {
  const problems = [
    ...errors.map((error) => sentenceFor(error)),
    ...instructions.flatMap(({ mnemonic, dialect, problem }) =>
      problem ? [`${nameOf(mnemonic, dialect)} is wrong: ${problem}`] : [],
    ),
    ...(programProblem ? [programProblem] : []),
    ...(collectorProblem ? [`The collector is wrong: ${collectorProblem}`] : []),
  ];
  const rows = instructions.map(
    ({ opcode, mnemonic, dialect, verdict, leastCycles = "", mostCycles = "" }): Cell[] => [
      dialect ? nameOf(mnemonic, dialect) : [mnemonic, meaningOf({ mnemonic })],
      String(opcode),
      leastCycles === mostCycles ? String(leastCycles) : `${leastCycles} to ${mostCycles}`,
      verdict === "ok" ? "tested" : verdict,
    ],
  );
  const heading: Cell[] = [
    "instruction",
    "opcode",
    ["cycles", "What the instruction took in the tests, with its fetch and without the collector."],
    "verdict",
  ];
  return [
    html("p", { class: passed ? "done" : "error" }, [
      passed
        ? "Tested, and nothing went wrong. To cover every state, run secd microcode prove in a terminal."
        : "Failed.",
    ]),
    ...problems.map((problem) => html("p", { class: "error" }, [problem])),
    ...warnings.map((warning) => html("p", {}, [sentenceFor(warning, "Warning")])),
    ...(rows.length > 0 ? [table([heading, ...rows])] : []),
  ];
}

export class Check {
  readonly #runner = new StudyRunner((reply) => this.#hear(reply));

  constructor(settings: () => MachineSettings) {
    onClick("check", () => {
      if (this.#runner.isBusy) return this.reset();
      this.#runner.start({ kind: "check", settings: settings() });
      this.#say("Checking…");
    });
    this.reset();
  }

  /** The machine has changed, so what was found no longer holds. */
  reset(): void {
    this.#runner.stop();
    this.#say(
      "The check tries each instruction on states made from its rule, and the collector on many small heaps.",
    );
  }

  #say(text: string): void {
    byId("verdicts").replaceChildren(html("p", {}, [text]));
    this.#showButton();
  }

  #showButton(): void {
    byId("check").textContent = this.#runner.isBusy ? "Stop checking" : "Check the microcode";
  }

  #hear(reply: Reply): void {
    if (reply.kind === "check") byId("verdicts").replaceChildren(...verdictsOf(reply.check));
    if (reply.kind === "refused") this.#say(sentenceFor(reply.error));
    this.#showButton();
  }
}
