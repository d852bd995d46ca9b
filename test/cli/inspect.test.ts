import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, SECD, scratch, secd } from "../support/cli.js";
import { testWith } from "../support/tools.js";

const PRIMES = [join(ROOT, "examples/primes.lisp"), "20", "--heap", "1500"];
const json = (...words) => JSON.parse(secd([...words, "--json"]).stdout);
const plain = json("run", ...PRIMES);

test.each(["profile", "heap", "gc"])(
  "%s reports the run as run does, from source and from an image",
  (name) => {
    const image = join(scratch(), "primes.img");
    secd(["asm", ...PRIMES, "-o", image]);
    expect(json(name, ...PRIMES)).toMatchObject(plain);
    expect(json(name, image, "--heap", "1500")).toEqual(json(name, ...PRIMES));
  },
);

test("a census adds up, and a collection frees the garbage that it counted", () => {
  const [before, after] = ["--before-gc", "--after-gc"].map(
    (flag) => json("heap", ...PRIMES, flag, "2").census,
  );
  expect(before.live.total + before.garbage.total + before.free + 1).toBe(1500);
  expect(json("gc", ...PRIMES).rows[1]).toMatchObject({
    live: after.live.total,
    freed: before.garbage.total,
  });
});

test("a sweep on threads gives what single runs do", () => {
  const cwd = scratch();
  const { stdout } = secd(
    ["gc", PRIMES[0], "20", "--sweep", "94..1500", "--csv", "-", "--svg", "share.svg"],
    { cwd },
  );
  expect(stdout).toMatch(/^heap,status,cycles.*\n94,too-small.*out-of-memory/s);
  expect(stdout).toContain(`\n1500,done,${plain.cycles},${plain.gcCycles},${plain.collections},`);
  expect(readdirSync(cwd)).toEqual(["share.svg"]);
});

test("a trace has a row for each instruction or clock of its window, and leaves the counts alone", () => {
  const rows = (...flags) => {
    const { stdout, stderr } = secd(["run", ...PRIMES, "--json", "--trace", ...flags]);
    expect(JSON.parse(stdout)).toEqual(plain);
    return stderr.trimEnd().split("\n").slice(1);
  };
  expect(rows("instructions")).toHaveLength(plain.instructions);
  const cycles = rows("micro", "--from", "300000", "--to", "300003").map((row) => Number.parseInt(row, 10));
  expect(cycles).toEqual([300000, 300001, 300002]);
});

test.each([["--trace micro"], ["--trace instructions --from 1e9"], ["--vcd -"]])(
  "run %s ends quietly when its pipe closes",
  (flags) => {
    const command = `"${process.execPath}" "${SECD}" run examples/fib.secd 38 ${flags} | head -n 3`;
    const { stdout, stderr } = spawnSync("sh", ["-c", command], {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 60_000,
    });
    expect([stdout.trim().split("\n").length, stderr]).toEqual([3, ""]);
  },
);

testWith(
  ["vcd2fst", "fst2vcd"],
  "GTKWave's tools read the waveforms, and find the bus of the micro trace",
  () => {
    const cwd = scratch();
    const { stdout } = secd(
      ["run", ...PRIMES, "--from", "1000", "--to", "1050", "--vcd", "a.vcd", "--trace", "micro"],
      { cwd },
    );
    execFileSync("vcd2fst", ["a.vcd", "a.fst"], { cwd });
    const again = execFileSync("fst2vcd", ["a.fst"], { cwd, encoding: "utf8" });
    const [, code] = /\$var wire 32 (\S+) bus/.exec(again);
    const changes = again.split("\n").filter((line) => line.startsWith("b") && line.endsWith(` ${code}`));
    const traced = stdout
      .split("\n")
      .slice(1, 51)
      .map((row) => Number.parseInt(/ [\da-f]{8}$/.exec(row)?.[0] ?? "0", 16));
    expect(changes.map((line) => Number.parseInt(line.slice(1), 2))).toEqual(
      traced.filter((bus, at) => bus !== traced[at - 1]),
    );
  },
);

testWith(["dot"], "Graphviz reads the boxes, and a symbol stays text", () => {
  const symbol = '<A>|{"B\\N}&AMP';
  const input = secd(["heap", "-", `(${symbol} 1)`, "--dot", "-"], { input: "STOP" }).stdout;
  const { objects, edges } = JSON.parse(execFileSync("dot", ["-Tjson"], { input, encoding: "utf8" }));
  expect(objects.flatMap((node) => node._ldraw_ ?? []).map((part) => part.text)).toContain(symbol);
  expect(edges).toHaveLength(4);
});

test("a file's name stays text in a chart", () => {
  const cwd = scratch({ "<b>&.secd": "LDC 1" });
  secd(["gc", "<b>&.secd", "--svg", "chart.svg"], { cwd });
  expect(readFileSync(join(cwd, "chart.svg"), "utf8")).toContain("&#60;b&#62;&#38;.secd");
});

test("the debugger takes commands from a pipe, and goes on after a bad one", () => {
  const { status, stdout, stderr } = secd(["debug", ...PRIMES], {
    input: "b TAKE\nc 2\nbakctrace\nbt\nrc\np e\nd\nc\n",
  });
  expect(stdout).toMatch(/#1 in TAKE at .*14:\d+\n.*\(secd\) p e\n\(\(20 \(2 .*finished at cycle/s);
  expect([status, stderr]).toEqual([2, expect.stringContaining("did you mean backtrace?")]);
});

test.each([
  [["heap", "--after-gc", "999"], /there is no collection 999: the run has \d+ collections/],
  [["heap", "--at", "1e9"], /the run ends at cycle/],
  [["heap", "--words", "5..1500"], /there is no cell 1500/],
  [["run", "--from", "5"], /--from and --to need --trace or --vcd/],
  [["gc", "--csv", "a", "--svg", "a"], /named for two outputs/],
  [["profile", "--stacks", "no/folder"], /cannot write no\/folder: there is no such file or folder/],
])("%j is refused, and leaves no file", ([name, ...flags], message) => {
  const cwd = scratch();
  expect(secd([name, ...PRIMES, ...flags], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd)).toEqual([]);
});
