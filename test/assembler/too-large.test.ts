import { expect, test } from "vitest";
import { build, cellsToLoad, readImage, run, writeImage } from "../../index.js";
import { refusal } from "../support/refusal.js";

const numbers = (between) => [...Array(300).keys()].join(between);

test.each([
  ["a.lam", `let small x = x in\nlet table x = [${numbers(", ")}] in\nsmall 1`, [], "table", "2:15"],
  ["a.lam", `let small x = x in\nsmall [${numbers(", ")}]`, [], "line 2", "2:7"],
  ["a.lam", "\\l. head l", [`[${numbers(", ")}]`], "the code from outside its file", undefined],
  ["a.lisp", `(LETREC F\n(F LAMBDA (X) (G))\n(G LAMBDA () (QUOTE (${numbers(" ")}))))`, ["1"], "G", "3:14"],
  ["a.lisp", "(LAMBDA (X) X)", [`(${numbers(" ")})`], "its arguments", undefined],
  ["a.secd", `LDC 1\nLDC (${numbers(" ")})\nSTOP`, [], "line 2", "2:1"],
])("%s that does not fit names its largest part, and a heap that will do", (file, text, args, part, at) => {
  const image = build(text, { file, args });
  const found = refusal(() => run(image, { heap: 200 }));
  expect([found.at, found.notes]).toEqual([at, expect.stringContaining(`the largest part is ${part},`)]);
  expect(refusal(() => run(readImage(writeImage(image)), { heap: 200 })).notes).toBe(found.notes);
  const heap = Number(/--heap (\d+)/.exec(found.notes)[1]);
  expect(run(image, { heap, collector: "copying" }).status).toBe("done");

  const { error } = run(image, { heap: cellsToLoad(image) + 50, collector: "copying" });
  expect(error.notes.join()).toMatch(new RegExp(`the largest part is ${part},.*--heap ${heap}`));
});
