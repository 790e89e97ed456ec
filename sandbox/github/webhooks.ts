import { createHmac, randomUUID } from "node:crypto";
import { identity, type Json, repoJson, userJson } from "./shapes/accounts.ts";
import { commentJson, issueJson } from "./shapes/threads.ts";
import type { Comment, Issue, Pull, Repo } from "./state.ts";

export interface WebhookEvent {
  readonly name: string;
  readonly payload: Json;
}

export type CommentAction = "created" | "edited" | "deleted" | "pinned" | "unpinned";

export function commentEvent(
  repo: Repo,
  thread: Issue | Pull,
  comment: Comment,
  action: CommentAction,
): WebhookEvent {
  const payload = {
    action,
    ...(action === "edited" && { changes: { body: { from: comment.earlierBodies.at(-1) ?? "" } } }),
    issue: issueJson(repo, thread),
    comment: commentJson(repo, thread, comment),
    repository: repoJson(repo),
    sender: userJson(repo.world, comment.author),
    ...(repo.installation && { installation: identity("Installation", repo.installation.id) }),
  };
  return { name: "issue_comment", payload };
}

export async function postEvent(
  url: string,
  event: WebhookEvent,
  secret: string,
  deliveryId: string = randomUUID(),
): Promise<number> {
  const body = JSON.stringify(event.payload);
  const response = await fetch(url, {
    method: "POST",
    body,
    headers: {
      "content-type": "application/json",
      "x-github-event": event.name,
      "x-github-delivery": deliveryId,
      "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
    },
  });
  await response.arrayBuffer();
  return response.status;
}
