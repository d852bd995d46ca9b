/** Marks, for people. */
import { formatTable } from "../../base/table.js";
import { counted, grouped, printable, shortened } from "../../base/wording.js";
import { placeName } from "../../grammar/source.js";
import { formatDiagnostic } from "../../index.js";
import type { CaseMark, Mark } from "./mark.js";

const LABEL_WIDTH = 10;
const PROBLEM_WIDTH = 72;

export function failuresOf({ cases }: Mark): CaseMark[] {
  return cases.filter(({ passed }) => !passed);
}

/** On one line. */
export function problemOf({ expected, got, error }: CaseMark): string {
  const problem =
    got === undefined ? (error?.message ?? "") : `expected ${shortened(expected ?? "")}, got ${got}`;
  return problem.replace(/ *\n/g, " / ");
}

/** Of the first case that failed. What keeps a submission from running is no one case's. */
export function firstProblemOf(mark: Mark): string {
  const [first] = failuresOf(mark);
  if (!first) return "";
  return first.got === undefined ? problemOf(first) : `${first.name}: ${problemOf(first)}`;
}

/** What was expected, what came, and how to see it again. */
export function failureText({ expected = "", got, error, command }: CaseMark): string {
  const row = (label: string, text: string): string[] =>
    text
      .split("\n")
      .map((line, at) => `${(at === 0 ? label : "").padEnd(LABEL_WIDTH)}${printable(line)}`.trimEnd());
  const story =
    got === undefined && error
      ? formatDiagnostic(error).split("\n")
      : [
          ...row("expected", expected),
          ...row("got", got ?? ""),
          ...(error?.place ? row("at", placeName(error.place)) : []),
          ...(error?.notes ?? []).flatMap((note) => row("note", note)),
        ];
  return [...story, ...row("repeat", command)].join("\n");
}

function verdictOf(passed: boolean): string {
  return passed ? "passed" : "FAILED";
}

function casesPassed(mark: Mark): number {
  return mark.cases.length - failuresOf(mark).length;
}

/** Cases that could not run for the same reason are in one group. Each that ran has its own. */
function failureGroups(mark: Mark): { first: CaseMark; others: number }[] {
  const groups = new Map<string | CaseMark, { first: CaseMark; others: number }>();
  for (const failure of failuresOf(mark)) {
    const key = failure.got === undefined && failure.error ? formatDiagnostic(failure.error) : failure;
    const group = groups.get(key);
    if (group) group.others++;
    else groups.set(key, { first: failure, others: 0 });
  }
  return [...groups.values()];
}

/** One slip often stops every run in the same way. Only the first of those has the notes, which can fill a screen. */
function failuresText(mark: Mark): string[] {
  const told = new Set<string>();
  return failureGroups(mark).map(({ first, others }) => {
    const { name, got, error } = first;
    const trouble = JSON.stringify([got, error?.message, error?.place && placeName(error.place)]);
    const shown = error && told.has(trouble) ? { ...first, error: { ...error, notes: [] } } : first;
    told.add(trouble);
    const more = others > 0 ? ` and ${counted(others, "other")}` : "";
    return `${printable(name)}${more} failed:\n${failureText(shown).replace(/^/gm, "  ")}\n`;
  });
}

function oneText(mark: Mark): string {
  const { file, passed, points, maxPoints, cases } = mark;
  const rows = cases.map((one) => [
    one.name,
    verdictOf(one.passed),
    `${one.points}/${one.maxPoints}`,
    one.cycles === undefined ? "" : grouped(one.cycles),
  ]);
  const ofCases = `${casesPassed(mark)} of ${counted(cases.length, "case")}`;
  const ofPoints = `${points} of ${maxPoints} ${maxPoints === 1 ? "point" : "points"}`;
  return [
    formatTable([["case", "verdict", "points", "cycles"], ...rows], "llrr"),
    ...failuresText(mark),
    `${printable(file)}: ${verdictOf(passed)}; ${ofCases}, ${ofPoints}\n`,
  ].join("\n");
}

function manyText(marks: readonly Mark[]): string {
  const rows = marks.map((mark) => [
    mark.file,
    verdictOf(mark.passed),
    `${casesPassed(mark)}/${mark.cases.length}`,
    `${mark.points}/${mark.maxPoints}`,
    shortened(firstProblemOf(mark), PROBLEM_WIDTH),
  ]);
  const passed = marks.filter((mark) => mark.passed).length;
  const table = formatTable(
    [["submission", "verdict", "cases", "points", "first failure"], ...rows],
    "llrrl",
  );
  return `${table}\n${grouped(passed)} of ${counted(marks.length, "submission")} passed\n`;
}

export function marksText(marks: readonly Mark[]): string {
  const [first, second] = marks;
  return first && !second ? oneText(first) : manyText(marks);
}
