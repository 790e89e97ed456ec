import type { Proposal } from "../pipeline/proposal.ts";
import type { Lesson } from "../ranking/lesson.ts";

// Every repository here is `owner/name` in lower case, and every time is in milliseconds since 1970.

/** What docNerd remembers from one job to the next. Every write is safe to repeat, but `spend.add`. */
export interface Records {
  readonly tracks: Tracks;
  readonly runs: Runs;
  readonly lessons: {
    /** A page has one lesson from comments and one from merging, for each pull request: the latest. */
    add(origin: Origin, lessons: readonly Lesson[]): Promise<void>;
    /** The newest 2,000, newest first. */
    of(repository: string): Promise<Lesson[]>;
  };
  /** Which pull requests have had a commit as their head. GitHub's events leave that out for forks. */
  readonly heads: {
    add(origin: Origin, commit: string, pull: WatchedPull): Promise<void>;
    pullsAt(repository: string, commit: string): Promise<WatchedPull[]>;
  };
  /** The id of the latest `cancel` comment on a pull request, or 0. A smaller id never replaces it. */
  readonly cancellations: {
    add(origin: Origin, pull: number, comment: number): Promise<void>;
    latest(repository: string, pull: number): Promise<number>;
  };
  /** Dollars, by repository and UTC day. */
  readonly spend: { add(origin: Origin, dollars: number): Promise<void> };
}

/** The source repository that a record belongs to. When the App leaves it, the record goes. */
export interface Origin {
  readonly installation: number;
  readonly repository: string;
}

export interface WatchedPull {
  readonly pull: number;
  /** Whether the end of a workflow or job can change its check. */
  readonly awaitsCi: boolean;
}

/** docNerd's hold on one work branch and its docs PR. It starts with the first run, before either exists. */
export interface Track extends Origin {
  /** The source pull request. For a rolling docs PR, the first that went into it. */
  readonly pull: number;
  readonly isRolling: boolean;
  /** The docs repository, and its branch that the docs PR targets. */
  readonly docs: string;
  readonly branch: string;
  /** `withdrawn` is closed by docNerd, and `closed` by a person. */
  readonly state: "unopened" | "open" | "withdrawn" | "closed" | "merged";
  readonly docsPull?: { readonly number: number; readonly url: string };
  /** Whether it follows an open source pull request, and ends or becomes ready with it. */
  readonly awaitsSource: boolean;
  /** What people asked for in their own words, to be given to the writer again. */
  readonly guidance: readonly string[];
  readonly covers: readonly Covered[];
}

/** A source pull request that a docs PR documents. */
export interface Covered {
  readonly pull: number;
  /** Its head when it was last read. */
  readonly commit: string;
  /** The pages that docNerd edited for it. */
  readonly pages: readonly string[];
  /** Markdown list items. */
  readonly releaseNote: readonly string[];
}

export type Ending = "merged-untouched" | "merged-changed" | "closed";

export interface Tracks {
  /** Replaces the one with the same repository, pull, branch and `isRolling`. */
  put(track: Track): Promise<void>;
  /** Its own, and the rolling ones that cover it. Oldest first. */
  ofSource(repository: string, pull: number): Promise<Track[]>;
  ofDocsPull(docs: string, number: number): Promise<Track | undefined>;
  /** The unopened and open ones that target a branch. Oldest first. */
  onto(docs: string, branch: string): Promise<Track[]>;
  /** Counts how a track's docs PR ended, once. Undefined takes that back, for one that was reopened. */
  setEnding(track: Track, ending: Ending | undefined): Promise<void>;
}

/** `merge` opens a docs PR for a merged change, and `update` brings an open one up to date with it. */
export type Cause =
  "comment" | "preview" | "revise" | "correction" | "button" | "merge" | "update" | "conflict";

export type RunOutcome = "running" | "published" | "previewed" | "no-edits" | "failed" | "cancelled";

/** One run for one docs branch. Its job and its branch identify it. */
export interface NewRun extends Origin {
  readonly job: string;
  readonly branch: string;
  readonly pull: number;
  readonly title: string;
  readonly url: string;
  readonly cause: Cause;
  readonly asker?: string;
}

export interface RunSummary extends NewRun {
  readonly id: number;
  /** A run that was still going when its job ended is `cancelled` if the job was, and otherwise `failed`. */
  readonly outcome: RunOutcome;
  readonly startedAt: number;
  readonly endedAt?: number;
  /** The stages of the latest attempt, in order. */
  readonly stages: readonly { readonly name: string; readonly at: number }[];
  readonly dollars?: number;
  readonly docsUrl?: string;
}

export interface RunEnding {
  readonly outcome: Exclude<RunOutcome, "running">;
  readonly dollars?: number;
  readonly docsUrl?: string;
  readonly report: RunReport;
}

/** What is kept of a proposal: each edit as a patch, in place of the page's two texts. */
export interface RunReport {
  readonly proposal?: Omit<Proposal, "edits" | "otherWrites" | "receipt"> & {
    readonly edits: readonly { readonly path: string; readonly why: string; readonly patch: string }[];
  };
  readonly receipt: Proposal["receipt"];
  readonly error?: string;
}

/** Other jobs' runs in the last 24 hours, and all dollars in this UTC month, this job's included. */
export interface Usage {
  readonly runs: number;
  readonly runsOfAsker: number;
  readonly dollars: number;
}

export interface Runs {
  /**
   * Records the runs of one job as `running`, unless `objections` returns any. It returns them with the
   * usage. Two jobs cannot both take the last run of a quota. A job that has been admitted is admitted
   * again without a question, and its runs keep their ids but lose their stages.
   */
  admit(
    runs: readonly [NewRun, ...NewRun[]],
    objections: (usage: Usage) => readonly string[],
  ): Promise<{ readonly usage: Usage; readonly objections: readonly string[] }>;
  addStage(job: string, branch: string, name: string): Promise<void>;
  end(job: string, branch: string, ending: RunEnding): Promise<void>;
  /** Newest first. */
  ofPull(repository: string, pull: number): Promise<RunSummary[]>;
}
