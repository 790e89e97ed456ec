import { type CommentAction, commentEvent, reviewCommentEvent } from "../events/threads.ts";
import { hunkDownTo } from "../git/diff.ts";
import { filesOf } from "../pulls.ts";
import {
  addReview,
  addReviewComment,
  type Anchor,
  dismissReview,
  type ReviewComment,
  reviewCommentsOn,
  type ReviewState,
} from "../reviews.ts";
import { threadUrl } from "../shapes/threads.ts";
import { type Comment, commentsOn, type Issue, type Pull, sameName } from "../state.ts";
import { addComment, addIssue, type NewThread } from "../threads.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { RepoPulls } from "./pulls.ts";

interface NewComment {
  readonly author: string;
  readonly body: string;
  readonly bot?: boolean;
  readonly action?: CommentAction;
}

/** A reply may name any comment of its thread, and is where the thread is. */
type NewReviewComment = Pick<NewComment, "author" | "body"> &
  (
    | { readonly path: string; readonly line: number; readonly inReplyTo?: undefined }
    | { readonly inReplyTo: number }
  );

/** What people say: issues, comments and reviews. */
export class RepoTalk extends RepoPulls {
  openIssue(issue: NewThread): Readonly<Issue> {
    return addIssue(this.repo, issue);
  }

  /** The web address of an issue or a pull request. */
  urlOf(number: number): string {
    return threadUrl(this.repo, this.#thread(number));
  }

  comments(number: number): readonly Readonly<Comment>[] {
    return commentsOn(this.repo, number);
  }

  /** Stores a comment, and returns its event for `deliver`. */
  comment(number: number, { author, body, bot = false, action = "created" }: NewComment): WebhookEvent {
    const thread = this.#thread(number);
    const login = bot && !author.endsWith("[bot]") ? `${author}[bot]` : author;
    const comment = addComment(this.repo, number, login, body);
    if (action === "deleted") this.repo.comments.delete(comment.id);
    return commentEvent(this.repo, thread, comment, action);
  }

  review(number: number, { author, state }: { author: string; state: ReviewState }): void {
    const pull = this.pull(number);
    if (state !== "COMMENTED" && sameName(author, pull.author)) {
      throw new Error(`${author} opened ${this.fullName}#${number}, and so can only comment on it.`);
    }
    if (state === "DISMISSED") dismissReview(pull, author);
    else addReview(this.repo, pull, author, state);
  }

  /** Oldest first, of all threads. */
  reviewComments(number: number): readonly Readonly<ReviewComment>[] {
    return reviewCommentsOn(this.repo, number);
  }

  /** Stores a comment on a line of a changed file, and returns its event for `deliver`. */
  reviewComment(number: number, draft: NewReviewComment): WebhookEvent {
    const pull = this.pull(number);
    const place: Anchor & Pick<ReviewComment, "inReplyTo"> =
      draft.inReplyTo === undefined
        ? this.#anchor(pull, draft.path, draft.line)
        : this.#threadOf(pull, draft.inReplyTo);
    const comment = addReviewComment(this.repo, pull, { ...draft, inReplyTo: place.inReplyTo }, place);
    return reviewCommentEvent(this.repo, pull, comment);
  }

  #anchor(pull: Pull, path: string, line: number): Anchor {
    const file = filesOf(this.repo, pull).find(({ filename }) => filename === path);
    if (!file) throw new Error(`${this.fullName}#${pull.number} does not change ${path}.`);
    const text = this.read(pull.head.sha, path)?.replace(/\n$/, "").split("\n")[line - 1];
    if (text === undefined)
      throw new Error(`${path} has no line ${line} in ${this.fullName}#${pull.number}.`);
    const hunk = hunkDownTo(file.patch ?? "", line) ?? `@@ -${line} +${line} @@\n ${text}`;
    return { commit: pull.head.sha, path, line, hunk };
  }

  #threadOf({ number }: Pull, id: number): ReviewComment {
    const comment = this.repo.reviewComments.get(id);
    if (comment?.number !== number)
      throw new Error(`${this.fullName}#${number} has no review comment ${id}.`);
    return { ...comment, inReplyTo: comment.inReplyTo ?? id };
  }

  #thread(number: number): Issue | Pull {
    const thread = this.repo.threads.get(number);
    if (!thread) throw new Error(`${this.fullName} has no #${number}.`);
    return thread;
  }
}
