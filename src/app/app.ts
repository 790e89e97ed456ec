import type { Probot } from "probot";
import { mayBeCommand } from "../commands/parse.ts";
import { memoryBlobCache } from "../github/blob-cache.ts";
import { connectAsApp } from "../github/connect.ts";
import { answerComment } from "../jobs/answer-comment.ts";
import { claudeFor } from "../jobs/model.ts";
import type { Operator } from "../jobs/operator.ts";

import { Inbox } from "./inbox.ts";

/** Turns GitHub's events into jobs. A handler only takes the request in, since GitHub waits just 10 s. */
export function listen(probot: Probot, operator: Operator): Inbox {
  const inbox = new Inbox();
  const cache = memoryBlobCache();
  const modelFor = claudeFor(operator, probot.log);

  probot.on("issue_comment.created", ({ payload: { issue, comment, repository, installation } }) => {
    const author = comment.user;
    if (!issue.pull_request || !installation || !author || author.type === "Bot") return;
    if (!mayBeCommand(comment.body)) return;

    const repo = { owner: repository.owner.login, name: repository.name };
    const request = {
      repo,
      pull: issue.number,
      comment: { id: comment.id, author: author.login, body: comment.body },
    };
    const log = probot.log.child({ repository: repository.full_name, pr: issue.number });
    const id = String(comment.id);
    inbox.accept(id, `${repository.id} ${issue.number}`, async () => {
      const github = connectAsApp((installationId) => probot.auth(installationId), {
        installation: { id: installation.id, repo },
        cache,
        log,
      });
      await answerComment(request, { host: "app", github, modelFor, operator, log }).catch(
        (error: unknown) => {
          log.error({ err: error }, "The comment could not be answered");
          inbox.forget(id);
        },
      );
    });
  });
  return inbox;
}
