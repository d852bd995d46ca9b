/** Reads a command's flags. All of yargs would take longer to load than a short run does, so this uses only its parser. */

import type Parser from "yargs-parser";
// @ts-expect-error: this entry has no types. The usual one loads Node's modules, for files of configuration.
import untyped from "yargs-parser/browser";
import { listed, shortened, suggestion } from "../../base/wording.js";
import { diagnose, refuse } from "../../grammar/diagnostic.js";
import type { Note } from "../../grammar/remedy.js";
import { warn } from "../io/terminal.js";
import type { Command } from "./command.js";

const parse: typeof Parser = untyped;

type Options = Command["options"];
type Values = Record<string, unknown>;

export function refuseUsage(message: string, ...notes: Note[]): never {
  return refuse(message, undefined, ...notes, "add --help to see how the command is used");
}

/** A switch may be set with `=`. yargs would take any value but `true` for off. */
function plainSwitch(word: string, options: Options): string {
  const [, name, value = ""] = /^--([^=]+)=(.*)$/s.exec(word) ?? /^-(\w)(?:=|(?=\d))(.*)$/s.exec(word) ?? [];
  const [flag, { type } = { type: "" }] =
    Object.entries(options).find(([long, { alias }]) => name && (long === name || alias === name)) ?? [];
  if (type !== "boolean") return word;
  if (/^(true|1|yes|on)$/i.test(value)) return `--${flag}`;
  if (/^(false|0|no|off)$/i.test(value)) return `--no-${flag}`;
  return refuse(`--${flag} is on or off, so it cannot be "${shortened(value)}"`);
}

function parserOptions(options: Options): Parser.Options {
  const entries = Object.entries(options);
  const flagsWith = (has: (option: Options[string]) => unknown): string[] =>
    entries.filter(([, option]) => has(option)).map(([flag]) => flag);
  const switches = flagsWith(({ type }) => type === "boolean");
  return {
    alias: Object.fromEntries(entries.flatMap(([flag, { alias }]) => (alias ? [[flag, String(alias)]] : []))),
    boolean: switches,
    string: flagsWith(({ type }) => type === "string"),
    array: flagsWith(({ array }) => array),
    // Otherwise a switch would take a `true` after it for its own. NaN asks for at least one value.
    narg: Object.fromEntries([
      ...switches.map((flag) => [flag, 0]),
      ...flagsWith(({ requiresArg }) => requiresArg).map((flag) => [flag, Number.NaN]),
    ]),
    configuration: {
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "greedy-arrays": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "strip-aliased": true,
    },
  };
}

function check(flag: string, values: Values, options: Options): void {
  const known = Object.keys(options).map((name) => `--${name}`);
  if (!Object.hasOwn(options, flag))
    refuseUsage(`unknown argument: ${shortened(flag)}`, ...suggestion(`--${flag}`, known));
  const { type, choices, conflicts = [], implies = [] } = options[flag] ?? {};
  if (values[flag] === false && type !== "boolean")
    refuse(`--${flag} needs a value, so there is no --no-${flag}`);
  for (const value of [values[flag]].flat())
    if (choices && !choices.includes(value as string))
      refuseUsage(
        `invalid values: --${flag} is ${listed(choices.map(String), "or")}, not "${shortened(String(value))}"`,
      );
  for (const other of [conflicts].flat().map(String))
    if (other in values) refuseUsage(`--${flag} and --${other} are mutually exclusive`);
  for (const other of [implies].flat().map(String))
    if (!values[other]) refuseUsage(`--${flag} needs --${other}`);
}

/** The last value counts, so that a script can override its own defaults. To turn a switch back off is plainly meant. */
export function lastOf<Value>(flag: string, given: readonly Value[] = []): Value | undefined {
  const last = given.at(-1);
  const dropped = [...new Set(given)]
    .filter((value) => value !== last)
    .map((value) => shortened(String(value)));
  const message = `--${flag} takes one value here, so ${shortened(String(last))} counts`;
  if (dropped.length > 0 && typeof last !== "boolean")
    warn(diagnose(`${message}, and not ${listed(dropped, "or")}`));
  return last;
}

/** The words before `--`. */
export function flagsIn(words: readonly string[]): readonly string[] {
  return words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
}

export function readFlags(
  words: readonly string[],
  options: Options,
): { operands: string[]; values: Values } {
  const flagsEnd = flagsIn(words).length;
  const plain = words.map((word, at) => (at < flagsEnd ? plainSwitch(word, options) : word));
  const { argv, error } = parse.detailed(plain, parserOptions(options));
  if (error) refuseUsage(error.message.replace(/^./, (first) => first.toLowerCase()));
  const { _: operands, ...values }: Values & { _: unknown[] } = argv;
  for (const flag of Object.keys(values)) check(flag, values, options);
  for (const [flag, { array, default: usual }] of Object.entries(options)) {
    const value = values[flag] ?? usual;
    if (value !== undefined) values[flag] = !array && Array.isArray(value) ? lastOf(flag, value) : value;
  }
  return { operands: operands.map(String), values };
}
