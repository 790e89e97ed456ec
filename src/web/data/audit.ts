import type { AuditFilter, Entry } from "../../store/audit.ts";
import type { RunSummary } from "../../store/records.ts";
import { fromStore, type WebServices } from "../services.ts";
import { readPage, type Page } from "./page.ts";

const MAX_ENTRIES_OF_RUN = 200;

export function readAudit(filter: AuditFilter, services: WebServices): Promise<Page<Entry>> {
  const find = (limit: number): Promise<Entry[]> => services.store.audit.find({ ...filter, limit });
  return fromStore(services, () => readPage(filter.limit, find, ({ seq }) => seq));
}

/** Those of its job, and the operator's retry, which is filed under the job that it added. Oldest first. */
export async function entriesOf(
  { id, job, repository, pull }: RunSummary,
  services: WebServices,
): Promise<Entry[]> {
  const limit = MAX_ENTRIES_OF_RUN;
  const [own, retries] = await Promise.all([
    readAudit({ job, limit }, services),
    readAudit({ repository, pull, action: "retry", limit }, services),
  ]);
  return [...own.items, ...retries.items.filter(({ detail }) => detail.run === id)].sort(
    (a, b) => a.seq - b.seq,
  );
}
