import { setImmediate } from "node:timers/promises";
import { sha256 } from "../../digest.ts";
import type { Verification } from "../audit.ts";
import type { Database } from "../database.ts";
import { bufferOf, linkIn, rowOf, type AuditRow, type Bytes } from "./row.ts";

const READ_AT_ONCE = 500;

const COLUMNS = [
  "at",
  "event",
  "repository_key",
  "pull",
  "actor_key",
  "job_key",
  "action_key",
  "key",
  "hash",
  "entry",
] as const satisfies readonly (keyof AuditRow)[];

type StoredRow = { readonly seq: number } & Readonly<Record<(typeof COLUMNS)[number], Bytes>>;

export async function verifyChain(database: Database, known?: string): Promise<Verification> {
  let entries = 0;
  let head: string | undefined;
  let isKnownMissing = known !== undefined;
  for await (const row of storedRows(database)) {
    const seq = entries + 1;
    const why = faultIn(row, seq, head);
    if (why) return { kind: "broken", seq: Math.min(seq, row.seq), why };
    entries = seq;
    head = bufferOf(row.hash).toString();
    if (head === known?.toLowerCase()) isKnownMissing = false;
  }
  if (!isKnownMissing) return { kind: "intact", entries, head };
  const why =
    "No entry has the known hash: the end was cut off, the log was rewritten, or it is another log.";
  return { kind: "broken", seq: entries + 1, why };
}

async function* storedRows({ db, bytesOf }: Database): AsyncGenerator<StoredRow> {
  const first = db
    .selectFrom("audit")
    .select("audit.seq")
    .select(COLUMNS.map((column) => bytesOf(column).as(column)))
    .orderBy("audit.seq")
    .limit(READ_AT_ONCE);
  for (let batch = first; ;) {
    const rows = await batch.execute();
    yield* rows;
    const last = rows.at(-1);
    if (!last) return;
    batch = first.where("audit.seq", ">", last.seq);
    // SQLite answers without yielding, so a long log would otherwise keep webhooks waiting.
    await setImmediate();
  }
}

function faultIn(row: StoredRow, seq: number, previous: string | undefined): string | undefined {
  if (row.seq > seq) return `It is missing: the next entry is ${row.seq}.`;
  if (row.seq !== seq) return "Its number is out of sequence.";
  const entry = bufferOf(row.entry);
  if (!holds(row.hash, sha256(entry))) return "Its content does not match its hash.";
  const link = linkIn(entry.toString());
  if (!link) return "Its content is not an audit entry.";
  if (link.seq !== seq) return `It was written as entry ${link.seq}.`;
  if (link.previous !== previous) return "It does not follow the entry before it: one of them was rewritten.";
  const expected = rowOf(link, entry.toString());
  const changed = COLUMNS.find((column) => !holds(row[column], expected[column]));
  return changed && `Its column "${changed}" does not match its content.`;
}

function holds(stored: Bytes, value: string | number | null): boolean {
  if (stored === null || value === null) return stored === value;
  return bufferOf(stored).equals(Buffer.from(String(value)));
}
