/** What new definitions do to the old ones. */

import { listed, shortened } from "../../base/wording.js";
import { type Diagnostic, diagnose } from "../../grammar/diagnostic.js";
import type { Definition } from "./language.js";
import { Links } from "./links.js";

const MOST_NAMED = 6;

export function namesOf(definitions: readonly Definition[]): Set<string> {
  return new Set(definitions.flatMap(({ names }) => names));
}

export function namesText(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
  return listed([...names.slice(0, MOST_NAMED).map((name) => shortened(name)), ...more], "and");
}

/** Each keeps only the uses that are of definitions. One that hides cannot see those after it. */
export function narrowed(added: readonly Definition[], old: readonly Definition[]): Definition[] {
  const earlier = namesOf(old);
  const every = namesOf([...old, ...added]);
  return added.map((definition) => {
    const known = definition.hides ? earlier : every;
    const uses = definition.uses.filter((name) => known.has(name));
    const missed = definition.uses.filter((name) => !known.has(name));
    for (const name of definition.names) earlier.add(name);
    return { ...definition, uses, missed };
  });
}

function withDefinition(all: readonly Definition[], fresh: Definition): Definition[] {
  const others = all.filter(({ names }) => !names.some((name) => fresh.names.includes(name)));
  if (fresh.hides || others.length === all.length) return [...all, fresh];
  const replaced = [...others, fresh];
  const group = new Links(replaced).groups().find((members) => members.includes(fresh)) ?? [];
  const isCircular = group.length > 1 || fresh.uses.some((name) => fresh.names.includes(name));
  // A value that is made from its old self can only hide that.
  return isCircular && !group.every(({ isRecursive }) => isRecursive) ? [...all, fresh] : replaced;
}

/** `added` takes the place of `outdated`, which is what the same file gave before, and overrides what came since. */
export function revised(
  old: readonly Definition[],
  added: readonly Definition[],
  outdated: ReadonlySet<Definition>,
): Definition[] {
  const first = old.findIndex((definition) => outdated.has(definition));
  const place = first < 0 ? old.length : first;
  const names = namesOf(added);
  const later = old
    .slice(place)
    .filter((one) => !outdated.has(one) && !one.names.some((name) => names.has(name)));
  return [...added.reduce(withDefinition, old.slice(0, place)), ...later];
}

/** A warning for each name that has a new meaning, while some definitions keep the old. */
export function staleUses(all: readonly Definition[], added: readonly Definition[]): Diagnostic[] {
  const links = new Links(all);
  const fresh = new Set(added);
  const old = all.filter((definition) => !fresh.has(definition));
  const oldNames = namesOf(old);
  return [...namesOf(added)]
    .filter((name) => oldNames.has(name))
    .flatMap((name) => {
      const keepsOld = (user: Definition): boolean =>
        (user.uses.includes(name) || (user.isRecursive && user.names.includes(name))) &&
        !fresh.has(links.meaning(name, user) ?? user);
      const users = [...links.withUsers(old.filter(keepsOld))]
        .filter((user) => !fresh.has(user))
        .flatMap((user) => user.names.filter((own) => links.latest(own) === user));
      if (users.length === 0) return [];
      const [verb, them] = users.length > 1 ? ["use", "them"] : ["uses", "it"];
      const message = `${namesText(users)} still ${verb} the earlier ${shortened(name)}`;
      return [diagnose(message, undefined, `define ${them} again to use the new one`)];
    });
}

/** A warning for each definition that came before a lesser name which it mentions, and so took that for something else. */
export function earlyUses(old: readonly Definition[], added: readonly Definition[]): Diagnostic[] {
  const links = new Links(old);
  const lesser = new Set(added.flatMap(({ names }) => names.slice(1)));
  return old.flatMap((user) => {
    const [name = ""] = user.names;
    const missed = [...new Set(user.missed)].filter((word) => lesser.has(word));
    if (missed.length === 0 || links.latest(name) !== user) return [];
    const message = `${shortened(name)} was defined before ${namesText(missed)}, and takes a variable for that`;
    return [diagnose(message, undefined, "define it again")];
  });
}

/** A warning for each definition that has gone because another took only a lesser name of it, such as a constructor's. */
export function displaced(gone: readonly Definition[], all: readonly Definition[]): Diagnostic[] {
  const names = namesOf(all);
  return gone.flatMap(({ names: [name = "", ...others] }) => {
    const taken = others.filter((other) => names.has(other));
    return names.has(name)
      ? []
      : [diagnose(`${shortened(name)} is forgotten, since ${namesText(taken)} is defined anew`)];
  });
}
