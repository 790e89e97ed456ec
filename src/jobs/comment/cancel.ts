import { repoKey } from "../../github/github.ts";
import { Conversation } from "../conversation.ts";
import { count } from "../report/markdown.ts";
import { progressReply } from "../report/replies.ts";
import type { Reply } from "../respond.ts";
import type { AppServices, Tracking } from "../services.ts";
import { runTaskIn, type TaskOf } from "../task.ts";
import { whereToReply, type CommandContext } from "./context.ts";
import { pendingRuns, type Pending } from "./pending.ts";

/** Stops what was asked for before this comment. Its own event may come late, and must not stop what came after. */
export async function cancel(context: CommandContext, services: AppServices): Promise<Reply> {
  const { source, pull, request } = context;
  const { records, queue, installation } = services.tracking;
  if (!request.review)
    await records.cancellations.add({ installation, repository: repoKey(source) }, pull, request.comment.id);

  const isLater = ({ task }: Pending): boolean =>
    task.kind === "comment" && !task.review && !request.review && task.comment.id > request.comment.id;
  const jobs = (await pendingRuns(context, services.tracking)).filter((job) => !isLater(job));
  // An earlier attempt may have cancelled them, so this says only how things stand.
  if (jobs.length === 0) return { text: "Nothing from before your comment is still running or waiting." };

  // The last first, or the end of each would let the next one start.
  for (const { id } of jobs.toReversed()) await queue.cancel({ job: id });
  for (const job of jobs) await markCancelled(job, services);
  return {
    text: `I cancelled ${count(jobs.length, "request")}. Any commit that I had already pushed stays.`,
  };
}

/** Whether the request's event was overtaken by that of a `cancel` which was written after it. */
export async function wasCancelled(
  { source, pull, request }: CommandContext,
  { records }: Tracking,
): Promise<boolean> {
  return (
    !request.review &&
    !request.retry &&
    request.comment.id < (await records.cancellations.latest(repoKey(source), pull))
  );
}

/** The operator's cancellation comes with no comment, so whoever asked must be told. */
export async function tellOfStop(
  { job }: TaskOf<"stopped">,
  services: AppServices,
): Promise<"answered" | "ignored"> {
  const task = runTaskIn((await services.tracking.queue.find(job))?.task);
  if (!task) return "ignored";
  await markCancelled(
    { id: job, task },
    services,
    "Whoever runs docNerd cancelled my work on this. Ask for docs again to restart it.",
  );
  return "answered";
}

async function markCancelled({ id, task }: Pending, services: AppServices, result?: string): Promise<void> {
  const here = await services.github.open(task.repo);
  if (!here) return;
  const replyTo =
    task.kind === "comment"
      ? whereToReply(task, here)
      : { comments: here.comments, pull: task.pull, key: id };
  const conversation = new Conversation(replyTo, services);
  if (!(await conversation.resume())) await conversation.end(progressReply("cancelled"), result);
}
