import { bindingsOf } from "../../compiler/lisp/bindings.js";
import { keywordOf } from "../../compiler/lisp/keywords.js";
import { parseAssembly, parseData } from "../../grammar/assembly.js";
import type { Datum } from "../../grammar/datum.js";
import { refuse, SecdError } from "../../grammar/diagnostic.js";
import { parseLambda } from "../../grammar/lambda.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { makeSource, spanning, textOf } from "../../grammar/source.js";

export const PROMPTED = ["lisp", "lam", "secd"] as const;
export type Prompted = (typeof PROMPTED)[number];

export interface Definition {
  /** One that has names replaces an earlier one of the same. */
  readonly names?: string;
  /** The program's text before and after what it scopes over. Of the lines before, those with a name are the user's own. */
  readonly before: readonly Piece[];
  readonly after?: string;
}

export type Piece = readonly [text: string, name?: string];

export const [PROGRAM, ENTRY, EARLIER] = ["<prompt>", "<entry>", "<definition>"];
/** Stands for the name of a directive such as `.typed`, of which there is one, and that comes first. */
export const DIALECT = ".";

export function refusalOf(read: () => unknown): SecdError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof SecdError) return error;
    throw error;
  }
}

function headOf(datum: Datum | undefined): string | undefined {
  const [head] = datum?.kind === "list" ? datum.items : [];
  return head?.kind === "symbol" ? head.name : undefined;
}

/** `(DEFINE name value)` or `(DEFINE (name parameter…) body)`, as a name and the text of its value. */
function definedBy(datum: Datum): [name: string, value: string] {
  const [, target, value, extra] = headOf(datum) === "DEFINE" && datum.kind === "list" ? datum.items : [];
  const [name, ...parameters] = target?.kind === "list" ? target.items : [target];
  if (name?.kind !== "symbol" || !value || extra)
    refuse("write (DEFINE name value) or (DEFINE (name parameter…) body)", datum.span);
  const body = textOf(value.span);
  return [
    textOf(name.span),
    target === name
      ? body
      : `(LAMBDA (${parameters.map((item) => item && textOf(item.span)).join(" ")}) ${body})`,
  ];
}

/** Functions that come together may use one another. A value sees all that is before it. */
function lispDefinitions(bindings: readonly (readonly [string, string])[]): Definition[] {
  const groups: { readonly isRecursive: boolean; readonly members: (readonly [string, string])[] }[] = [];
  for (const binding of bindings) {
    const isRecursive =
      keywordOf(headOf(parseData(makeSource(EARLIER, binding[1]))[0]) ?? "", false) === "LAMBDA";
    const last = groups.at(-1);
    if (isRecursive && last?.isRecursive) last.members.push(binding);
    else groups.push({ isRecursive, members: [binding] });
  }
  return groups.map(({ isRecursive, members }) => ({
    names: members.map(([variable]) => variable.toUpperCase()).join(" "),
    before: [[isRecursive ? "(LETREC" : "(LET"]],
    after: `${members.map(([variable, value]) => `(${variable} . ${value})`).join("\n")})`,
  }));
}

function innerOf(expression: Expression): Expression | undefined {
  if (expression.kind === "case") return expression.isLet ? expression.arms[0]?.body : undefined;
  return expression.kind === "let" || expression.kind === "let rec" || expression.kind === "data"
    ? expression.body
    : undefined;
}

/** Each gives the definitions that a text holds. For a file, what comes after them is left out. */
export const READERS: Readonly<
  Record<Prompted, (text: string, name: string, isFile: boolean) => Definition[]>
> = {
  lisp(text, name, isFile) {
    const data = parseData(makeSource(name, text));
    const [form] = data;
    if (headOf(form) === "DEFINE") return lispDefinitions(data.map(definedBy));
    if (!isFile || form?.kind !== "list" || !/^LET(REC)?$/.test(headOf(form) ?? "")) return [];
    const { body } = bindingsOf(form, "(LETREC body (name . expression)…)", () => false);
    const { source, start, end } = form.span;
    return [
      { before: [[source.text.slice(start, body.span.start)]], after: source.text.slice(body.span.end, end) },
    ];
  },
  lam(text, name, isFile) {
    const shown = isFile ? name : EARLIER;
    const source = makeSource(name, text);
    const closing = /\bin\s*$/.test(text) ? "" : "in";
    const parses = (whole: string): boolean => !refusalOf(() => parseLambda(makeSource(name, whole)));
    if (!parses(text))
      return parses(`${text}\n${closing} ()`) ? [{ before: [[source.text, shown], [closing]] }] : [];
    if (!isFile) return [];
    let body = parseLambda(source);
    for (let inner = innerOf(body); inner; inner = innerOf(body)) body = inner;
    return [{ before: [[source.text.slice(0, body.span.start), name]] }];
  },
  secd(text, name, isFile) {
    const entries = parseAssembly(makeSource(name, text));
    const found = entries.flatMap((entry, at): Definition[] => {
      const [label, last] = [entries[at + 1], entries[at + 2]];
      if (entry.kind !== "directive") return [];
      if (entry.name !== "def" && entry.name !== "data")
        return [{ names: DIALECT, before: [[textOf(entry.span)]] }];
      return label && last
        ? [
            {
              names: textOf(label.span).toUpperCase(),
              before: [[textOf(spanning(entry.span, last.span)), isFile ? name : EARLIER]],
            },
          ]
        : [];
    });
    return isFile ||
      found.reduce((count, { names }) => count + (names === DIALECT ? 1 : 3), 0) === entries.length
      ? found
      : [];
  },
};
