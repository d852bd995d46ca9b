/** Annotations that were more likely meant as Haskell's `x:xs`. */

import { shortened } from "../../base/wording.js";
import { type Diagnostic, diagnose } from "../../grammar/diagnostic.js";
import { CONS_ADVICE } from "../../grammar/lambda-foreign.js";
import { isCapitalised } from "../../grammar/type-syntax.js";
import type { Annotation, Survey } from "./survey.js";
import type { UsageOf } from "./usage.js";

const NAME_OF_A_TAIL = /^(_|\p{L}s|tl|others|_?(rest|tail)\w*)[\d'’]*$/u;
const NAME_OF_A_TYPE = /^[abcα-γ][\d'’]*$/u;

function isTypeVariable({ type: { name, parts } }: Annotation): boolean {
  return parts.length === 0 && !isCapitalised(name) && !/^(int|nat|bool|unit)$/.test(name);
}

function isNamedAsTail({ type: { name }, variable }: Annotation): boolean {
  return NAME_OF_A_TAIL.test(name) || name === `${variable}s` || (variable === "h" && name === "t");
}

/** Whether the text alone shows it. */
function isPlainlyTail(annotation: Annotation, { free, repeated }: Survey): boolean {
  const { type, place, rivals, namesValue } = annotation;
  if (place === "expression")
    return namesValue && !NAME_OF_A_TYPE.test(type.name) && !isCapitalised(type.name) && !repeated.has(type);
  if (!isTypeVariable(annotation)) return false;
  const isAmongLists = rivals.includes("[]") || rivals.includes("::");
  return free.has(type.name) || (isAmongLists && !repeated.has(type));
}

function warningsAt(annotations: readonly Annotation[]): Diagnostic[] {
  return annotations
    .map(({ type }) => type)
    .sort((left, right) => left.span.start - right.span.start)
    .map(({ name, span }) =>
      diagnose(`after a single :, ${shortened(name)} is read as a type`, span, CONS_ADVICE),
    );
}

/** These need no types, so they can be given before the errors that they explain. */
export function doubtTailsByText(survey: Survey): Diagnostic[] {
  return warningsAt(survey.annotations.filter((annotation) => isPlainlyTail(annotation, survey)));
}

/** The rest: a type variable that is written once, so that it says nothing, and that only ever stands for a list. */
export function doubtTailsByType(survey: Survey, usageOf: UsageOf): Diagnostic[] {
  const variables = survey.annotations.filter(isTypeVariable);
  // Types are lettered from a, so the b of a lone (a:b) is not one of them.
  const hasLetters = variables.some(({ type }) => /^[aα]/.test(type.name) && NAME_OF_A_TYPE.test(type.name));
  const open = variables.filter(
    (annotation) =>
      annotation.place !== "expression" &&
      !survey.repeated.has(annotation.type) &&
      !(hasLetters && NAME_OF_A_TYPE.test(annotation.type.name)) &&
      !isPlainlyTail(annotation, survey),
  );
  const isGivenOthers = ({ type }: Annotation): boolean =>
    usageOf(type).kinds.some((kind) => kind !== "list");
  // One type variable that is plainly meant shows the style of those beside it.
  const inStyle = new Set(open.filter(isGivenOthers).flatMap(({ group }) => group ?? []));

  const isTail = (annotation: Annotation): boolean => {
    const { type, place, group } = annotation;
    const { isOpen, kinds } = usageOf(type);
    if (isOpen && isGivenOthers(annotation)) return false;
    if (isNamedAsTail(annotation)) return true;
    // The function's own body takes the whole for a list, and so not for its first item.
    if (place === "head" && !isOpen) return false;
    return kinds.includes("list") && !(group && inStyle.has(group));
  };
  return warningsAt(open.filter(isTail));
}
