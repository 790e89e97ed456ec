import { mayBeCommand } from "../../commands/parse.ts";
import { commentKey, requestIn } from "../../jobs/comment/event.ts";
import { schedule } from "../../jobs/task.ts";
import type { Intake } from "../intake.ts";

export function receiveComments({ on, queue }: Intake): void {
  on(["issue_comment.created", "pull_request_review_comment.created"], ({ payload }) => {
    const request = mayBeCommand(payload.comment.body) ? requestIn(payload) : undefined;
    if (!request || !payload.installation) return undefined;
    return schedule(
      { queue, installation: payload.installation.id },
      `comment:${commentKey(request)}`,
      request,
    );
  });
}
