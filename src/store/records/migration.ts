import type { Database } from "../database.ts";

/** Part of migration 2, so it never changes. Long JSON comes last, where SQLite need not read past it. */
export function createRecordTables({ serialKey }: Database["types"]): string[] {
  return [
    `create table tracks (
      seq ${serialKey},
      installation bigint not null,
      repository text not null,
      pull bigint not null,
      branch_key text not null,
      is_rolling integer not null,
      docs text not null,
      docs_pull bigint,
      state text not null,
      written_at bigint not null,
      track text not null,
      unique (repository, pull, branch_key, is_rolling)
    )`,
    "create index tracks_by_docs_pull on tracks (docs, docs_pull)",
    "create index tracks_onto on tracks (docs, branch_key, state)",
    "create index tracks_by_installation on tracks (installation)",
    `create table rolling_covers (
      track bigint not null references tracks on delete cascade,
      repository text not null,
      pull bigint not null,
      primary key (repository, pull, track)
    )`,
    "create index rolling_covers_by_track on rolling_covers (track)",

    `create table endings (
      docs text not null,
      docs_pull bigint not null,
      repository text not null,
      ending text not null,
      ended_at bigint not null,
      primary key (docs, docs_pull)
    )`,
    "create index endings_by_time on endings (ended_at)",

    `create table runs (
      id ${serialKey},
      job text not null,
      branch_key text not null,
      installation bigint not null,
      repository text not null,
      pull bigint not null,
      cause text not null,
      asker text,
      outcome text not null,
      started_at bigint not null,
      ended_at bigint,
      dollars double precision,
      docs_url text,
      request text not null,
      stages text not null,
      report text,
      unique (job, branch_key)
    )`,
    "create index runs_by_pull on runs (repository, pull)",
    "create index runs_by_repository on runs (repository, started_at)",
    "create index runs_by_time on runs (started_at)",
    "create index runs_by_installation on runs (installation)",
    "create index runs_with_report on runs (ended_at) where report is not null",

    `create table lessons (
      seq ${serialKey},
      installation bigint not null,
      repository text not null,
      key text not null,
      lesson text not null,
      unique (repository, key)
    )`,
    "create index lessons_in_order on lessons (repository, seq)",
    "create index lessons_by_installation on lessons (installation)",

    `create table heads (
      installation bigint not null,
      repository text not null,
      sha text not null,
      pull bigint not null,
      awaits_ci integer not null,
      written_at bigint not null,
      primary key (repository, sha, pull)
    )`,
    "create index heads_by_installation on heads (installation)",

    `create table cancellations (
      installation bigint not null,
      repository text not null,
      pull bigint not null,
      comment bigint not null,
      written_at bigint not null,
      primary key (repository, pull)
    )`,
    "create index cancellations_by_installation on cancellations (installation)",

    `create table spend (
      repository text not null,
      day bigint not null,
      dollars double precision not null,
      primary key (repository, day)
    )`,
    "create index spend_by_day on spend (day)",
  ];
}
