/** Checks on what JSON has given, before it is trusted to have a type. */

export type Check = (value: unknown) => boolean;

export const isText: Check = (value) => typeof value === "string";
export const isCount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export function oneOf(known: readonly unknown[]): Check {
  return (value) => known.includes(value);
}

export function record(checks: Readonly<Record<string, Check>>): Check {
  return (value) => Object.entries(checks).every(([key, check]) => check(Object(value)[key]));
}
