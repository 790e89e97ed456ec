import { parseCommand, startsRun } from "../../commands/parse.ts";
import type { Tracking } from "../services.ts";
import { Task, type TaskOf } from "../task.ts";
import type { CommandContext } from "./context.ts";

export interface Pending {
  readonly id: string;
  readonly task: TaskOf<"comment" | "run">;
}

/** The unfinished jobs that will make runs for a pull request. Its lane also holds talk between people. */
export async function pendingRuns(
  { lane, triggerPhrase }: CommandContext,
  { queue }: Tracking,
): Promise<Pending[]> {
  return (await queue.unfinished(lane)).flatMap(({ id, task: stored }) => {
    const task = Task.parse(stored);
    const makesRuns =
      task.kind === "run" ||
      (task.kind === "comment" && startsRun(parseCommand(task.comment.body, { triggerPhrase })));
    return makesRuns ? { id, task } : [];
  });
}
