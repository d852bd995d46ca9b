import { fromChoices } from "./choices.js";

export const DECLARATION = "data Tree a = Leaf | One a | Node (Tree a) Int (Tree a) in ";

const show = (type) =>
  typeof type === "string"
    ? type
    : type[0] === "list"
      ? `[${show(type[1])}]`
      : type[0] === "Tree"
        ? `(Tree ${show(type[1])})`
        : `(${show(type[1])} ${type[0]} ${show(type[2])})`;

/** Well-typed terms that always end, built from the type down. */
export const lambdaProgram = fromChoices(({ below, pick }) => {
  let names = 0;
  const anyType = (depth = 2) => {
    const kind = pick(
      depth > 0 ? ["Int", "Int", "Bool", "Unit", "list", "*", "+", "->", "Tree"] : ["Int", "Bool", "Unit"],
    );
    return /^[IBU]/.test(kind) ? kind : [kind, anyType(depth - 1), anyType(depth - 1)];
  };

  /** Adds its variables to `bound`. */
  const pattern = (type, bound, depth = 2) => {
    const [kind, a, b] = typeof type === "string" ? [type] : type;
    const of = (part) => pattern(part, bound, depth - 1);
    const forms = {
      Int: [() => pick(["0", "1", "-3"])],
      Bool: [() => pick(["true", "false"])],
      Unit: [() => "()"],
      list: [() => "[]", () => `${of(a)} :: ${of(type)}`, () => `[${of(a)}]`],
      "*": [() => `(${of(a)}, ${of(b)})`],
      "+": [() => `inl ${of(a)}`, () => `inr ${of(b)}`],
      Tree: [() => "Leaf", () => `One ${of(a)}`, () => `Node ${of(type)} ${of("Int")} ${of(type)}`],
    }[kind];
    const variable = () => bound[bound.push([`v${names++}`, type]) - 1][0];
    const unbound = () =>
      pattern(type, [], depth - 1)
        .replace(/ as v\d+/g, "")
        .replace(/v\d+/g, "_");
    const joined = [
      () => `${pick(forms)()} as ${variable()}`,
      () => `${unbound()} | ${unbound()}`,
      (name = variable()) => `${unbound()} as ${name} | ${unbound()} as ${name}`,
    ];
    if (forms && depth > 0 && below(4) > 0) return `(${pick(below(4) === 3 ? joined : forms)()})`;
    return below(2) ? "_" : variable();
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
        () => `(${pick([..."+-*"])}) ${sub("Int")} {- a {- nested -} comment -} ${sub("Int")}`,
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
        () => `${sub(type)} ++ ${sub(type)}`,
        () => `(::) ${sub(a)} ${sub(type)}`,
      ],
      Tree: [
        () => "Leaf",
        () => `One ${sub(a)}`,
        () => `Node ${sub(type)} ${sub("Int")} ${sub(type)}`,
        () => `(\\f. f ${sub(a)}) One`,
      ],
      "*": [() => `(${sub(a)}, ${sub(b)})`],
      "+": [() => (below(2) ? `inl ${sub(a)}` : `inr ${sub(b)}`)],
      "->": [() => `\\${x}${below(2) ? `: ${show(a)}` : ""}. ${sub(b, [x, a])}`],
    }[kind];
    const variables = scope.filter(([, bound]) => show(bound) === show(type)).map(([name]) => name);
    if (variables.length > 0 && below(2) === 0) return pick(variables);
    if (depth <= 0) return `(${own[0]()})`;

    const [p, q] = [anyType(), anyType()];
    const arm = (between, bound = []) => `${pattern(p, bound)} ${between} ${sub(type, ...bound)}`;
    const guarded = (bound = []) =>
      `${pattern(p, bound)} if ${sub("Bool", ...bound)} -> ${sub(type, ...bound)}`;
    const general = [
      () => `case ${sub(p)} of ${arm("->")} | ${arm("->")} | _ -> ${sub(type)}`,
      () => `case ${sub(p)} of ${arm("->")} | ${arm("->")}`,
      () => `case ${sub(p)} of ${guarded()} | ${guarded()} | _ -> ${sub(type)}`,
      () => `let (${x}, _, ${y}) = (${sub(p)}, ${sub("Int")}, ${sub(q)}) in ${sub(type, [x, p], [y, q])}`,
      () => `let (${x}, ${y}) = ${sub(["*", p, q])} in ${sub(type, [x, p], [y, q])}`,
      () => `(\\${arm(".")}) ${sub(p)}`,
      () =>
        `let rec ping ${x} = if ${x} < 1 then ${sub(type)} else pong ${x} and pong ${y} = ping (${y} - 1) in pong ${below(4)}`,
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
  return DECLARATION + term(anyType(), [], 4);
});
