export interface Page<Item> {
  readonly items: readonly Item[];
  /** Where the next page starts. Absent on the last. */
  readonly before?: number;
}

/** Asks for one item too many, so that the last page never links to an empty one. */
export async function readPage<Item>(
  limit: number,
  find: (limit: number) => Promise<Item[]>,
  idOf: (item: Item) => number,
): Promise<Page<Item>> {
  const found = await find(limit + 1);
  const items = found.slice(0, limit);
  return { items, before: found.length > limit ? items.map(idOf).at(-1) : undefined };
}
