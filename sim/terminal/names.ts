/** IMPLODE and EXPLODE: between a symbol's name and its characters' codes. Each gives undefined for an operand that it cannot take. */
import type { Atom } from "../../values/value.js";

const BLANK = 32;

/** No list that ends is taken to be longer. */
export const LONGEST_NAME: number = 2 ** 16;

export const NAME_FAULTS = {
  implode: "IMPLODE needs a code from 0 to 255, or an evaluated list of them",
  explode: "EXPLODE needs a symbol",
} as const;

export function imploded(operand: Atom | readonly unknown[]): string | undefined {
  if (typeof operand === "string") return undefined;
  const codes = typeof operand !== "number" ? operand : operand === BLANK ? [] : [operand];
  const isCode = (code: unknown): code is number => typeof code === "number" && code >= 0 && code <= 255;
  return codes.length <= LONGEST_NAME && codes.every(isCode)
    ? codes.map((code) => String.fromCharCode(code)).join("")
    : undefined;
}

export function exploded(operand: unknown): number[] | undefined {
  return typeof operand === "string"
    ? Array.from(operand, (character) => character.codePointAt(0) ?? 0)
    : undefined;
}
