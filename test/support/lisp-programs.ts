import { fromChoices } from "./choices.js";

/** Programs that always end. `n` is a number, `l` a list of numbers, `r` a number or its recipe, `f` a function of two numbers. */
export const lispProgram = fromChoices(({ below, pick }) => {
  let names = 0;
  const form = (type, scope, depth) => {
    const sub = (wanted, ...bound) => form(wanted, [...bound, ...scope], depth - 1);
    const [x, y, go] = [`X${names++}`, `Y${names++}`, `GO${names++}`];
    const own = {
      n: [
        () => pick(["1", "0", "(QUOTE 2)", "7", "-3", "12000"]),
        () => `(${pick(["ADD", "SUB", "MUL", "+", "-", "DIV", "REM"])} ${sub("n")} ${sub("n")})`,
        () => `(CAR (CONS ${sub("n")} ${sub("any")}))`,
        () => `(CAR ${sub("l")})`,
        () => `(FORCE ${sub("r")})`,
        () => `(${sub("f")} ${sub("n")} ${sub("n")})`,
      ],
      l: [() => pick(["'(1 2 3)", "NIL"]), () => `(CONS ${sub("n")} ${sub("l")})`, () => `(CDR ${sub("l")})`],
      r: [() => `(DELAY ${sub("n")})`, () => `(DELAY ${sub("r")})`, () => sub("n")],
      f: [() => `(LAMBDA (${x} ${y}) ${sub("n", [x, "n"], [y, "n"])})`],
      any: [
        () => pick(["T", "F", "'A", "'(A . B)"]),
        () => sub(pick(["n", "l", "r"])),
        () => `(CONS ${sub("any")} ${sub("any")})`,
        () => `(EQ ${sub("any")} ${sub("any")})`,
        () => `(LEQ ${sub("n")} ${sub("n")})`,
        () => `(ATOM ${sub(pick(["any", "f"]))})`,
        () => `(LET (CONS ${x} (CONS (FORCE ${x}) ${x})) (${x} DELAY ${sub("any")}))`,
      ],
    }[type];
    const variables = scope.filter(([, bound]) => bound === type).map(([name]) => name);
    if (variables.length > 0 && below(2) === 0) return pick(variables);
    if (depth <= 0) return own[0]();

    const [p, q] = [0, 1].map(() => pick(["n", "l", "r", "f", "any"]));
    const general = [
      () => `(IF ${sub("any")} ${sub(type)} ${sub(type)})`,
      () => `(LET ${sub(type, [x, p], [y, q])} (${x} . ${sub(p)}) (${y} . ${sub(q)}))`,
      () => `(let ((${x} ${sub(p)})) ${sub(type, [x, p])})`,
      () => `((LAMBDA () ${sub(type)}))`,
      () => `((LAMBDA (${x}) ${sub(type, [x, p])}) ${sub(p)} ${sub(q)})`,
      () => `(LETREC (${go} ${below(5)} ${sub(type)})
        (${go} LAMBDA (${x} ${y}) (IF (LEQ ${x} 0) ${y} (${go} (SUB ${x} 1) ${sub(type, [x, "n"], [y, type])}))))`,
    ];
    return pick(below(2) ? general : own)();
  };
  return form("any", [], 4);
});
