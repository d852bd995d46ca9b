import { fromChoices } from "./choices.js";

export const TYPES = "data K = A | B Bool | C | D Int | E in ";

/** A value or a pattern of one form is `[form, ...parts]`. These are the forms of each type, with the types of their parts. */
const FORMS = {
  Bool: [["true"], ["false"]],
  Int: [["0"], ["1"], ["2"]],
  K: [["A"], ["B", "Bool"], ["C"], ["D", "Int"], ["E"]],
  Sum: [
    ["inl", "Bool"],
    ["inr", "Int"],
  ],
  Pair: [[",", "Bool", "Bool"]],
  List: [["[]"], ["::", "Bool", "Tail"]],
  Tail: [["[]"], ["::", "Bool", "End"]],
  End: [["[]"]],
};

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((row) => list.map((one) => [...row, one])), [[]]);
const valuesOf = (type) =>
  FORMS[type].flatMap(([form, ...parts]) => product(parts.map(valuesOf)).map((fields) => [form, ...fields]));

export function written([form, ...parts]) {
  if (form === "var") return parts[0];
  if (form === "as") return `(${written(parts[0])} as ${parts[1]})`;
  const texts = parts.map(written);
  if (parts.length === 0) return form;
  return `(${[",", "::", "|"].includes(form) ? texts.join(` ${form} `) : [form, ...texts].join(" ")})`;
}

/** The bindings, and the alternatives that were taken; or undefined. It shares nothing with the compiler. */
export function matched(pattern, value) {
  const [form, ...parts] = pattern;
  const all = (found) =>
    found.includes(undefined)
      ? undefined
      : {
          bound: Object.assign({}, ...found.map((one) => one.bound)),
          taken: found.flatMap((one) => one.taken),
        };
  if (form === "var") return { bound: { [parts[0]]: value }, taken: [] };
  if (form === "as") return all([matched(parts[0], value), matched(["var", parts[1]], value)]);
  if (form === "|") {
    const first = parts.find((part) => matched(part, value));
    return first && all([matched(first, value), { bound: {}, taken: [first] }]);
  }
  return form === value[0] ? all(parts.map((part, at) => matched(part, value[at + 1]))) : undefined;
}

/** A case over a tuple, and values that stand for all that it can tell apart. An arm that binds `x` binds it to a Bool. */
export const patternCase = fromChoices(({ below, pick }) => {
  const holdsBool = (type) => type === "Bool" || FORMS[type].some(([, ...parts]) => parts.includes("Bool"));
  const formed = ([form, ...parts], binds, depth) => {
    const holder = binds ? pick([...parts.keys()].filter((at) => holdsBool(parts[at]))) : -1;
    return [form, ...parts.map((part, at) => pattern(part, at === holder, depth))];
  };
  const pattern = (type, binds, depth) => {
    if (type === "End" || (!binds && below(5) < 2)) return ["var", "_"];
    if (depth > 0 && below(5) === 4)
      return ["|", ...Array.from({ length: 2 + below(2) }, () => pattern(type, binds, depth - 1))];
    if (binds && type === "Bool") return below(2) ? ["var", "x"] : ["as", pattern(type, false, depth), "x"];
    // No pattern has 2, so that it can stand for every other number.
    const forms = FORMS[type].filter(
      ([form, ...parts]) => form !== "2" && (!binds || parts.includes("Bool")),
    );
    return formed(pick(forms), binds, depth);
  };
  const columns = [
    "Bool",
    ...Array.from({ length: 1 + below(3) }, () => pick(["K", "Bool", "Int", "Sum", "Pair", "List"])),
  ];
  const arms = Array.from({ length: 1 + below(9) }, () => {
    const binds = below(2) === 1;
    const rows = Array.from({ length: below(4) === 3 ? 2 : 1 }, () => formed([",", ...columns], binds, 2));
    return { pattern: rows[1] ? ["|", ...rows] : rows[0], binds, isGuarded: binds && below(2) === 1 };
  });
  return { arms, values: product(columns.map(valuesOf)).map((fields) => [",", ...fields]) };
}, 400);
