/** LispKit at the prompt, where DEFINE makes a binding of a LET or a LETREC around each later entry. */

import { type Deep, descend, runDeep } from "../../../base/deep.js";
import { bindingsOf, parametersOf } from "../../../compiler/lisp/bindings.js";
import { keywordOf, SHAPES } from "../../../compiler/lisp/keywords.js";
import { containsThunk, settleLone } from "../../../compiler/lisp/lone-bindings.js";
import { readLisp } from "../../../compiler/lisp/program.js";
import { Scope } from "../../../compiler/scope.js";
import { parseData } from "../../../grammar/assembly.js";
import type { Datum, ListDatum, SymbolDatum } from "../../../grammar/datum.js";
import { refuse } from "../../../grammar/diagnostic.js";
import { unlessRefused } from "../../../grammar/refusals.js";
import { makeSource } from "../../../grammar/source.js";
import { copied, type Definition, joined, type Piece, type PromptLanguage } from "../../prompt/language.js";

function headOf(datum: Datum | undefined): string {
  const [head] = datum?.kind === "list" ? datum.items : [];
  return head?.kind === "symbol" ? head.name : "";
}

function* collectFree(datum: Datum, bound: Scope<true>, free: Set<string>): Deep<void> {
  if (datum.kind === "symbol" && !bound.lookUp(datum.name)) free.add(datum.name);
  const keyword = keywordOf(headOf(datum), false);
  if (datum.kind !== "list" || keyword === "QUOTE") return;
  let [outside, variables, inside]: (readonly Datum[])[] = [datum.items];
  if (keyword === "LAMBDA")
    [outside, variables, inside] = [[], parametersOf(datum.items[1]) ?? [], datum.items.slice(2)];
  if (keyword === "LET" || keyword === "LETREC") {
    const { bindings, body } = bindingsOf(datum, SHAPES.get(keyword) ?? "", (name) => bound.has(name));
    const values = bindings.map(({ value }) => value);
    variables = bindings.map(({ name }) => name);
    [outside, inside] = keyword === "LET" ? [values, [body]] : [[], [...values, body]];
  }
  const names = (variables ?? []).flatMap((variable) => (variable.kind === "symbol" ? [variable.name] : []));
  for (const part of outside ?? []) yield* descend(collectFree(part, bound, free));
  for (const name of names) bound.bind(name, true);
  for (const part of inside ?? []) yield* descend(collectFree(part, bound, free));
  for (const name of names) bound.unbind(name);
}

function freeIn(datum: Datum): string[] {
  const free = new Set<string>();
  runDeep(collectFree(datum, new Scope(), free));
  return [...free];
}

/** A list that is the rest of a binding, or that DEFINE implies, has no text of its own. */
function piecesOf(value: Datum, isWritten: boolean): Piece[] {
  if (isWritten || value.kind !== "list") return [copied(value.span)];
  const items = value.items.map(
    (item): Piece =>
      item.kind === "symbol" && item.name === "QUOTE" ? { text: item.name } : copied(item.span),
  );
  const tail = value.tail ? [{ text: "." }, copied(value.tail.span)] : [];
  return [{ text: "(", span: value.span }, ...items, ...tail, { text: ")" }];
}

function definitionOf(
  name: SymbolDatum,
  value: readonly Piece[],
  uses: string[],
  isRecursive: boolean,
): Definition {
  const pieces = [{ text: "(" }, copied(name.span), { text: "." }, ...value, { text: ")" }];
  return { names: [name.name], uses, pieces, source: name.span.source, isRecursive };
}

function isFunction(value: Datum): boolean {
  return keywordOf(headOf(value), false) === "LAMBDA";
}

/** `(DEFINE name value)` or `(DEFINE (name parameter…) body)`. */
function definedBy(datum: Datum): Definition {
  const [, target, value, extra] = headOf(datum) === "DEFINE" && datum.kind === "list" ? datum.items : [];
  const [name, ...parameters] = target?.kind === "list" ? (target.tail ? [] : target.items) : [target];
  if (name?.kind !== "symbol" || !value || extra)
    refuse("write (DEFINE name value) or (DEFINE (name parameter…) body)", datum.span);
  if (target === name) return definitionOf(name, [copied(value.span)], freeIn(value), isFunction(value));
  const own = new Set(parameters.map((parameter) => parameter?.kind === "symbol" && parameter.name));
  const lambda = [
    { text: "(LAMBDA (", span: datum.span },
    ...parameters.flatMap((parameter) => (parameter ? [copied(parameter.span)] : [])),
    { text: ")" },
    copied(value.span),
    { text: ")" },
  ];
  const uses = freeIn(value).filter((used) => !own.has(used));
  return definitionOf(name, lambda, uses, true);
}

/** The bindings of a program's outermost LET or LETREC. */
function boundBy(form: ListDatum): Definition[] {
  const keyword = headOf(form);
  const { bindings } = bindingsOf(form, SHAPES.get(keyword) ?? "", () => false);
  const settled = settleLone(bindings, {
    lookUp: () => undefined,
    hasThunk: () => containsThunk(form),
    warn: () => {},
  });
  // Of two equal names the first counts.
  const seen = new Set<string>();
  return settled
    .filter(({ name }) => seen.size < seen.add(name.name).size)
    .map(({ name, value }) => {
      const isWritten = value.kind !== "list" || (value.items[0]?.span.start ?? 0) > value.span.start;
      return definitionOf(name, piecesOf(value, isWritten), freeIn(value), keyword === "LETREC");
    });
}

/** Recursive definitions that were written together share a frame, as they would in a file. */
function framesOf(groups: readonly (readonly Definition[])[]): Definition[][] {
  const frames: Definition[][] = [];
  for (const group of groups) {
    const last = frames.at(-1);
    const isAlike = (one: Definition): boolean => one.isRecursive && one.source === last?.[0]?.source;
    if (last?.every(isAlike) && group.every(isAlike)) for (const one of group) last.push(one);
    else frames.push([...group]);
  }
  return frames;
}

function around(groups: readonly (readonly Definition[])[], entry: readonly Piece[]): Piece[] {
  const frames = framesOf(groups);
  return [
    ...frames.map((frame) => ({ text: frame.some(({ isRecursive }) => isRecursive) ? "(LETREC" : "(LET" })),
    ...entry,
    ...frames.toReversed().flatMap((frame) => [...frame.flatMap(({ pieces }) => pieces), { text: ")" }]),
  ];
}

export const PROMPT: PromptLanguage = {
  howToDefine: "(DEFINE (SQUARE X) (* X X)) defines a function, and (DEFINE N 3) a value.",
  nothing: "0",
  keywords: ["DEFINE"],
  whyUntyped: "LispKit has no types",

  read(source, isFile) {
    const data = parseData(source);
    const [form, second] = data;
    const isDefine = (datum: Datum | undefined): boolean => headOf(datum) === "DEFINE";
    if (isFile && isDefine(form)) return { definitions: data.filter(isDefine).map(definedBy) };
    if (isFile)
      return { definitions: form?.kind === "list" && /^LET(REC)?$/.test(headOf(form)) ? boundBy(form) : [] };
    if (data.every(isDefine)) return { definitions: data.map(definedBy) };
    if (second) refuse("an entry is one expression", second.span, "put each on a line of its own");
    return { definitions: [], uses: data.flatMap(freeIn) };
  },

  compose(groups, entry) {
    const plain = around(groups, [entry]);
    const program = unlessRefused(() => readLisp(makeSource("", joined(plain)), {}));
    // A program that is plainly a function gets called, and `((F X))` could be read as bindings. This hides both.
    const isMisread = /^\s*\(\s*\(/.test(entry.text) || program?.applied;
    return isMisread ? around(groups, [{ text: "(CAR (CONS" }, entry, { text: "NIL))" }]) : plain;
  },
};
