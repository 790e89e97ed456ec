interface Linked {
  readonly id: string;
  readonly parents: readonly string[];
}

/** Commits by id. */
type Ancestry<T extends Linked> = ReadonlyMap<string, T>;

/** A commit and all that it descends from, nearest first. */
export function ancestry<T extends Linked>(head: string, read: (id: string) => T): Ancestry<T> {
  const first = read(head);
  const found = new Map([[first.id, first]]);
  // A map's iterator also visits what is added on the way.
  for (const { parents } of found.values()) {
    for (const parent of parents) if (!found.has(parent)) found.set(parent, read(parent));
  }
  return found;
}

/** Whether each commit is a parent of the one before, which leaves only one order to list them in. */
export function isChain(commits: readonly Linked[]): boolean {
  return commits.slice(1).every(({ id }, at) => commits[at]?.parents.includes(id));
}

/** The shared commits that no other shared commit descends from. Criss-cross merges leave several. */
export function nearestShared(ours: Ancestry<Linked>, theirs: Ancestry<Linked>): string[] {
  const shared = [...ours.values()].filter(({ id }) => theirs.has(id));
  const older = new Set(shared.flatMap(({ parents }) => parents));
  return shared.map(({ id }) => id).filter((id) => !older.has(id));
}
