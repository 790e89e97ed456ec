import type { Snapshot } from "../files/snapshot.ts";
import type { Enclosure, Fact } from "./facts/fact.ts";

/** A pull request or a range of commits, as GitHub or git lists it. All of its text is a stranger's. */
export interface ChangeListing {
  readonly title: string;
  readonly body: string;
  readonly labels: readonly string[];
  readonly commitMessages: readonly string[];
  readonly files: readonly ListedFile[];
  /** How many more files changed than could be listed. */
  readonly unlistedFiles: number;
  /** The repository at the merge base. */
  readonly before: Snapshot;
  readonly after: Snapshot;
}

export interface ListedFile {
  readonly path: string;
  /** Differs from `path` only after a rename. */
  readonly previousPath: string;
  readonly status: "added" | "removed" | "modified" | "renamed";
  /** Unified diff hunks with no file header. Absent for binary and very large files. */
  readonly patch?: string;
}

/** A change, read and ready for the pipeline. */
export interface Change {
  readonly title: string;
  readonly body: string;
  readonly labels: readonly string[];
  readonly commitMessages: readonly string[];
  /** Most relevant to the docs first. */
  readonly files: readonly ChangedFile[];
  readonly facts: readonly Fact[];
  readonly enclosures: readonly Enclosure[];
  readonly unread: readonly UnreadFile[];
  readonly unlistedFiles: number;
}

export interface ChangedFile extends ListedFile {
  readonly role: FileRole;
  readonly patch: string;
  /** The whole text of each side, where it exists and was read. */
  readonly before?: string;
  readonly after?: string;
}

/** What a file is to the docs, most relevant first. */
export const FILE_ROLES = ["relevant", "source", "prose", "test", "tooling", "generated", "lock"] as const;
export type FileRole = (typeof FILE_ROLES)[number];

export interface UnreadFile {
  readonly path: string;
  readonly reason: "excluded" | "binary" | "too-large" | "did-not-fit";
}

export const NO_CHANGE: Change = {
  title: "",
  body: "",
  labels: [],
  commitMessages: [],
  files: [],
  facts: [],
  enclosures: [],
  unread: [],
  unlistedFiles: 0,
};
