import type { Database } from "../database.ts";

/** Part of migration 3, so it never changes. */
export function createAuditTable({ appendOnly }: Database["types"]): string[] {
  return [
    `create table audit (
      seq bigint primary key,
      at bigint not null,
      event text not null,
      repository_key text not null,
      pull bigint,
      actor_key text,
      job_key text not null,
      action_key text not null,
      key text unique,
      hash text not null,
      entry text not null
    )`,
    "create index audit_by_time on audit (at)",
    "create index audit_by_repository on audit (repository_key, seq)",
    "create index audit_by_actor on audit (actor_key, seq)",
    "create index audit_by_job on audit (job_key, seq)",
    ...appendOnly,
  ];
}

const REFUSAL = "'The audit log is append-only.'";

export const SQLITE_APPEND_ONLY = [
  `create trigger audit_no_update before update on audit begin select raise(abort, ${REFUSAL}); end`,
  `create trigger audit_no_delete before delete on audit begin select raise(abort, ${REFUSAL}); end`,
  // `insert or replace` deletes a row without firing the trigger above.
  `create trigger audit_no_replace before insert on audit
    when exists (select 1 from audit where seq = new.seq or key = new.key or rowid = new.rowid)
    begin select raise(abort, ${REFUSAL}); end`,
];

export const POSTGRES_APPEND_ONLY = [
  `create or replace function audit_refuse() returns trigger language plpgsql
    as $$ begin raise exception ${REFUSAL}; end $$`,
  `create trigger audit_no_change before update or delete or truncate on audit
    for each statement execute function audit_refuse()`,
];
