import { answerComment } from "./comment/answer.ts";
import { tellOfStop } from "./comment/cancel.ts";
import { follow } from "./follow/follow.ts";
import { sendNotice } from "./notice.ts";
import { prepareDocs } from "./prepare.ts";
import type { Attempt } from "./respond.ts";
import { runUnprompted } from "./run/unprompted.ts";
import type { AppServices } from "./services.ts";
import type { Task } from "./task.ts";
import { checkPull } from "./watch/check.ts";

/** Does one stored task, and returns its outcome. Those that answer to nobody give up in silence. */
export async function perform(task: Task, services: AppServices, attempt: Attempt): Promise<string> {
  switch (task.kind) {
    case "comment":
      return answerComment(task, services, attempt);
    case "run":
      return runUnprompted(task, services, attempt);
    case "check":
      return checkPull(task, services, attempt.giveUp);
    case "follow":
      return attempt.giveUp ? "failed" : follow(task, services);
    case "stopped":
      return attempt.giveUp ? "failed" : tellOfStop(task, services);
    case "notice":
      return attempt.giveUp ? "unsent" : sendNotice(task.text, services);
    case "prepare":
      return attempt.giveUp ? "failed" : prepareDocs(task.repo, services);
  }
}
