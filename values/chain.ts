/** Immutable linked lists, for stacks and environments that share their tails. */

export type Chain<Item> = { readonly first: Item; readonly rest: Chain<Item> } | undefined;

export function link<Item>(first: Item, rest: Chain<Item>): NonNullable<Chain<Item>> {
  return { first, rest };
}

export function itemAt<Item>(chain: Chain<Item>, index: number): Item | undefined {
  let rest = chain;
  for (let skipped = 0; rest && skipped < index; skipped++) rest = rest.rest;
  return rest?.first;
}

export function itemsOf<Item>(chain: Chain<Item>, limit: number = Number.POSITIVE_INFINITY): Item[] {
  const items: Item[] = [];
  for (let rest = chain; rest && items.length < limit; rest = rest.rest) items.push(rest.first);
  return items;
}
