import { repoKey, repoNamed, type Repository } from "../../github/github.ts";
import type { LoadedSettings } from "../../settings/load.ts";
import type { Track } from "../../store/records.ts";
import type { Conversation, Venue } from "../conversation.ts";
import type { Services } from "../services.ts";
import { workLane, type TaskOf } from "../task.ts";
import { commentKey } from "./event.ts";

/** What a comment is about. It stands on a source pull request, or on a docs PR that docNerd follows. */
export interface Scene {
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

/** A command that may be carried out. */
export interface Exchange extends Scene {
  readonly request: TaskOf<"comment">;
  /** Rejects when the settings are broken, which need not stop every command. */
  readonly loading: Promise<LoadedSettings>;
  readonly triggerPhrase?: string;
  readonly conversation: Conversation;
}

/** Undefined when a repository is out of reach. */
export async function openScene(
  { repo, pull }: TaskOf<"comment">,
  { github, tracking }: Services,
): Promise<Scene | undefined> {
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
      lane: workLane(track.repository, track.pull, track.isRolling),
    }
  );
}

/** A review comment is answered in its thread. */
export function venueOf(request: TaskOf<"comment">, here: Repository): Venue {
  const comments = request.review ? here.thread(request.review.thread) : here.comments;
  return { comments, pull: request.pull, key: commentKey(request) };
}
