import { readSettings } from "../configuration.ts";
import { mayShow } from "../docs-repository.ts";
import { refusalReply } from "../report/replies.ts";
import { isFailure, resultReply } from "../report/result.ts";
import { respond, type Attempt } from "../respond.ts";
import type { AppServices } from "../services.ts";
import { branchesForBase } from "../targets.ts";
import type { TaskOf } from "../task.ts";
import { documentPull } from "./document.ts";
import { openRequest, showingProgress } from "./open.ts";
import type { BranchResult, DocRequest } from "./request.ts";

/** Nobody on the pull request knows why docNerd speaks, unless it says. */
const OCCASIONS: Readonly<Record<TaskOf<"run">["cause"], string | undefined>> = {
  button: undefined,
  merge: "This has merged, and `watch.on_merge` asks me for its docs.",
  update: "This merged with commits that its docs PR did not describe, so I went over it again.",
  conflict: "The docs PR for this came into conflict with its target, so I went over it again.",
};

/** Makes a run that no comment asked for. It answers on the source pull request, if there is news. */
export async function runUnprompted(
  task: TaskOf<"run">,
  services: AppServices,
  attempt: Attempt,
): Promise<"answered" | "failed"> {
  const { pull, cause, asker, except, isRolling } = task;
  const { id } = services.tracking.job;
  const source = await services.github.open(task.repo);
  if (!source) return "failed";

  return respond({ comments: source.comments, pull, key: id }, services, attempt, async (conversation) => {
    if (asker !== undefined && (await source.permissionOf(asker)) !== "write")
      return { text: refusalReply() };
    const opened = await openRequest(source, await readSettings(source, services), asker, services);
    const mapped = async (): Promise<string[]> =>
      branchesForBase((await source.pulls.get(pull)).base.branch, opened.settings, source, opened.docs);
    // `auto` explains itself when nothing is mapped. A merge into an unmapped branch is nobody's concern.
    const branches = task.branches ?? (cause === "button" ? ["auto"] : await mapped());
    const isResumed = !attempt.isFirstAttempt;
    const request = { ...opened, id, cause, pullNumber: pull, branches, except, isRolling, isResumed };

    const results = await documentPull(
      request,
      services,
      cause === "button" ? showingProgress(conversation, request) : {},
    );
    const news = results.filter((result) => isNews(result, request));
    const text = news.length > 0 ? resultReply(results, request, OCCASIONS[cause]) : undefined;
    return { text, isFailure: results.some(isFailure) };
  });
}

function isNews(result: BranchResult, { cause, source, docs }: DocRequest): boolean {
  if (cause === "button" || isFailure(result)) return true;
  switch (result.kind) {
    case "ended":
      return false;
    case "no-edits":
      return cause === "merge" && result.proposal.fates.some(({ fate }) => fate.kind === "left-out");
    case "published":
      // The docs PR's own timeline shows an update, unless the evidence may not go there.
      return cause === "merge" || !mayShow(source, docs);
    default:
      return true;
  }
}
