/** Whether a program's value is a function, as far as its text shows. */
import type { Form, FormOf } from "./form.js";

/** A LAMBDA, with any LETs and LETRECs around it or around a name that they bind to it. */
export function plainFunction(program: Form): FormOf<"lambda"> | undefined {
  const frames: FormOf<"let">[] = [];
  let form: Form | undefined = program;
  for (; form.kind === "let"; form = form.body) frames.push(form);
  if (form.kind === "variable") form = frames.at(-1 - form.frame)?.values[form.item];
  return form?.kind === "lambda" ? form : undefined;
}

/** Each form, with the LAMBDA or other form that it names if it is a variable. `isValue` is false for a callee. */
function* formsIn(program: Form): Generator<{ form: Form; named?: Form; isValue: boolean }> {
  const frames: (readonly Form[])[] = [];
  const work: [form: Form, depth: number, isValue: boolean, frame?: readonly Form[]][] = [[program, 0, true]];
  for (let next = work.pop(); next; next = work.pop()) {
    const [form, depth, isValue, frame] = next;
    if (frame) frames[depth - 1] = frame;
    const named = form.kind === "variable" ? frames[depth - 1 - form.frame]?.[form.item] : undefined;
    yield { form, isValue, named };
    const inside = (parts: readonly Form[]): void => {
      for (const part of parts) work.push([part, depth, true]);
    };
    if (form.kind === "if") inside([form.test, form.yes, form.no]);
    if (form.kind === "delay") inside([form.body]);
    if (form.kind === "primitive" || form.kind === "call") inside(form.operands);
    if (form.kind === "call") work.push([form.callee, depth, false]);
    if (form.kind === "lambda") work.push([form.body, depth + 1, true, []]);
    if (form.kind !== "let") continue;
    work.push([form.body, depth + 1, true, form.values]);
    for (const value of form.values)
      work.push(form.recursive ? [value, depth + 1, false, form.values] : [value, depth, false]);
  }
}

/** It is not, if no function is ever used as a value, or if one way through it plainly ends in data. */
export function mayBeFunction(program: Form): boolean {
  const meanings = new Map<Form, Form>();
  let passesFunctions = false;
  for (const { form, named, isValue } of formsIn(program)) {
    if (named) meanings.set(form, named);
    passesFunctions ||= isValue && (named ?? form).kind === "lambda";
  }
  const results = new Set([program]);
  for (const form of passesFunctions ? results : []) {
    if (form.kind === "constant" || form.kind === "delay") return false;
    if (form.kind === "primitive" && !["CAR", "CDR", "FORCE"].includes(form.operator)) return false;
    if (form.kind === "if") results.add(form.yes).add(form.no);
    if (form.kind === "let") results.add(form.body);
    const callee = form.kind === "call" ? (meanings.get(form.callee) ?? form.callee) : undefined;
    results.add(callee?.kind === "lambda" ? callee.body : (meanings.get(form) ?? form));
  }
  return passesFunctions;
}
