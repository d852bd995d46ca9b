import { expect, test } from "vitest";
import { scratch, secd } from "../support/cli.js";

test.each(["calgary", "banff"])(
  "on %s a million items pass through an echo in the default heap",
  (chip) => {
    const input = Array.from({ length: 1e6 }, (_, at) => `${at} `).join("");
    const cwd = scratch({ "echo.lso": "(letrec copy (copy lambda (in) (cons (head in) (copy (tail in)))))" });
    const { status, stdout } = secd(["run", "echo.lso", "--stream", "--chip", chip], { cwd, input });
    expect([status, stdout === input]).toEqual([0, true]);
  },
  300_000,
);

test.each(["calgary", "banff"])(
  "on %s READ takes a list that is long, and one that is deep",
  (chip) => {
    const input = `( ${"a ".repeat(25_000)}) ${"( ".repeat(25_000)}b ${") ".repeat(25_000)}`;
    const cwd = scratch({ "twice.secd": ".oxford READ PRINT READ PRINT NIL" });
    const { stdout } = secd(["run", "twice.secd", "-", "--chip", chip, "--heap", "80000", "--verify-gc"], {
      cwd,
      input,
    });
    expect(stdout === `${input}\n`).toBe(true);
  },
  300_000,
);
