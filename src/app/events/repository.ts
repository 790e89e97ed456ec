import { repoKey, repoNamed } from "../../github/github.ts";

/** A repository, as an event names it. */
export interface EventRepository {
  readonly full_name: string;
}

export function keyOf({ full_name }: EventRepository): string {
  return repoKey(repoNamed(full_name));
}
