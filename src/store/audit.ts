export const AUDIT_EVENTS = ["asked", "decided", "wrote"] as const;

/** It outlives an uninstall, so it holds names and reasons, and no code or page text. */
export interface NewEntry {
  readonly event: (typeof AUDIT_EVENTS)[number];
  /** The source repository, as `owner/name` in lower case. */
  readonly repository: string;
  readonly pull?: number;
  /** A login. Absent for docNerd itself, and `(operator)` for whoever holds the admin token. */
  readonly actor?: string;
  /** Ties together the entries of one request. */
  readonly job: string;
  /** A word or two, such as `doc`, `refused` or `commit`. */
  readonly action: string;
  readonly detail: Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;
}

export interface Entry extends NewEntry {
  /** From 1, with no gaps. */
  readonly seq: number;
  /** An ISO time. */
  readonly at: string;
  /** Covers this entry and the hash of the one before. */
  readonly hash: string;
}

export interface AuditFilter extends Partial<
  Pick<NewEntry, "event" | "repository" | "pull" | "actor" | "job" | "action">
> {
  /** Milliseconds since 1970. `until` is exclusive. */
  readonly since?: number;
  readonly until?: number;
  /** Only entries with a smaller `seq`. */
  readonly before?: number;
  readonly limit: number;
}

export type Verification =
  | { readonly kind: "intact"; readonly entries: number; readonly head?: string }
  | { readonly kind: "broken"; readonly seq: number; readonly why: string };

/** Who asked, what was decided and why, and what was written. Entries are only ever added. */
export interface AuditLog {
  /** An entry with a `key` is added once, however often a resumed job repeats it. */
  append(entry: NewEntry, key?: string): Promise<void>;
  /** Newest first. */
  find(filter: AuditFilter): Promise<Entry[]>;
  /** A chain alone cannot show that its end was cut off. A `known` hash, kept elsewhere, must still be in it. */
  verify(known?: string): Promise<Verification>;
}
