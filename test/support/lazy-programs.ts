import fc from "fast-check";

/** Programs as nested arrays. Most mind their types, and some parts that would fault are never needed. */
function expression(kind, depth, scope) {
  const of = (other, inner = scope) => expression(other, depth - 1, inner);
  const form = (keyword, ...parts) => fc.tuple(fc.constant(keyword), ...parts);
  const named = scope.filter(
    ([name, itsKind], at) => itsKind === kind && scope.findIndex(([other]) => other === name) === at,
  );
  const constant =
    kind === "number" ? fc.integer({ min: -9, max: 9 }) : fc.constantFrom(["a"], ["Ab", 2], [["nil"], "T"]);
  const leaves = [form("quote", constant), ...named.map(([name]) => fc.constant(name))];
  if (depth === 0) return fc.oneof(...leaves);
  return fc
    .tuple(fc.nat(8), fc.constantFrom("x", "y", "head"), fc.constantFrom("number", "list"))
    .chain(([choice, name, bound]) => {
      const inner = [[name, bound], ...scope];
      const binding = (value) => value.map((it) => (Array.isArray(it) ? [name, ...it] : [name, ".", it]));
      const test = () =>
        fc.oneof(
          form("leq", of("number"), of("number")),
          form("eq", of(bound), of(bound)),
          form("atom", of(bound)),
        );
      const own =
        kind === "number"
          ? () =>
              fc
                .constantFrom("add", "sub", "mul", "rem")
                .chain((op) =>
                  form(op, of("number"), op === "rem" ? fc.constant(["quote", 7]) : of("number")),
                )
          : () => form("cons", of(bound), of("list"));
      return [
        () => fc.oneof(...leaves),
        own,
        own,
        () => form("if", test(), of(kind), of(kind)),
        () => form("let", of(kind, inner), binding(of(bound))),
        () =>
          form(
            "letrec",
            of(kind, [[name, "ring"], ...scope]),
            fc.constant([name, "cons", ["quote", 1], name]),
          ),
        () => fc.tuple(form("lambda", fc.constant([name]), of(kind, inner)), of(bound)),
        () => form("head", form("cons", of(kind), fc.constant(["div", ["quote", 1], ["quote", 0]]))),
        () => form("tail", form("cons", fc.constant(["head", ["quote", 1]]), of(kind))),
      ][choice]();
    });
}

export const lazyProgram = fc.constantFrom("number", "list").chain((kind) => expression(kind, 4, []));

export const textOf = (tree) => (Array.isArray(tree) ? `(${tree.map(textOf).join(" ")})` : String(tree));

const delayed = (make) => {
  let value = null;
  return () => (value ??= make());
};
const constantOf = (tree) =>
  Array.isArray(tree)
    ? tree.reduceRight((rest, item) => ({ head: () => constantOf(item), tail: () => rest }), "NIL")
    : tree;

/** An evaluator of the source, by need. */
function evaluated(tree, scope) {
  if (!Array.isArray(tree)) return scope[tree]();
  const [keyword, a, b, c] = tree;
  const [now, later] = [(part) => evaluated(part, scope), (part) => delayed(() => evaluated(part, scope))];
  const truth = (holds) => (holds ? "T" : "F");
  const bind = (isRecursive) => {
    const [[name, ...rest], inner] = [b, { ...scope }];
    inner[name] = delayed(() => evaluated(rest[0] === "." ? rest[1] : rest, isRecursive ? inner : scope));
    return evaluated(a, inner);
  };
  const forms = {
    quote: () => constantOf(a),
    add: () => now(a) + now(b),
    sub: () => now(a) - now(b),
    mul: () => now(a) * now(b),
    rem: () => now(a) % now(b),
    leq: () => truth(now(a) <= now(b)),
    eq: () => truth(typeof now(a) !== "object" && now(a) === now(b)),
    atom: () => truth(typeof now(a) !== "object"),
    cons: () => ({ head: later(a), tail: later(b) }),
    head: () => now(a).head(),
    tail: () => now(a).tail(),
    if: () => now(now(a) === "T" ? b : c),
    let: () => bind(false),
    letrec: () => bind(true),
    lambda: () => (argument) => evaluated(b, { ...scope, [a[0]]: argument }),
  };
  return Array.isArray(keyword) ? now(keyword)(later(a)) : forms[keyword]();
}

function printed(value) {
  if (typeof value !== "object") return `${value} `;
  let [text, rest] = ["( ", value];
  for (; rest !== "NIL"; rest = rest.tail()) text += printed(rest.head());
  return `${text}) `;
}

export const outputOf = (tree) => `${printed(evaluated(tree, {}))}\n`;
