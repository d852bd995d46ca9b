import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { grouped } from "../../base/wording.js";
import { serve } from "../../cli/io/lab-server.js";
import { closeBrowser, labTest, open } from "../support/browser.js";
import { ROOT, scratch, secd } from "../support/cli.js";
import { startLab } from "../support/lab.js";

afterAll(closeBrowser);

labTest("every example gives the counts of secd run", async () => {
  const { page, shows, cycle, frameAfter, set } = await open(await startLab());
  const names = await page.$$eval("#example optgroup option", (all) => all.map(({ value }) => value));
  expect(names.toSorted()).toEqual(readdirSync(join(ROOT, "examples")));
  for (const [at, name] of names.filter((file) => !file.endsWith(".lso")).entries()) {
    const microcode = at % 2 === 0 ? "calgary" : "tuned";
    await page.selectOption("#example", name);
    // Run loads it at once, with no wait for a pause in typing.
    await set("#microcode", microcode);
    await frameAfter(() => page.click("#run"));
    const flags = [
      "--heap",
      await page.inputValue("#heap"),
      "--microcode",
      microcode,
      ...((await page.isChecked("#optimize")) ? ["-O"] : []),
    ];
    const input = await page.inputValue("#args");
    const report = JSON.parse(
      secd(["run", `examples/${name}`, "--json", ...flags, ...(input ? ["--args-file", "-"] : [])], { input })
        .stdout,
    );
    await shows("#status").toBe(`Finished in ${grouped(report.cycles)} cycles. Result: ${report.result}`);
    await shows("#counts").toContain(
      `${grouped(report.instructions)} instructions, ${grouped(report.cellsAllocated)} cells, ${report.collections} coll`,
    );
    expect(await cycle()).toBe(report.cycles);
  }
});

labTest("a collector can be chosen, or given as a file", async () => {
  const cwd = scratch({ "mine.mc": '.collector mine\n.include "generational.mc"' });
  const { shows, press, choose } = await open(
    await startLab(["examples/fib.lisp", "9", "--heap", "600", "--collector", join(cwd, "mine.mc")]),
  );
  for (const collector of ["generational", "copying"]) {
    await press("g");
    await shows("#status").toMatch(/^Collection 1: copying/);
    await press("r");
    const { cycles } = JSON.parse(
      secd(["run", "examples/fib.lisp", "9", "--heap", "600", "--collector", collector, "--json"]).stdout,
    );
    await shows("#status").toBe(`Finished in ${grouped(cycles)} cycles. Result: 34`);
    await choose("#collector", "copying");
  }
});

labTest("a step back restores the state, from the keyboard", async () => {
  const { page, press, layout } = await open(await startLab());
  const state = async () => {
    await layout("collector");
    await press("Escape");
    const map = await page.$eval("#map canvas", (canvas) => canvas.toDataURL());
    await layout("hardware");
    await press("Escape");
    const parts = ["datapath", "status"].map((id) => page.innerHTML(`#${id}`));
    return [map, ...(await Promise.all(parts)).map((part) => part.replaceAll(' class=""', ""))];
  };
  for (const key of ["g", "i", "c"]) {
    await press(key);
    const before = await state();
    await press(key);
    expect(await state()).not.toEqual(before);
    await press(`Shift+${key}`);
    expect(await state()).toEqual(before);
  }
});

labTest("a collection can be stepped through, and a cell says why it is live", async () => {
  const { page, shows, cycle, press, frameAfter, layout, goTo } = await open(await startLab());
  await layout("hardware");
  await press("g");
  await shows("#status").toMatch(/^Collection 1: marking/);
  await shows("#listing .current").toMatch(/call collect/);
  await goTo((await cycle()) + 20);
  await layout("collector");
  await page.click("#graph .cell.reversed");
  await shows("#cell").toMatch(/live, marked, a pointer is reversed\)\nS → cell \d+/);
  await frameAfter(() => page.click("#graph .cell.chosen"));
  await page.focus("#map");
  await press("ArrowRight");
  await shows("#cell").toMatch(/^0: symbol NIL/);
  await press("ArrowRight");
  await shows("#cell").toMatch(/^1: symbol T/);

  await goTo((await cycle()) + 5000);
  await shows("#status").toMatch(/^Collection 1: sweeping/);
  const began = await cycle();
  await page.selectOption("#speed", "400 clocks/s");
  await frameAfter(() => page.click("#play"));
  await expect.poll(cycle, { timeout: 20_000 }).toBeGreaterThan(began + 100);
  await page.click("#timeline", { position: { x: 44, y: 30 } });
  await expect.poll(cycle).toBeLessThan(500);
});

labTest("a breakpoint in the gutter stops the run, and both texts mark the line", async () => {
  const { page, shows, frameAfter } = await open(await startLab());
  await frameAfter(() => page.locator("#source .cm-lineNumbers").getByText("9", { exact: true }).click());
  await frameAfter(() => page.click("#run"));
  await shows("#status").toBe("Breakpoint at LDC NIL, in FIB.");
  await shows("#source .current-line").toContain("(FIB (- N 2))");
  await shows("#assembly .current-line").toContain("LDC NIL");
});

labTest("an error shows at its place, and so does a fault", async () => {
  const { page, shows, type, layout } = await open(await startLab());
  await type("(LAMBDA (COUNT)\n  (CONS '😀 CONUT))");
  await shows("#status .message").toBe("Error: unbound variable CONUT");
  await shows("#status .place").toBe("line 2, column 12");
  await shows("#status .note").toBe("did you mean COUNT?");
  await layout("collector");
  await page.click("#status .place");
  expect(await page.evaluate(() => getSelection().toString())).toBe("CONUT");
  await shows(".cm-lintRange-error").toBe("CONUT");
  await type("(LAMBDA (N) (CAR N))");
  await page.keyboard.press("Control+Enter");
  await shows("#status").toMatch(/CAR needs a pair, but got the number 8/);
  expect((await page.locator(".cm-lintRange-error").allInnerTexts()).join("")).toBe("(CAR N)");
});

labTest("an endless loop can be stopped, and the page answers meanwhile", async () => {
  const { page, shows, cycle, type, frameAfter } = await open(await startLab());
  await type("(LETREC LOOP (LOOP LAMBDA (N) (LOOP N)))");
  await page.check("#optimize");
  await page.click("#run");
  await shows("#status").toMatch(/^Running: cycle/);
  const seen = await cycle();
  await expect.poll(cycle).toBeGreaterThan(seen);
  await frameAfter(() => page.click("#stop"));
  const stopped = await cycle();
  await frameAfter(() => page.keyboard.press("c"));
  expect(await cycle()).toBe(stopped + 1);
});

labTest("a link restores the program, edits survive a reload, and a symbol stays text", async () => {
  const url = await startLab();
  const first = await open(url);
  await first.type("(LAMBDA (X) (CONS '<img/src=x> X)) ; λ é");
  await first.set("#heap", "77");
  await first.page.click("#share");
  await expect.poll(() => first.page.url()).toContain("#1:");

  const { page, shows, frameAfter } = await open(first.page.url());
  await frameAfter(() => page.click("#run"));
  await shows("#status").toMatch(/Result: \(<IMG\/SRC=X> \. 8\)$/);
  await shows("#source .cm-content").toContain("; λ é");
  expect([await page.inputValue("#heap"), await page.locator("img:not(.cm-widgetBuffer)").count()]).toEqual([
    "77",
    0,
  ]);
  await page.fill("#args", "9");
  await page.reload();
  await expect.poll(() => page.inputValue("#args")).toBe("9");
  await (await open(first.page.url().slice(0, -9))).shows("#status").toMatch(/link is damaged/);
});

labTest(
  "the static files work on another host, in a folder, with a program and its microprogram",
  async () => {
    const cwd = scratch({
      "p.secd": "LDC 5 NOTHING",
      "m.mc": '.include "calgary.mc"\n.include "n.mc"',
      "n.mc": ".instruction 128 nothing\nnothing: jump advance",
    });
    secd(["lab", "p.secd", "--microcode", "m.mc", "-o", "site"], { cwd });
    const files = readdirSync(join(cwd, "site")).map((name) => [
      `course/${name}`,
      readFileSync(join(cwd, "site", name), "utf8"),
    ]);
    const server = await serve(new Map(files), 0);
    onTestFinished(() => server.close().closeAllConnections());
    const { shows, press } = await open(`http://127.0.0.1:${server.address().port}/course/index.html`);
    await press("r");
    await shows("#status").toBe("Finished in 53 cycles. Result: 5");
  },
);

labTest("choosing an example keeps the draft, and undo never leads out of a text", async () => {
  const { page, shows, type, choices } = await open(await startLab());
  await type("(CONS 'MY 'WORK)");
  await page.reload();
  await shows("#source .cm-content").toBe("(CONS 'MY 'WORK)");
  await page.press("#source .cm-content", "Control+z");
  await shows("#source .cm-content").toBe("(CONS 'MY 'WORK)");
  await page.selectOption("#example", "fib.lisp");
  await shows("#source .cm-content").toContain("FIB");
  await type("'MORE");
  await page.reload();
  await expect
    .poll(choices)
    .toEqual([expect.stringContaining("'MORE"), expect.stringContaining("'MY 'WORK")]);
  await page.selectOption("#example", { label: (await choices())[1] });
  await shows("#source .cm-content").toBe("(CONS 'MY 'WORK)");
});

labTest("two tabs, and two folders of one host, keep their own drafts", async () => {
  const site = join(ROOT, "dist/lab");
  const files = ["a", "b"].flatMap((folder) =>
    readdirSync(site).map((name) => [`${folder}/${name}`, readFileSync(join(site, name), "utf8")]),
  );
  const server = await serve(new Map(files), 0);
  onTestFinished(() => server.close().closeAllConnections());
  const at = (folder) => `http://127.0.0.1:${server.address().port}/${folder}/index.html`;
  const first = await open(at("a"));
  await first.type("'FIRST");
  const [second, other] = [await open(at("a"), first.context), await open(at("b"), first.context)];
  await second.shows("#source .cm-content").toBe("'FIRST");
  await other.shows("#source .cm-content").toContain("FIB");
  await second.type("'SECOND");
  await other.type("'OTHER");
  await first.page.reload();
  await first.shows("#source .cm-content").toBe("'FIRST");
  expect([(await first.choices()).length, (await other.choices()).length]).toEqual([2, 1]);
});

labTest("a copied link holds what was copied, and later work stays in the draft", async () => {
  const url = await startLab();
  const { page, context, type, shows } = await open(url);
  await type("'SHARED");
  await page.click("#share");
  await expect.poll(() => page.url()).toContain("#1:");
  await type("'LATER");
  await (await open(page.url(), context)).shows("#source .cm-content").toBe("'SHARED");
  await (await open(url, context)).shows("#source .cm-content").toBe("'LATER");
  await page.reload();
  await shows("#source .cm-content").toBe("'LATER");
});

labTest("a link and a draft of format 1 open", async () => {
  const { link, key, draft } = JSON.parse(readFileSync(join(ROOT, "test/fixtures/lab-v1.json"), "utf8"));
  const url = await startLab();
  const { page, context, shows } = await open(url + link);
  await shows("#source .cm-content").toBe("'LINKED");
  await page.evaluate(([name, text]) => localStorage.setItem(name, text), [key, JSON.stringify(draft)]);
  await (await open(url + link, context)).shows("#source .cm-content").toBe("'DRAFTED");
});

labTest("a key moves the run, and not a menu that has the focus", async () => {
  const { page, press, cycle } = await open(await startLab());
  for (const [menu, key] of [
    ["#example", "c"],
    ["#example", "i"],
    ["#language", "c"],
    ["#example", "r"],
  ]) {
    const [before, choice] = [await cycle(), await page.inputValue(menu)];
    await page.focus(menu);
    await press(key);
    expect([await page.inputValue(menu), (await cycle()) > before]).toEqual([choice, true]);
  }
});

test("the server gives its own files and the program, and nothing else", async () => {
  const url = await startLab(["examples/fib.secd", "7"]);
  const statusOf = async (path, headers = {}) =>
    (await once(get(url, { path, headers, agent: false }), "response"))[0].resume().statusCode;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await (await fetch(`${url}program.json`)).json()).toMatchObject({ language: "secd", args: "7" });
  const refused = ["/../../package.json", "/%2e%2e/bin/secd.js", "/examples/fib.secd"].map((path) =>
    statusOf(path),
  );
  expect(await Promise.all([statusOf("/"), ...refused, statusOf("/", { host: "example.test" })])).toEqual([
    200, 404, 404, 404, 403,
  ]);
});

labTest("the page works when it is opened as a file, whatever the program's text", async () => {
  const cwd = scratch({ "p.lisp": "(CONS '</script><!-- '$&)" });
  secd(["lab", "p.lisp", "-o", "site"], { cwd });
  const { shows, press } = await open(pathToFileURL(join(cwd, "site/index.html")).href);
  await press("r");
  await shows("#status").toMatch(/Result: \(<\/SCRIPT><!-- \. \$&\)$/);
});

labTest("a link goes to its cycle, and there is a way back to what it held", async () => {
  const first = await open(await startLab());
  await first.goTo(1234);
  await first.page.click("#share");
  await expect.poll(() => first.page.url()).toContain("#1:");
  const { page, shows, cycle, type, frameAfter, choices } = await open(first.page.url());
  expect([await cycle(), await page.isVisible("#restore")]).toEqual([1234, false]);
  await frameAfter(() => type("'CHANGED"));
  expect(await cycle()).toBe(0);
  await frameAfter(() => page.click("#restore"));
  await shows("#source .cm-content").toContain("FIB");
  expect([await cycle(), await choices()]).toEqual([1234, [expect.stringContaining("'CHANGED")]]);
});

labTest("a link with microcode, breakpoints and a cycle opens, and so does a draft of format 2", async () => {
  const { link, key, draft } = JSON.parse(readFileSync(join(ROOT, "test/fixtures/lab-v2.json"), "utf8"));
  const { page, shows, cycle, press, choose } = await open((await startLab()) + link);
  expect([await cycle(), await page.inputValue("#name")]).toEqual([10, "linked"]);
  await press("r");
  await shows("#status").toBe("Breakpoint at ADD, in (top level).");
  await press("r");
  await shows("#status").toBe("Finished in 102 cycles. Result: 5");
  await page.evaluate(([name, text]) => localStorage.setItem(name, text), [key, JSON.stringify(draft)]);
  await page.reload();
  await choose("#example", key);
  await shows("#source .cm-content").toBe("'DRAFTED");
});

labTest("a named draft is taken up again, and two tabs never overwrite each other in it", async () => {
  const url = await startLab();
  const { page, context, type, choices, choose, shows } = await open(url);
  await type("'ONE");
  await page.fill("#name", "homework");
  await choose("#example", "sort.lam");
  await choose("#example", { label: (await choices())[0] });
  await type("'TWO");
  expect(await choices()).toEqual([expect.stringMatching(/^homework/)]);

  const other = await open(url, context);
  await other.choose("#example", { label: (await other.choices())[0] });
  await other.type("'THEIRS");
  const texts = () =>
    page.evaluate(() =>
      Object.values(localStorage)
        .map((text) => JSON.parse(text).settings.text)
        .sort(),
    );
  // A tab's write reaches the others a moment later: sooner than a person changes tabs, but not sooner than a test does.
  await expect.poll(texts, { timeout: 20_000 }).toEqual(["'THEIRS"]);
  await type("'OURS");
  await expect.poll(texts, { timeout: 20_000 }).toEqual(["'OURS", "'THEIRS"]);
  await page.click("#forget");
  expect(await texts()).toEqual(["'THEIRS"]);
  await shows("#source .cm-content").toBe("'OURS");
});

labTest("files open and save", async () => {
  const { page, shows, press, frameAfter } = await open(await startLab());
  const give = (name, buffer) => page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await frameAfter(() => give("twice.lam", Buffer.from("\ufeff{- no image -} λx. 2 * x\r\n", "utf16le")));
  await press("r");
  await shows("#status").toMatch(/Result: 16$/);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), "utf8").trim()]).toEqual([
    "twice.lam",
    "{- no image -} λx. 2 * x",
  ]);

  await frameAfter(() => give("p.img", readFileSync(join(ROOT, "test/fixtures/classic-v1.img"))));
  expect(await page.inputValue("#language")).toBe("secd");
  await frameAfter(() => give("mine.mc", Buffer.from('.collector mine\n.include "copying.mc"')));
  expect(await page.locator("#collector option:checked").textContent()).toBe("mine.mc");
  await frameAfter(() =>
    give("fetch.mc", Buffer.from(`${readFileSync(join(ROOT, "microcode/calgary/fetch.mc"))}; mine`)),
  );
  await shows("#micro-file").toContain("fetch.mc •");
  await give("noise.secd", Buffer.from([0, 159, 146, 150, 0, 0, 1]));
  await shows("#status").toMatch(/^Error.*noise.secd/);
});

labTest("breakpoints survive a reload", async () => {
  const { page, shows, press, frameAfter, layout } = await open(await startLab());
  await frameAfter(() => page.locator("#source .cm-lineNumbers").getByText("9", { exact: true }).click());
  await layout("hardware");
  await frameAfter(() => page.click('#listing [data-place="collect"]'));
  await page.reload();
  await shows("#counts").toMatch(/^0 instructions/);
  await press("r");
  await shows("#status").toBe("Breakpoint at LDC NIL, in FIB.");
  await layout("program");
  await frameAfter(() => page.locator("#source .cm-lineNumbers").getByText("9", { exact: true }).click());
  await layout("hardware");
  await press("r");
  await shows("#listing .current.breakpoint").toMatch(/s\s→\sroot/);
});
