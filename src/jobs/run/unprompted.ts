import { repoKey, type Repository } from "../../github/github.ts";
import { paragraphs } from "../../text/compose.ts";
import { mayAsk } from "../access.ts";
import { readSettings } from "../configuration.ts";
import type { Conversation } from "../conversation.ts";
import { mayShow } from "../docs-repository.ts";
import { scheduleFollow } from "../follow/schedule.ts";
import { errorReply, refusalReply } from "../report/replies.ts";
import { isFailure, resultReply } from "../report/result.ts";
import { respond, type Attempt, type Reply } from "../respond.ts";
import type { AppServices, Tracking } from "../services.ts";
import { branchesForBase } from "../targets.ts";
import type { TaskOf } from "../task.ts";
import { documentPull } from "./document.ts";
import { openRequest, showingProgress } from "./open.ts";
import { needsOpenPull, type BranchResult, type DocRequest } from "./request.ts";

/** Nobody on the pull request knows why docNerd speaks, unless it says. */
const OCCASIONS: Readonly<Record<TaskOf<"run">["cause"], string | undefined>> = {
  button: undefined,
  merge: "This has merged, and `watch.on_merge` asks me for its docs.",
  update: "This merged with commits that its docs PR did not describe, so I set out to update that PR.",
  conflict: "The docs PR for this came into conflict with its target branch, so I set out to redo my edits.",
};

/** Makes a run that no comment asked for. It answers on the source pull request, if there is news. */
export async function runUnprompted(
  task: TaskOf<"run">,
  services: AppServices,
  attempt: Attempt,
): Promise<"answered" | "failed"> {
  const { repo, pull, cause } = task;
  const { tracking } = services;
  const source = await services.github.open(repo);
  if (!source) return "failed";
  if (needsOpenPull(cause)) await followAfterwards(task, tracking);
  return respond(
    { comments: source.comments, pull, key: tracking.job.id },
    services,
    attempt,
    (conversation) => documentAndReply(task, source, conversation, services, attempt),
    (error) => paragraphs(OCCASIONS[cause], errorReply(error)),
  );
}

/** These jobs wait behind this one, and say so on the docs PR if it comes to nothing. */
async function followAfterwards(
  { repo, pull, isRolling = false }: TaskOf<"run">,
  { records, job, queue }: Tracking,
): Promise<void> {
  for (const track of await records.tracks.ofSource(repoKey(repo), pull))
    if (track.state === "open" && track.isRolling === isRolling) await scheduleFollow(track, job.id, queue);
}

async function documentAndReply(
  task: TaskOf<"run">,
  source: Repository,
  conversation: Conversation,
  services: AppServices,
  { isFirstAttempt }: Attempt,
): Promise<Reply> {
  const { pull, cause, asker, except, isRolling } = task;
  const { id } = services.tracking.job;
  if (!(await mayAsk(source, { actor: asker, action: cause, detail: { branches: task.branches } }, services)))
    return { text: refusalReply() };
  const opened = await openRequest(source, await readSettings(source, services), asker, services);
  const mapped = async (): Promise<string[]> =>
    branchesForBase((await source.pulls.get(pull)).base.branch, opened.settings, source, opened.docs);
  // `auto` explains itself when nothing is mapped. A merge into an unmapped branch is nobody's concern.
  const branches = task.branches ?? (cause === "button" ? ["auto"] : await mapped());
  // A press of the button had not begun its run until it was acknowledged.
  const isResumed = cause === "button" ? conversation.wasStarted : !isFirstAttempt;
  const request = {
    ...opened,
    id,
    cause,
    pullNumber: pull,
    branches,
    except,
    only: task.retry?.branch,
    isRolling,
    isResumed,
  };

  const results = await documentPull(
    request,
    services,
    cause === "button" ? showingProgress(conversation, request) : {},
  );
  const hasNews = results.some((result) => isNews(result, request));
  return {
    text: hasNews ? resultReply(results, request, OCCASIONS[cause]) : undefined,
    isFailure: results.some(isFailure),
  };
}

function isNews(result: BranchResult, { cause, source, docs }: DocRequest): boolean {
  if (cause === "button" || isFailure(result)) return true;
  switch (result.kind) {
    case "ended":
      return false;
    case "no-edits": {
      const { findings, fates } = result.proposal;
      return findings.length > 0 || (cause === "merge" && fates.some(({ fate }) => fate.kind === "left-out"));
    }
    case "published":
      // The docs PR's own timeline shows an update, unless the evidence may not go there.
      return cause === "merge" || !mayShow(source, docs);
    default:
      return true;
  }
}
