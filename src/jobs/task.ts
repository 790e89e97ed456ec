import { z } from "zod";
import { mayBeUrgent } from "../commands/parse.ts";
import { repoKey } from "../github/github.ts";
import type { Queue } from "../queue/queue.ts";

const repo = z.object({ owner: z.string(), name: z.string() });
const onPull = { repo, pull: z.number() };
/** Set when the operator has one run made again. */
const retry = z.object({ run: z.number(), branch: z.string() }).optional();

/** What a stored job asks for. Jobs outlive an upgrade, so a field may be added only as optional. */
export const Task = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("comment"),
    ...onPull,
    comment: z.object({ id: z.number(), author: z.string(), body: z.string() }),
    /** Where a review comment stands. `thread` is the id of its thread's first comment. */
    review: z.object({ thread: z.number(), path: z.string(), excerpt: z.string() }).optional(),
    /** The source pull request and its lane. Set once the comment has been read, if intake guessed them wrong. */
    place: z.object({ repository: z.string(), pull: z.number(), lane: z.string() }).optional(),
    retry,
  }),
  /** A run that no comment asked for. With no branches, the settings map the base branch to some. */
  z.object({
    kind: z.literal("run"),
    ...onPull,
    cause: z.enum(["button", "merge", "update", "conflict"]),
    branches: z.array(z.string()).optional(),
    except: z.array(z.string()).optional(),
    asker: z.string().optional(),
    isRolling: z.boolean().optional(),
    retry,
  }),
  // These two say only that something has happened. The job asks GitHub how things stand, so it does not
  // matter how often or in what order the events came.
  z.object({
    kind: z.literal("follow"),
    ...onPull,
    isRolling: z.boolean().optional(),
    hasMerged: z.boolean().optional(),
  }),
  z.object({ kind: z.literal("check"), ...onPull, isRerun: z.boolean().optional() }),
  /** Tells whoever asked that the operator cancelled a job. */
  z.object({ kind: z.literal("stopped"), repo, job: z.string() }),
  z.object({ kind: z.literal("notice"), repo, text: z.string() }),
  z.object({ kind: z.literal("prepare"), repo }),
]);

export type Task = z.output<typeof Task>;
export type TaskOf<Kind extends Task["kind"]> = Extract<Task, { kind: Kind }>;

/** A stored task, if it is of a kind that makes runs. */
export function runTaskIn(stored: unknown): TaskOf<"comment" | "run"> | undefined {
  const task = Task.safeParse(stored).data;
  return task?.kind === "comment" || task?.kind === "run" ? task : undefined;
}

/** Stores a job. One whose id has been used before is dropped. */
export function schedule(
  { queue, installation }: { readonly queue: Pick<Queue, "add">; readonly installation: number },
  id: string,
  task: Task,
): Promise<void> {
  const place = task.kind === "comment" ? task.place : undefined;
  const { repository, lane } = place ?? { repository: repoKey(task.repo), lane: laneOf(task, installation) };
  return queue.add({ id, installation, repository, lane, task });
}

/** All that writes to one source pull request's work branches shares a lane, and so never overlaps. */
export function workLane(repository: string, pull: number, isRolling = false): string {
  return isRolling ? `rolling:${repository}` : `pull:${repository}:${pull}`;
}

/** For what must not wait behind the run that it is about. */
function urgentLane(repository: string, pull: number): string {
  return `urgent:${repository}:${pull}`;
}

function laneOf(task: Task, installation: number): string {
  const repository = repoKey(task.repo);
  switch (task.kind) {
    case "comment":
      return (mayBeUrgent(task.comment.body) ? urgentLane : workLane)(repository, task.pull);
    case "run":
    case "follow":
      return workLane(repository, task.pull, task.isRolling);
    case "check":
      return `check:${repository}:${task.pull}`;
    case "stopped":
      return `stopped:${task.job}`;
    case "notice":
      return `notice:${installation}`;
    case "prepare":
      // One lane, so that a large installation is read one repository at a time.
      return `prepare:${installation}`;
  }
}
