/** A page for the writer to work on. */
export interface Assignment {
  readonly path: string;
  /** The changes that the page is expected to cover. */
  readonly changes: readonly number[];
  readonly instruction: string;
  /** Present when the page is to be created. */
  readonly newPage?: NewPage;
}

export interface NewPage {
  readonly title: string;
  /** The page that it follows in the navigation. */
  readonly after?: string;
}

/** Two calls on one page would each undo the other, so a page named twice gets one assignment. */
export function onePerPage(assignments: readonly Assignment[]): Assignment[] {
  const byPath = new Map<string, Assignment>();
  for (const next of assignments) {
    const first = byPath.get(next.path);
    byPath.set(
      next.path,
      first
        ? {
            ...first,
            changes: [...new Set([...first.changes, ...next.changes])],
            instruction: `${first.instruction}\n${next.instruction}`,
          }
        : next,
    );
  }
  return [...byPath.values()];
}
