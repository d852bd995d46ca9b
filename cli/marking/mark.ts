/** Marks each submission against a task, several at a time. */
import { availableParallelism } from "node:os";
import { SecdError } from "../../grammar/diagnostic.js";
import type { Finding } from "../../toolchain/marking/index.js";
import { Progress } from "../io/terminal.js";
import { type Attempt, Marker } from "./marker.js";
import type { ReadTask } from "./read-task.js";
import { settled } from "./reference.js";
import { repeatCommand } from "./repeat.js";
import type { Submission } from "./submission.js";
import type { Case, Task } from "./task.js";

/** Each is a process, which may take a gigabyte. */
const MOST_MARKERS = 4;

/** A file as the user named it, and what reading it gave. */
export interface HandedIn {
  readonly file: string;
  readonly submission: Submission | SecdError;
}

interface Score {
  readonly passed: boolean;
  readonly points: number;
  readonly maxPoints: number;
}

export interface CaseMark extends Score, Finding {
  readonly name: string;
  readonly command: string;
}

export interface Mark extends Score {
  readonly file: string;
  readonly cases: readonly CaseMark[];
}

/** So that 0.1 and 0.2 make 0.3. */
function sum(numbers: readonly number[]): number {
  return Number(numbers.reduce((total, number) => total + number, 0).toPrecision(12));
}

function caseMark({ name, points: maxPoints }: Case, attempt: Attempt, command: string): CaseMark {
  const { passed, expected, got, error, cycles, cellsAllocated, longestPause } = attempt;
  const score = { passed, points: passed ? maxPoints : 0, maxPoints };
  return { name, ...score, expected, got, error, command, cycles, cellsAllocated, longestPause };
}

async function markOne(task: Task, { file, submission }: HandedIn, marker: Marker): Promise<Mark> {
  const { terms } = task;
  const cases: CaseMark[] = [];
  let hopeless: Attempt | undefined;
  for (const asked of task.cases) {
    const attempt: Attempt =
      submission instanceof SecdError
        ? { passed: false, error: submission.diagnostic, isOnlyInMarking: true }
        : (hopeless ?? (await marker.attempt({ terms, case: asked, submission })));
    if (attempt.isHopeless) hopeless = attempt;
    cases.push(caseMark(asked, attempt, repeatCommand(task, asked, file, attempt)));
  }
  return {
    file,
    passed: cases.every(({ passed }) => passed),
    points: sum(cases.map(({ points }) => points)),
    maxPoints: sum(cases.map(({ maxPoints }) => maxPoints)),
    cases,
  };
}

/** The marks are in the order of the submissions. */
export async function markAll(read: ReadTask, handedIn: readonly HandedIn[]): Promise<Mark[]> {
  const first = new Marker();
  const count = Math.min(availableParallelism(), MOST_MARKERS, handedIn.length);
  const markers = [first, ...Array.from({ length: count - 1 }, () => new Marker())];
  const waiting = [...handedIn.entries()].reverse();
  const marks: Mark[] = [];
  const progress = new Progress();
  let done = 0;
  const work = async (task: Task, marker: Marker): Promise<void> => {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [at, one] = next;
      marks[at] = await markOne(task, one, marker);
      done++;
      progress.update(() => `${done} of ${handedIn.length} marked`);
    }
  };
  try {
    const task = await settled(read, first);
    await Promise.all(markers.map((marker) => work(task, marker)));
  } finally {
    for (const marker of markers) marker.close();
    progress.clear();
  }
  return marks;
}
