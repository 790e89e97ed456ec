import { identity, type Json, repoJson, userJson } from "../shapes/accounts.ts";
import type { Repo } from "../state.ts";
import type { WebhookEvent } from "../webhooks.ts";

export function repoEvent(repo: Repo, name: string, sender: string, fields: Json): WebhookEvent {
  const payload = {
    repository: repoJson(repo),
    sender: userJson(repo.world, sender),
    ...(repo.installation && { installation: identity("Installation", repo.installation.id) }),
    ...fields,
  };
  return { name, payload };
}
