import { fromChoices } from "./choices.js";

const show = (type) =>
  typeof type === "string"
    ? type
    : type[0] === "list"
      ? `[${show(type[1])}]`
      : `(${show(type[1])} ${type[0]} ${show(type[2])})`;

/** Well-typed terms that always end, built from the type down. */
export const lambdaProgram = fromChoices(({ below, pick }) => {
  let names = 0;
  const anyType = (depth = 2) => {
    const kind = pick(
      depth > 0 ? ["Int", "Int", "Bool", "Unit", "list", "*", "+", "->"] : ["Int", "Bool", "Unit"],
    );
    return /^[A-Z]/.test(kind) ? kind : [kind, anyType(depth - 1), anyType(depth - 1)];
  };

  const term = (type, scope, depth) => {
    const sub = (wanted, ...bound) => term(wanted, [...bound, ...scope], depth - 1);
    const [x, y] = [`v${names++}`, `v${names++}`];
    const [kind, a, b] = typeof type === "string" ? [type] : type;
    const own = {
      Int: [
        () => pick(["1", "0", "2", "7", "-3", "12000"]),
        () => `${sub("Int")} ${pick([..."+-*+-/%"])} ${sub("Int")}`,
        () => `-${sub("Int")}`,
      ],
      Bool: [
        () => pick(["true", "false"]),
        () => `${sub("Int")} ${pick(["<", "<=", ">", ">="])} ${sub("Int")}`,
        () => `${sub("Bool")} ${pick(["&&", "||"])} ${sub("Bool")}`,
        () => `not ${sub("Bool")}`,
        () => `null ${sub(["list", anyType()])}`,
        (other = anyType()) => `${sub(other)} ${pick(["==", "!="])} ${sub(other)}`,
        (other = anyType()) => `let ${x} = ${sub(other)} in ${x} == ${x}`,
      ],
      Unit: [() => "()"],
      list: [
        () => `[${sub(a)}, ${sub(a)}]`,
        () => "[]",
        () => `${sub(a)} :: ${sub(type)}`,
        () => `tail ${sub(type)}`,
      ],
      "*": [() => `(${sub(a)}, ${sub(b)})`],
      "+": [() => (below(2) ? `inl ${sub(a)}` : `inr ${sub(b)}`)],
      "->": [() => `\\${x}${below(2) ? `: ${show(a)}` : ""}. ${sub(b, [x, a])}`],
    }[kind];
    const variables = scope.filter(([, bound]) => show(bound) === show(type)).map(([name]) => name);
    if (variables.length > 0 && below(2) === 0) return pick(variables);
    if (depth <= 0) return `(${own[0]()})`;

    const [p, q] = [anyType(), anyType()];
    const general = [
      () => `${sub(["->", p, type])} ${sub(p)}`,
      () => `let ${x} = ${sub(p)} in ${sub(type, [x, p])}`,
      () => `let ${x} ${y} = ${y} in fst (${x} ${sub(type)}, ${x} ${sub(p)})`,
      () => `if ${sub("Bool")} then ${sub(type)} else ${sub(type)}`,
      () => `case ${sub(["+", p, q])} of inl ${x} -> ${sub(type, [x, p])} | inr ${y} -> ${sub(type, [y, q])}`,
      () => `snd ${sub(["*", p, type])}`,
      () => `(\\${x}. ${x} ${sub(["list", type])}) head`,
      () => `head ${sub(["list", type])}`,
      () => `${sub(type)} : ${show(type)}`,
      () =>
        `let rec go ${x} ${y} = if ${x} <= 0 then ${y} else go (${x} - 1) ${sub(type, [x, "Int"], [y, type])} in go ${below(5)} ${sub(type)}`,
      () =>
        `let rec go ${x} = if ${x} < 1 then ${sub(type)} else let ${y} = go (${x} - 1) in ${sub(type, [y, type])} in go ${below(4)}`,
    ];
    return `(${pick(below(2) ? general : own)()})`;
  };
  return term(anyType(), [], 4);
});
