/** The types that a program's patterns and annotations turn out to have, where its polymorphic functions are used. */
import type { Pattern } from "../../grammar/lambda-patterns.js";
import type { Expression } from "../../grammar/lambda-tree.js";
import { append } from "../../grammar/parse.js";
import { orRefusal } from "../../grammar/refusals.js";
import type { TypeSyntax } from "../../grammar/type-syntax.js";
import type { DataTypes } from "../../values/data-types.js";
import { type Constructor, resolved, type Type } from "../../values/types.js";
import { inferType } from "./infer.js";

interface Usage {
  /** Whether its own definition leaves the type open. */
  readonly isOpen: boolean;
  /** The outermost constructor of each type that it has. There are none if nothing settles it. */
  readonly kinds: readonly Constructor[];
}

export type UsageOf = (syntax: Pattern | TypeSyntax) => Usage;

interface Findings {
  readonly types: Map<Pattern | TypeSyntax, Type>;
  /** What each type variable stands for, at each use of its definition. */
  readonly instances: Map<Type, Type[]>;
}

function find(expression: Expression, data: DataTypes): Findings {
  const found: Findings = { types: new Map(), instances: new Map() };
  const uses: [general: Type, instance: Type][] = [];
  // What was found before a type error still counts, and may explain it.
  orRefusal(() =>
    inferType(expression, data, undefined, {
      typed: (syntax, type) => found.types.set(syntax, type),
      copied: (general, instance) => uses.push([general, instance]),
    }),
  );
  for (const use of uses) {
    const met = new Set<Type>();
    const work = [use];
    for (let next = work.pop(); next; next = work.pop()) {
      const [general, instance] = [resolved(next[0]), resolved(next[1])];
      if (general === instance || met.size === met.add(general).size) continue;
      if (general.kind === "variable")
        found.instances.set(general, append(found.instances.get(general) ?? [], instance));
      else if (instance.kind !== "variable")
        for (const [at, part] of general.parts.entries()) work.push([part, instance.parts[at] ?? part]);
    }
  }
  return found;
}

/** Few programs raise a doubt that needs types, so they are inferred only when first asked for. */
export function usageIn(expression: Expression, data: DataTypes): UsageOf {
  let found: Findings | undefined;
  return (syntax) => {
    found ??= find(expression, data);
    const own = found.types.get(syntax);
    const types = new Set(own ? [resolved(own)] : []);
    for (const type of types) for (const instance of found.instances.get(type) ?? []) types.add(instance);
    return {
      isOpen: !own || resolved(own).kind === "variable",
      kinds: [...types].flatMap(({ kind }) => (kind === "variable" ? [] : [kind])),
    };
  };
}
