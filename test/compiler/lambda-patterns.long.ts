import { expect, test } from "vitest";
import { build, run } from "../../index.js";

const upTo = (count) => [...Array(count).keys()];

function outcomeOf(source) {
  const warnings = [];
  const image = build(source, { language: "lam", onWarning: ({ message }) => warnings.push(message) });
  return { warnings, result: run(image, { heap: 2 ** 21 }).result };
}

test("a case that is too hard to check says so, and still compiles", () => {
  // Eleven pigeons in ten holes: some pigeon has no hole, or some hole has two.
  const [pigeons, holes] = [upTo(11), upTo(10)];
  const row = (flag) =>
    `P ${pigeons.flatMap((pigeon) => holes.map((hole) => flag(pigeon, hole) || "_")).join(" ")}`;
  const rows = pigeons.flatMap((one) => [
    row((pigeon) => pigeon === one && "false"),
    ...upTo(one).flatMap((other) =>
      holes.map((shared) =>
        row((pigeon, hole) => hole === shared && [one, other].includes(pigeon) && "true"),
      ),
    ),
  ]);
  const source = `data P = P${" Bool".repeat(110)} in case P${" true".repeat(110)} of ${rows.join(" -> 1 | ")} -> 1`;
  expect(outcomeOf(source)).toEqual({
    warnings: [expect.stringContaining("too many combinations")],
    result: "1",
  });
});

test.each([
  [
    "guards",
    `case 1999 of ${upTo(2000)
      .map((at) => `n if n == ${at} -> n`)
      .join(" | ")} | _ -> 0`,
  ],
  ["alternatives", `case 1999 of ${upTo(10_000).join(" | ")} as n -> n | _ -> 0`],
  [
    "nested names",
    `case 1999 of ${"(".repeat(3000)}n${upTo(3000)
      .map((at) => ` as n${at})`)
      .join("")} -> n7`,
  ],
  ["parts of a tuple", `let (${upTo(2000).map((at) => `n${at}`)}) = (${upTo(2000)}) in n1999`],
  ["nested comments", `${"{-".repeat(100_000)}${"-}".repeat(100_000)} 1999`],
])("thousands of %s compile and run", (_, source) => {
  expect(outcomeOf(source)).toEqual({ warnings: [], result: "1999" });
});
