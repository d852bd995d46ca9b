/** How long a class takes to mark. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { secd, show, typical } from "./measure.js";

const SUBMISSIONS = 100;
const CASES = 10;
const MOST_SECONDS = 10;

/** The ending and the text of a submission. `own` makes each text differ. */
type Writer = (own: number) => readonly [ending: string, text: string];

const inAssembly: Writer = (own) => [
  "secd",
  `LDF (LDC ${own} LD (0 . 0) LD (0 . 1) LEQ SEL (LD (0 . 1) JOIN) (LD (0 . 0) JOIN) RTN) AP STOP`,
];
const inLisp: Writer = (own) => ["lisp", `(LAMBDA (A B${own}) (IF (<= A B${own}) B${own} A))`];
const inLambda: Writer = (own) => ["lam", `\\a b${own}. if a <= b${own} then b${own} else a`];
const looping: Writer = (own) => ["lam", `let rec f a b = f b (a + 0 * ${own}) in f`];

const CLASSES: readonly (readonly [name: string, writer: Writer, passes: number])[] = [
  ["assembly", inAssembly, SUBMISSIONS],
  ["LispKit", inLisp, SUBMISSIONS],
  ["the lambda language", inLambda, SUBMISSIONS],
  [
    "assembly, but one in 20 loops",
    (own) => (own % 20 === 0 ? looping : inAssembly)(own),
    0.95 * SUBMISSIONS,
  ],
];

function secondsToMark(folder: string, task: string, writer: Writer, passes: number): number {
  const files = Array.from({ length: SUBMISSIONS }, (_, own) => {
    const [ending, text] = writer(own);
    const file = join(folder, `${own}.${ending}`);
    writeFileSync(file, text);
    return file;
  });
  const { seconds, stdout } = typical(() => secd(["test", task, ...files]), 3);
  if (!stdout.endsWith(`\n${passes} of ${SUBMISSIONS} submissions passed\n`))
    throw new Error(`the marks are wrong: ${stdout}`);
  return seconds;
}

export function benchMarking(): void {
  const folder = mkdtempSync(join(tmpdir(), "secd-bench-"));
  const task = join(folder, "task.toml");
  const caseText = (_: unknown, at: number): string =>
    `[[case]]\nargs = [${at}, 4]\nresult = ${Math.max(at, 4)}\n`;
  writeFileSync(task, `heap = 400\n${Array.from({ length: CASES }, caseText).join("")}`);
  try {
    const rows = CLASSES.map(([name, writer, passes]) => {
      const seconds = secondsToMark(folder, task, writer, passes);
      return [name, seconds.toFixed(1), seconds < MOST_SECONDS ? "yes" : "NO"];
    });
    show(`secd test: ${SUBMISSIONS} submissions of ${CASES} small cases`, [
      ["written in", "seconds", `under ${MOST_SECONDS}`],
      ...rows,
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
