/** The lambda language at the prompt, where a `let` or a `data` needs no `in`. */

import { survey } from "../../../compiler/lambda/survey.js";
import { SecdError, UnfinishedError } from "../../../grammar/diagnostic.js";
import { codeOf, parseLambda } from "../../../grammar/lambda.js";
import { variablesIn } from "../../../grammar/lambda-patterns.js";
import type { Expression } from "../../../grammar/lambda-tree.js";
import { orRefusal } from "../../../grammar/refusals.js";
import { type Source, type Span, textOf } from "../../../grammar/source.js";
import { copied, type Definition, type PromptLanguage } from "../../prompt/language.js";

/** Types, constructors and variables do not hide one another. */
const TYPE = "type ";
const CONSTRUCTOR = "constructor ";

const CAPITALISED_WORD = /(?<![\p{L}\p{N}_])\p{Lu}[\p{L}\p{M}\p{N}_'’]*/gu;
const BEFORE_A_DEFINITION = /^[(\s]*(?=(?:let|data)\b)/;
/** The end of `let x = a in e`, in a note. */
const LET_BODY = / in (…|e)(?=,|$)/g;

function usesOf(expression: Expression, text: string): string[] {
  const capitalised = codeOf(text).match(CAPITALISED_WORD) ?? [];
  return [...survey(expression).free, ...capitalised.flatMap((word) => [TYPE + word, CONSTRUCTOR + word])];
}

interface Link {
  readonly names: readonly string[];
  /** The definition with nothing in its scope. */
  readonly alone: Expression;
  readonly inner: Expression;
}

function linkOf(expression: Expression): Link | undefined {
  const body: Expression = { kind: "unit", span: expression.span };
  switch (expression.kind) {
    case "let":
      return { names: [expression.name], alone: { ...expression, body }, inner: expression.body };
    case "let rec": {
      const names = expression.definitions.map(({ name }) => name);
      return { names, alone: { ...expression, body }, inner: expression.body };
    }
    case "data": {
      const names = expression.types.flatMap(({ name, variants }) => [
        TYPE + textOf(name),
        ...variants.map((variant) => CONSTRUCTOR + textOf(variant.name)),
      ]);
      return { names, alone: body, inner: expression.body };
    }
    case "case": {
      const [arm] = expression.arms;
      if (!expression.isLet || !arm) return undefined;
      const names = variablesIn(arm.pattern).map(({ name }) => name);
      return { names, alone: { ...expression, arms: [{ ...arm, body }] }, inner: arm.body };
    }
    default:
      return undefined;
  }
}

/** The outermost definitions, and what is in their scope. The tree may be of the source with more after it. */
function takenApart(whole: Expression, source: Source): { definitions: Definition[]; body: Expression } {
  const definitions: Definition[] = [];
  let body = whole;
  for (let link = linkOf(body); link; link = linkOf(body)) {
    const { start } = body.span;
    const end = Math.min(link.inner.span.start, source.text.length);
    const [lead] = BEFORE_A_DEFINITION.exec(codeOf(source.text.slice(start, end))) ?? [];
    if (lead === undefined) break;
    const span: Span = { source, start: start + lead.length, end };
    const text = textOf(span);
    definitions.push({
      names: link.names,
      uses: usesOf(link.alone, text),
      pieces: [copied(span), ...(/(?<![\p{L}_'’])in\s*$/u.test(codeOf(text)) ? [] : [{ text: "in" }])],
      source,
      isRecursive: body.kind === "let rec" || body.kind === "data",
      hides: body.kind !== "data",
    });
    body = link.inner;
  }
  return { definitions, body };
}

/** The parser waits for an `in`, which a definition at the prompt does not need. */
function withoutIn(error: SecdError, text: string): SecdError {
  const { message } = error;
  const isUnfinished = error instanceof UnfinishedError;
  const reworded =
    message.endsWith("has no in") && !isUnfinished
      ? "this definition must end its line, but another follows it"
      : message.replace('"in"', "the end of the definition");
  return new (isUnfinished ? UnfinishedError : SecdError)({
    ...error.diagnostic,
    message: /\bin\b/.test(codeOf(text)) ? message : reworded,
    notes: error.diagnostic.notes.map((note) => note.replace(LET_BODY, "")),
  });
}

export const PROMPT: PromptLanguage = {
  howToDefine: "A let or a data with no `in` is kept: let square x = x * x",
  nothing: "()",

  read(source, isFile, known) {
    const constructors = [...known].flatMap((name) =>
      name.startsWith(CONSTRUCTOR) ? [[name.slice(CONSTRUCTOR.length), undefined] as const] : [],
    );
    const parsed = (ending: string): Expression | SecdError =>
      orRefusal(() => parseLambda({ ...source, text: source.text + ending }, new Map(constructors)));
    const plain = parsed("");
    if (!(plain instanceof SecdError))
      return isFile ? takenApart(plain, source) : { definitions: [], uses: usesOf(plain, source.text) };

    const lacksIn = plain instanceof UnfinishedError && plain.message.endsWith("has no in");
    // At the prompt, more is to come after an `in`.
    const closed = lacksIn ? parsed("\nin ()") : isFile ? parsed("\n()") : plain;
    if (closed instanceof SecdError) {
      const error =
        lacksIn && !(closed instanceof UnfinishedError) && !/ has no \S+$/.test(closed.message)
          ? closed
          : plain;
      throw isFile ? error : withoutIn(error, source.text);
    }
    const { definitions, body } = takenApart(closed, source);
    if (body.span.start < source.text.length) throw plain;
    return { definitions };
  },

  compose: (groups, entry) => [...groups.flat().flatMap(({ pieces }) => pieces), entry],
};
