import { z } from "zod";
import { sha256 } from "../../digest.ts";
import { AUDIT_EVENTS, type AuditFilter } from "../audit.ts";
import { keyOf } from "../records/tables.ts";

/** `hash` is of the bytes of `entry`. Every other column follows from `entry`, and only serves to find it. */
export interface AuditRow {
  seq: number;
  at: number;
  event: string;
  repository_key: string;
  pull: number | null;
  actor_key: string | null;
  job_key: string;
  action_key: string;
  key: string | null;
  hash: string;
  entry: string;
}

/** Writing and reading both pass through this, so an entry that is read serialises to the stored bytes. */
const Link = z.object({
  seq: z.number(),
  at: z.iso.datetime(),
  event: z.enum(AUDIT_EVENTS),
  repository: z.string(),
  pull: z.number().optional(),
  actor: z.string().optional(),
  job: z.string(),
  action: z.string(),
  detail: z.record(
    z.string(),
    z.union([z.string(), z.number(), z.boolean(), z.array(z.string()).readonly()]),
  ),
  /** A digest of the key that it was appended with. */
  key: z.string().optional(),
  /** The hash of the entry before. The first has none. */
  previous: z.string().optional(),
});

/** All of an entry that its hash covers. */
export type Link = z.output<typeof Link>;

/** Columns are read as bytes: decoding can hide a change, and libsql aborts on text that is not UTF-8. */
export type Bytes = Uint8Array | ArrayBuffer | null;

export function bufferOf(bytes: Bytes): Buffer {
  return Buffer.from(bytes instanceof ArrayBuffer ? new Uint8Array(bytes) : (bytes ?? []));
}

export function textOf(link: Link): string {
  return JSON.stringify(Link.parse(link));
}

export function linkIn(text: string): Link | undefined {
  try {
    return Link.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function rowOf(link: Link, entry: string): AuditRow {
  const { seq, at, event, repository, pull, actor, job, action, key } = link;
  return {
    seq,
    at: Date.parse(at),
    event,
    repository_key: nameKey(repository),
    pull: pull ?? null,
    actor_key: actor === undefined ? null : nameKey(actor),
    job_key: keyOf(job),
    action_key: keyOf(action),
    key: key ?? null,
    hash: sha256(entry),
    entry,
  };
}

/** The columns that a filter asks for. Those that it leaves open are undefined. */
export function columnsOf({ event, repository, pull, actor, job, action }: AuditFilter): Partial<AuditRow> {
  return {
    event,
    pull,
    repository_key: repository && nameKey(repository),
    actor_key: actor && nameKey(actor),
    job_key: job && keyOf(job),
    action_key: action && keyOf(action),
  };
}

function nameKey(name: string): string {
  return keyOf(name.toLowerCase());
}
