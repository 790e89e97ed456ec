import { createHash } from "node:crypto";
import type { Generated } from "kysely";
import type { Cause, Ending, Origin, RunOutcome, Track } from "../records.ts";

// What people write may hold NUL or half a surrogate pair, which a text column refuses or alters.
// So it is stored only as JSON, which escapes both, and found by `keyOf`.

type Json = string;

export interface RecordTables {
  tracks: Origin & {
    seq: Generated<number>;
    pull: number;
    branch_key: string;
    is_rolling: 0 | 1;
    docs: string;
    docs_pull: number | null;
    state: Track["state"];
    written_at: number;
    track: Json;
  };
  /** The source pull requests that each rolling track covers. They go when it does. */
  rolling_covers: { track: number; repository: string; pull: number };
  /** Apart from tracks, since a track is replaced when someone asks again. */
  endings: { docs: string; docs_pull: number; repository: string; ending: Ending; ended_at: number };
  runs: Origin & {
    id: Generated<number>;
    job: string;
    branch_key: string;
    pull: number;
    cause: Cause;
    asker: string | null;
    outcome: RunOutcome;
    started_at: number;
    ended_at: number | null;
    dollars: number | null;
    docs_url: string | null;
    request: Json;
    stages: Json;
    report: Json | null;
  };
  lessons: Origin & { seq: Generated<number>; key: string; lesson: Json };
  heads: Origin & { sha: string; pull: number; awaits_ci: 0 | 1; written_at: number };
  cancellations: Origin & { pull: number; comment: number; written_at: number };
  /** `day` is the time of its UTC midnight. */
  spend: { repository: string; day: number; dollars: number };
}

/** A hash, since PostgreSQL also refuses to index long text. */
export function keyOf(...parts: readonly (string | number)[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url");
}
