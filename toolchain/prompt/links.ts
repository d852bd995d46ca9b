/** Which definitions use which. */
import { type Deep, descend, runDeep } from "../../base/deep.js";
import { append } from "../../grammar/parse.js";
import type { Definition } from "./language.js";

export class Links {
  readonly #all: readonly Definition[];
  readonly #places: ReadonlyMap<Definition, number>;
  readonly #byName = new Map<string, Definition[]>();

  constructor(all: readonly Definition[]) {
    this.#all = all;
    this.#places = new Map(all.map((definition, at) => [definition, at]));
    for (const definition of all)
      for (const name of definition.names)
        this.#byName.set(name, append(this.#byName.get(name) ?? [], definition));
  }

  /** What a name means in an entry. */
  latest(name: string): Definition | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  /** What a name means in a definition: the nearest before that, or else the one that has replaced it since. */
  meaning(name: string, user: Definition): Definition | undefined {
    if (user.isRecursive && user.names.includes(name)) return user;
    const others = this.#byName.get(name)?.filter((other) => other !== user) ?? [];
    return others.findLast((other) => this.#placeOf(other) < this.#placeOf(user)) ?? others[0];
  }

  /** These, and all that use them, directly or not. */
  withUsers(roots: readonly Definition[]): Set<Definition> {
    const users = new Map<Definition, Definition[]>();
    for (const user of this.#all)
      for (const used of this.#usedBy(user)) users.set(used, append(users.get(used) ?? [], user));
    const found = new Set(roots);
    for (const definition of found) for (const user of users.get(definition) ?? []) found.add(user);
    return found;
  }

  /** Those that use one another form a group, which comes after all that it uses. This is Tarjan's algorithm. */
  groups(): Definition[][] {
    const groups: Definition[][] = [];
    const waiting: Definition[] = [];
    /** For each that has been met, the earliest place in `waiting` that it reaches. */
    const reach = new Map<Definition, number>();
    const usedBy = (user: Definition): Definition[] => this.#usedBy(user);
    function* visit(definition: Definition): Deep<number> {
      const known = reach.get(definition);
      if (known !== undefined) return known;
      const place = waiting.push(definition) - 1;
      let earliest = place;
      reach.set(definition, place);
      for (const used of usedBy(definition)) earliest = Math.min(earliest, yield* descend(visit(used)));
      if (earliest < place) return earliest;
      const group = waiting.splice(place);
      for (const member of group) reach.set(member, Number.POSITIVE_INFINITY);
      groups.push(group);
      return Number.POSITIVE_INFINITY;
    }
    for (const definition of this.#all) runDeep(visit(definition));
    return groups;
  }

  #placeOf(definition: Definition): number {
    return this.#places.get(definition) ?? 0;
  }

  #usedBy(user: Definition): Definition[] {
    return user.uses.flatMap((name) => this.meaning(name, user) ?? []);
  }
}
