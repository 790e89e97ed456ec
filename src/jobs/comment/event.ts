import { z } from "zod";
import { isMarked } from "../../github/comments.ts";
import type { TaskOf } from "../task.ts";

const newComment = z.object({
  action: z.literal("created"),
  repository: z.object({ name: z.string(), owner: z.object({ login: z.string() }) }),
  issue: z.object({ number: z.number(), pull_request: z.object({}).optional() }).optional(),
  pull_request: z.object({ number: z.number() }).optional(),
  comment: z.object({
    id: z.number(),
    body: z.string(),
    user: z.object({ login: z.string(), type: z.string().optional() }),
    // Only a review comment has the rest.
    path: z.string().optional(),
    in_reply_to_id: z.number().nullish(),
    diff_hunk: z.string().default(""),
  }),
});

/** A hunk ends with the line that was commented on. */
const EXCERPT_LINES = 4;

/** The request in the payload of a comment or a review comment. Only a person's new one on a pull request counts. */
export function requestIn(payload: unknown): TaskOf<"comment"> | undefined {
  const event = newComment.safeParse(payload).data;
  const pull = event?.issue?.pull_request ? event.issue.number : event?.pull_request?.number;
  if (!event || pull === undefined) return undefined;
  const { id, body, user, path, in_reply_to_id, diff_hunk } = event.comment;
  // With a personal token, docNerd's replies look like its owner's comments, and the owner may still ask.
  if (user.type === "Bot" || isMarked(body)) return undefined;
  // The line's number would be wrong if a commit came between the comment and its job. Its text would not.
  const excerpt = diff_hunk.split("\n").slice(1).slice(-EXCERPT_LINES).join("\n");
  return {
    kind: "comment",
    repo: { owner: event.repository.owner.login, name: event.repository.name },
    pull,
    comment: { id, author: user.login, body },
    ...(path !== undefined && { review: { thread: in_reply_to_id ?? id, path, excerpt } }),
  };
}

/** Comments and review comments draw their ids from different series. A retry is answered afresh. */
export function commentKey({ comment, review, retry }: TaskOf<"comment">): string {
  return `${review ? "review-" : ""}${comment.id}${retry ? `-retry-${retry.run}` : ""}`;
}
