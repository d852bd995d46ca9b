/** Marks, for programs: JSON, CSV and JUnit's XML. */
import { printable } from "../../base/wording.js";
import { csvLine } from "../reports/exports.js";
import { errorJson } from "../reports/report.js";
import type { CaseMark, Mark } from "./mark.js";
import { failuresOf, failureText, firstProblemOf, problemOf } from "./marks-text.js";

export function marksJson(task: string, marks: readonly Mark[]): object {
  const caseJson = (one: CaseMark): object => ({ ...one, error: one.error && errorJson(one.error) });
  return {
    task,
    passed: marks.every(({ passed }) => passed),
    submissions: marks.map((mark) => ({ ...mark, cases: mark.cases.map(caseJson) })),
  };
}

/** A row for each submission, with a column of points for each case. */
export function marksCsv(marks: readonly Mark[]): string {
  const names = marks[0]?.cases.map(({ name }) => printable(name)) ?? [];
  const rows = marks.map((mark) => [
    printable(mark.file),
    String(mark.passed),
    mark.points,
    mark.maxPoints,
    ...mark.cases.map(({ points }) => points),
    printable(firstProblemOf(mark)),
  ]);
  return [["file", "passed", "points", "maxPoints", ...names, "firstFailure"], ...rows].map(csvLine).join("");
}

/** XML has no way to write most control characters, half of a surrogate pair, U+FFFE or U+FFFF. */
function inXml(line: string): string {
  return printable(line)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function testCase(file: string, one: CaseMark): string[] {
  const opening = `    <testcase classname="${inXml(file)}" name="${inXml(one.name)}"`;
  if (one.passed) return [`${opening}/>`];
  const story = failureText(one).split("\n").map(inXml).join("\n");
  return [
    `${opening}>`,
    `      <failure message="${inXml(problemOf(one))}">${story}</failure>`,
    "    </testcase>",
  ];
}

/** A suite for each submission. */
export function marksJunit(task: string, marks: readonly Mark[]): string {
  const attributes = (name: string, some: readonly Mark[]): string => {
    const tests = some.flatMap(({ cases }) => cases).length;
    return `name="${inXml(name)}" tests="${tests}" failures="${some.flatMap(failuresOf).length}" errors="0"`;
  };
  const suites = marks.flatMap((mark) => [
    `  <testsuite ${attributes(mark.file, [mark])}>`,
    ...mark.cases.flatMap((one) => testCase(mark.file, one)),
    "  </testsuite>",
  ]);
  const heading = '<?xml version="1.0" encoding="UTF-8"?>';
  return [heading, `<testsuites ${attributes(task, marks)}>`, ...suites, "</testsuites>", ""].join("\n");
}
