import { repoKey, repoNamed, type Repository } from "../../github/github.ts";
import type { LoadedSettings } from "../../settings/load.ts";
import type { Track } from "../../store/records.ts";
import type { Conversation, ReplyTo } from "../conversation.ts";
import { laneOfTrack } from "../follow/schedule.ts";
import type { Services } from "../services.ts";
import { workLane, type TaskOf } from "../task.ts";
import { commentKey } from "./event.ts";

/** What a comment is about. It stands on a source pull request, or on a docs PR that docNerd follows. */
export interface CommentContext {
  /** The repository that holds the comment. */
  readonly here: Repository;
  readonly source: Repository;
  /** The source pull request. */
  readonly pull: number;
  /** Present when the comment is on its docs PR. */
  readonly track?: Track;
  /** Where the work on that pull request queues. */
  readonly lane: string;
}

/** All that a command is carried out with. */
export interface CommandContext extends CommentContext {
  readonly request: TaskOf<"comment">;
  /** Rejects when the settings are broken, which need not stop every command. */
  readonly loading: Promise<LoadedSettings>;
  readonly triggerPhrase?: string;
  readonly conversation: Conversation;
}

/** Undefined when a repository is out of reach. */
export async function openContext(
  { repo, pull }: TaskOf<"comment">,
  { github, tracking }: Services,
): Promise<CommentContext | undefined> {
  const [here, track] = await Promise.all([
    github.open(repo),
    tracking?.records.tracks.ofDocsPull(repoKey(repo), pull),
  ]);
  if (!here) return undefined;
  if (!track) return { here, source: here, pull, lane: workLane(repoKey(here), pull) };
  const source = await github.open(repoNamed(track.repository));
  return (
    source && {
      here,
      source,
      pull: track.pull,
      track,
      lane: laneOfTrack(track),
    }
  );
}

/** A review comment is answered in its thread. */
export function whereToReply(request: TaskOf<"comment">, here: Repository): ReplyTo {
  const comments = request.review ? here.thread(request.review.thread) : here.comments;
  return { comments, pull: request.pull, key: commentKey(request) };
}
