/**
 * The parts of the manual that come from the product: the instruction tables, and the output of each command
 * in a `console` block. `npm run docs` rewrites them, and a test fails when they are out of date.
 */

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CLASSIC, type InstructionSpec } from "../assembler/instructions/classic.js";
import { DIALECT_SETS } from "../assembler/instructions/dialects.js";
import { formulasOf } from "../assembler/instructions/meanings.js";
import { TYPED } from "../assembler/instructions/typed.js";

/** A dialect's table has only what differs from classic code. */
const TABLES: Readonly<Record<string, readonly InstructionSpec[]>> = {
  classic: CLASSIC,
  typed: TYPED,
  ...Object.fromEntries(
    Object.entries(DIALECT_SETS).map(([name, { specs }]) => [
      name,
      specs.filter((spec) => !CLASSIC.includes(spec)),
    ]),
  ),
};

export function manualPages(): string[] {
  const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));
  return ["README.md", ...pages.map((name) => `docs/${name}`)];
}

function instructionTable(name: string): string {
  const specs = TABLES[name] ?? [];
  const rows = specs.map((spec) => {
    const formulas = formulasOf(spec).map((formula) => `\`${formula}\``);
    return `| ${spec.opcode} | \`${spec.form}\` | ${spec.sentence} | ${formulas.join("<br>")} |\n`;
  });
  const heading = specs.some(({ type }) => type) ? "type" : "rules";
  return `| opcode | instruction | what it does | ${heading} |\n| --- | --- | --- | --- |\n${rows.join("")}`;
}

function transcript(block: string, cwd: string): string {
  const secd = `secd() { "${process.execPath}" "${resolve("dist/bin/secd.js")}" "$@"; }`;
  const commands = block.split("\n").filter((line) => line.startsWith("$ "));
  const run = (line: string): string =>
    spawnSync("bash", ["-c", `${secd}; exec 2>&1; ${line.slice(2)}`], { cwd, encoding: "utf8" }).stdout;
  return commands.map((line) => `${line}\n${run(line)}`).join("");
}

/** A page's commands share a folder that holds `examples/`, and each block that is headed `file=NAME`. They draw its charts there. */
export function refreshed(page: string): {
  readonly text: string;
  readonly charts: ReadonlyMap<string, string>;
} {
  const cwd = mkdtempSync(join(tmpdir(), "secd-manual-"));
  try {
    cpSync("examples", join(cwd, "examples"), { recursive: true });
    for (const [, name = "", text = ""] of page.matchAll(/^```\w+ file=(\S+)\n(.*?)^```$/gms))
      writeFileSync(join(cwd, name), text);
    const text = page
      .replace(
        /(<!-- instructions: (\w+) -->\n).*?(<!-- end -->)/gs,
        (_, start, name, end) => start + instructionTable(name) + end,
      )
      .replace(
        /^(```console\n)(.*?)^(```)$/gms,
        (_, start, block, end) => start + transcript(block, cwd) + end,
      );
    const shown = Array.from(page.matchAll(/^!\[.*\]\((\S+\.svg)\)$/gm), ([, name = ""]) => name);
    return {
      text,
      charts: new Map(shown.map((name) => [`docs/${name}`, readFileSync(join(cwd, name), "utf8")])),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
