/** Reads a task, and refuses at its place whatever would otherwise fail every submission, or pass it unseen. */
import { existsSync } from "node:fs";
import { listed, shortened } from "../../base/wording.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { orRefusal } from "../../grammar/refusals.js";
import { makeSource, type Span } from "../../grammar/source.js";
import {
  builtInSource,
  checkRuleTexts,
  type Expectation,
  isBuiltInInstruction,
  rulesIn,
} from "../../toolchain/marking/index.js";
import { displayName, readText, readTextNow } from "../io/files.js";
import { loadMicrocode } from "../microcode/load.js";
import { CASE_KEYS, checkKeys, EXPECTATION_KEYS, PROOF_KEYS, SHARED_WITH_PROOFS, TOP_KEYS } from "./keys.js";
import { fileIn, flagsOf, flagValue, machineChoice, parsed, type RunFlags } from "./run-flags.js";
import { type Case, FLAG_OF_KIND, type Kind, type ProofCase, type RunCase, type Task } from "./task.js";
import { type Field, placed, readToml, type Table } from "./toml.js";

const RUN_SECONDS = 20;
const PROOF_SECONDS = 60;
/** A timer cannot wait for much more than 24 days. */
const MOST_SECONDS = 1_000_000;
const FOR_A_PART =
  'to mark a part of the machine, write submission = "microprogram" or "collector" at the top';

type Fields = Table["fields"];

export interface ReadTask extends Task {
  /** A path, or the name of a built-in microprogram or collector. */
  readonly reference?: string;
  /** The cases that leave it to the reference what to expect, and where they stand. */
  readonly open: ReadonlyMap<Case, Span>;
}

function kindIn(field: Field | undefined): Kind {
  const kinds = Object.keys(FLAG_OF_KIND) as Kind[];
  if (!field) return "program";
  const quoted = kinds.map((kind) => `"${kind}"`);
  return kinds.find((kind) => kind === field.text()) ?? field.refuse(listed(quoted, "or"));
}

function includesIn(field: Field, kind: Kind): string[] {
  if (kind === "program") refuse("only microcode has an .include", field.keySpan, FOR_A_PART);
  return field.items().map((item) => {
    const name = item.words().toLowerCase();
    return builtInSource(name) ? name : item.refuse('names of built-in files, such as "calgary.mc"');
  });
}

function readableFile(field: Field): string {
  const path = fileIn(field);
  try {
    readTextNow(path);
  } catch (error) {
    placed(field.span, error);
  }
  return path;
}

/** An Oxford program's argument may name a file, and then that is beside the task. */
function argumentIn(field: Field): string {
  const text = field.text();
  const isFile = /\.\w+$/.test(text) && existsSync(fileIn(field));
  return isFile ? readableFile(field) : text;
}

/** Input is one more argument. Its last line is ended, so it is never taken for the name of a file. */
function argumentsIn(fields: Fields): string[] {
  const input = fields.get("input")?.text();
  const args = fields.get("args")?.list().map(argumentIn) ?? [];
  return input === undefined ? args : [...args, `${input.trimEnd()}\n`];
}

function expectationIn(fields: Fields): Expectation | undefined {
  const [result, output, fault] = EXPECTATION_KEYS.map((key) => fields.get(key));
  const expectation = {
    result: result?.words(),
    output: output?.text(),
    fault: fault?.isBoolean ? fault.boolean() : fault?.words(),
  };
  const rival = output ?? (expectation.fault ? fault : undefined);
  if (result && rival) refuse(`a case cannot expect both result and ${rival.name}`, rival.keySpan);
  return result || output || fault ? expectation : undefined;
}

function secondsIn(field: Field | undefined): number | undefined {
  if (field?.number() === 0) field.refuse("a number of seconds above 0");
  return field && Math.min(field.number(), MOST_SECONDS);
}

/** For a task that has only proofs, where a `max-cycles` at the top would limit nothing. */
function refuseKeysForCases(top: Fields): void {
  const useful = [...TOP_KEYS, "name", ...SHARED_WITH_PROOFS];
  const advice = "a proof's keys go under its [[prove]]";
  for (const { name, keySpan } of top.values())
    if (!useful.includes(name))
      refuse(`${name} at the top is for cases, and there are none`, keySpan, advice);
}

class TaskReader {
  readonly #top: Table;
  readonly #kind: Kind;
  readonly #open = new Map<Case, Span>();
  /** The chip of each choice of machine that has been loaded. */
  readonly #chips = new Map<string, string>();

  constructor(top: Table) {
    checkKeys(top, [...TOP_KEYS, ...CASE_KEYS]);
    this.#top = top;
    this.#kind = kindIn(top.fields.get("submission"));
  }

  async read(file: string): Promise<ReadTask> {
    const { fields, span } = this.#top;
    const [runs = [], proofs = []] = ["case", "prove"].map((key) => fields.get(key)?.items());
    if (runs.length + proofs.length === 0)
      refuse(`${span.source.name} has no cases`, undefined, "each starts with the line [[case]]");
    if (runs.length === 0) refuseKeysForCases(fields);
    const includes = fields.get("includes");
    const terms = { kind: this.#kind, includes: includes && includesIn(includes, this.#kind) };
    const reference = await this.#reference();
    const cases: Case[] = [];
    for (const item of runs) cases.push(await this.#runCase(item.table(), cases.length + 1));
    for (const item of proofs) cases.push(await this.#proofCase(item, reference));
    const name = fields.get("name")?.words() ?? span.source.name;
    return { file, name, terms, cases, reference, open: this.#open };
  }

  async #reference(): Promise<string | undefined> {
    const field = this.#top.fields.get("reference");
    const flag = FLAG_OF_KIND[this.#kind];
    if (!field || !flag) return field && readableFile(field);
    const chip = this.#top.fields.get("chip");
    const name = String(flagValue(flag, field));
    await loadMicrocode(parsed({ ...flagsOf(chip ? [chip] : [], field.span), [flag]: name })).catch((error) =>
      placed(field.span, error),
    );
    return name;
  }

  /** A table's own fields, over those of the top that it may have. */
  #withTop({ fields }: Table, keys: readonly string[]): Fields {
    const inherited = [...this.#top.fields].filter(([key]) => key !== "name" && keys.includes(key));
    return new Map([...inherited, ...fields]);
  }

  /** A part of the machine is told its chip, or its own `.chip` could choose a faster one. */
  async #flags(fields: Fields, whole: Span): Promise<RunFlags> {
    const taken = fields.get(FLAG_OF_KIND[this.#kind] ?? "");
    if (taken) refuse(`the ${this.#kind} is what is handed in, so the task cannot name one`, taken.keySpan);
    const flags = flagsOf([...fields.values()], whole);
    const argsFile = fields.get("args-file");
    if (argsFile) readableFile(argsFile);
    const choice = machineChoice(flags);
    const blamed = fields.get("collector") ?? fields.get("microcode");
    const chip =
      this.#chips.get(choice) ??
      (await loadMicrocode(parsed(flags)).catch((error) => placed(blamed?.span ?? whole, error))).chip;
    this.#chips.set(choice, chip);
    return this.#kind === "program" ? flags : { ...flags, chip };
  }

  #program(field: Field | undefined, whole: Span): string | undefined {
    const isHandedIn = this.#kind === "program";
    if (isHandedIn && field)
      refuse("a program is what is handed in, so the task cannot name one", field.keySpan, FOR_A_PART);
    if (!isHandedIn && !field)
      refuse(`this case needs a program, to run on the ${this.#kind}`, whole, 'write program = "FILE"');
    return field && readableFile(field);
  }

  async #runCase(table: Table, number: number): Promise<RunCase> {
    checkKeys(table, CASE_KEYS);
    const fields = this.#withTop(table, CASE_KEYS);
    const expectation = expectationIn(table.fields) ?? expectationIn(this.#top.fields);
    if (!expectation && !this.#top.fields.has("reference"))
      refuse(
        "this case expects nothing",
        table.span,
        "give it a result, a fault or an output, or name a reference at the top",
        "if any result will do, write fault = false",
      );
    const flags = await this.#flags(fields, table.span);
    // A wrong collector often gives the right result all the same.
    const isVerified = this.#kind === "collector" && !fields.has("verify-gc");
    const runCase: RunCase = {
      name: fields.get("name")?.words() ?? `case ${number}`,
      points: fields.get("points")?.number() ?? 1,
      seconds: secondsIn(fields.get("timeout")) ?? RUN_SECONDS,
      flags: isVerified ? { ...flags, "verify-gc": true } : flags,
      program: this.#program(fields.get("program"), table.span),
      args: argumentsIn(fields),
      run: {
        ...expectation,
        maxCells: fields.get("max-cells")?.wholeNumber(),
        maxPause: fields.get("max-pause")?.wholeNumber(),
      },
    };
    if (!expectation) this.#open.set(runCase, table.span);
    return runCase;
  }

  /** They never come from the submission, which could state a rule that any routine meets. */
  async #rules(named: Field, stated: Field | undefined, ofReference: RunFlags): Promise<string[]> {
    const instruction = named.words();
    if (isBuiltInInstruction(instruction))
      return stated ? refuse(`${instruction} is built in, and has its rules already`, stated.keySpan) : [];
    const rules: string[] = [];
    for (const item of stated?.items() ?? []) {
      rules.push(item.words());
      const refusal = orRefusal(() => checkRuleTexts(instruction, rules));
      if (refusal instanceof SecdError) refuse(refusal.message, item.span, ...refusal.diagnostic.notes);
    }
    if (!stated) rules.push(...rulesIn(await loadMicrocode(parsed(ofReference)), instruction));
    const advice = "give rules in its [[prove]], or name a reference that has a .rule for it";
    const message = `${shortened(instruction)} is not built in, so the task must say what it should do`;
    return rules.length > 0 ? rules : refuse(message, named.span, advice);
  }

  /** The instruction's name may stand for the whole table. */
  async #proofCase(item: Field, reference: string | undefined): Promise<ProofCase> {
    const flag = FLAG_OF_KIND[this.#kind];
    if (!flag) refuse("only microcode can be proved", item.keySpan, FOR_A_PART);
    const table = item.isTable ? item.table() : { span: item.span, fields: new Map([["instruction", item]]) };
    if (item.isTable) checkKeys(table, PROOF_KEYS);
    const fields = this.#withTop(table, SHARED_WITH_PROOFS);
    const named =
      fields.get("instruction") ??
      refuse("this proof names no instruction", table.span, 'write instruction = "NAME"');
    // Here max-cycles is the instruction's, and no flag.
    const flags = await this.#flags(new Map([...fields].filter(([key]) => key !== "max-cycles")), table.span);
    const rules = await this.#rules(named, fields.get("rules"), { ...flags, [flag]: reference });
    return {
      name: fields.get("name")?.words() ?? `proof of ${named.words()}`,
      points: fields.get("points")?.number() ?? 1,
      seconds: secondsIn(fields.get("timeout")) ?? PROOF_SECONDS,
      flags,
      proof: {
        instruction: named.words(),
        rules,
        maxCycles: fields.get("max-cycles")?.wholeNumber(),
        bounded: fields.get("bounded")?.boolean(),
      },
    };
  }
}

export async function readTask(path: string): Promise<ReadTask> {
  const source = makeSource(displayName(path), await readText(path));
  const notes = /\.toml$|^-$/i.test(path) ? [] : ["the task comes first, and then the submissions"];
  return new TaskReader(readToml(source, ...notes)).read(path);
}
