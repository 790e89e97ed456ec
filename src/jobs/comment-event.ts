import { z } from "zod";
import { isMarked } from "../github/comments.ts";
import type { CommentRequest } from "./services.ts";

const newPullComment = z.object({
  action: z.literal("created"),
  repository: z.object({ name: z.string(), owner: z.object({ login: z.string() }) }),
  issue: z.object({ number: z.number(), pull_request: z.object({}) }),
  comment: z.object({
    id: z.number(),
    body: z.string(),
    user: z.object({ login: z.string(), type: z.string().optional() }),
  }),
});

/** The request in an `issue_comment` payload. Only a person's new comment on a pull request is one. */
export function requestIn(payload: unknown): CommentRequest | undefined {
  const event = newPullComment.safeParse(payload).data;
  if (!event) return undefined;
  const { repository, issue, comment } = event;
  // With a personal token, docNerd's replies look like its owner's comments, and the owner may still ask.
  if (comment.user.type === "Bot" || isMarked(comment.body)) return undefined;
  return {
    repo: { owner: repository.owner.login, name: repository.name },
    pull: issue.number,
    comment: { id: comment.id, author: comment.user.login, body: comment.body },
  };
}
