import { expect, test } from "vitest";
import { builtInMicrocode, chooseMicrocode } from "../../index.js";
import { CATALOGUES } from "../../microcode/catalogue.js";
import { isSettings } from "../../web/workbench/settings.js";
import { machineOf, readMachine } from "../../web/workbench/workbench.js";

const MACHINES = [...CATALOGUES.values()].flatMap(({ microprograms, collectors }) => [
  ...microprograms.map((microcode) => ({ microcode })),
  ...collectors.map((collector) => ({ microcode: microprograms[0], collector })),
]);

test.each(MACHINES)("%j read from its files is the built-in one", (settings) => {
  const files = [];
  const fromText = readMachine(settings, files);
  const builtIn = chooseMicrocode({ ...settings, microcode: builtInMicrocode(settings.microcode) });
  expect(fromText.rows).toEqual(builtIn.rows);
  expect(fromText.collector).toEqual(builtIn.collector);
  const names = files.map(({ file }) => file);
  expect(fromText.spans.filter((span) => span && !names.includes(span.source.name))).toEqual([]);
  expect(files.some(({ part }) => part === "collector")).toBe(true);
});

test("an edit of a file that the machine does not use leaves it the built-in one", () => {
  const edits = [{ file: "calgary/copying.mc", text: "?" }];
  expect(machineOf({ microcode: "calgary", edits })).toBe(builtInMicrocode("calgary"));
  expect(() => machineOf({ microcode: "calgary", collector: "copying", edits })).toThrow(/\?/);
});

test.each([
  { edits: [null] },
  { edits: {} },
  { cycle: -1 },
  { cycle: "1" },
  { breakpoints: { lines: [1] } },
  { own: { file: "", text: "", includes: [1] } },
  { start: "x" },
])("settings with %j are refused", (fault) => {
  const sound = { text: "", language: "lisp", args: "", heap: "1", microcode: "calgary", optimize: false };
  expect([isSettings(sound), isSettings({ ...sound, ...fault })]).toEqual([true, false]);
});
