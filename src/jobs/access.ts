import type { Repository } from "../github/github.ts";
import type { NewEntry } from "../store/audit.ts";
import type { Services } from "./services.ts";

/** Puts a request in the audit log, and lets it through unless a person without write access made it. */
export async function mayAsk(
  source: Repository,
  { actor, action, detail }: Pick<NewEntry, "actor" | "action" | "detail">,
  { tracking }: Services,
): Promise<boolean> {
  const isAllowed = actor === undefined || (await source.permissionOf(actor)) === "write";
  // The log is for ever, so a stranger's words stay out of it.
  await tracking?.audit({ event: "asked", actor, action, detail: isAllowed ? detail : {} });
  if (!isAllowed) {
    const why = [`${actor} has no write access to the source repository.`];
    await tracking?.audit({ event: "decided", action: "refused", detail: { why } });
  }
  return isAllowed;
}
