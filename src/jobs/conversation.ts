import { messageOf } from "../failure.ts";
import type { Comments } from "../github/github.ts";
import { redactMarkdown } from "./report/markdown.ts";
import type { Services } from "./services.ts";

/** Every edit is a request, and nobody watches a comment closely enough to miss a quick stage. */
const PROGRESS_INTERVAL_MS = 15_000;

/** Where one request is answered. */
export interface ReplyTo {
  readonly comments: Comments;
  readonly pull: number;
  /** Tells this request's comments from others'. */
  readonly key: string;
}

/** All that docNerd says in answer to one request. Saying it all again changes nothing. */
export class Conversation {
  /** Whether an earlier attempt got as far as accepting the request. */
  wasStarted = false;
  private progressId?: number;
  private shown?: string;
  private wanted?: string;
  private resting?: NodeJS.Timeout;
  private updates: Promise<void> = Promise.resolve();

  constructor(
    private readonly replyTo: ReplyTo,
    private readonly services: Pick<Services, "log" | "operator">,
    private readonly isFirstAttempt = false,
  ) {}

  /** Takes up where an earlier attempt stopped. True when that attempt has already answered. */
  async resume(): Promise<boolean> {
    if (this.isFirstAttempt) return false;
    const find = (kind: string): Promise<number | undefined> =>
      this.replyTo.comments.find(this.replyTo.pull, this.key(kind));
    this.progressId = await find("progress");
    this.wasStarted = this.progressId !== undefined;
    return (await find("result")) !== undefined;
  }

  /** Posts the comment that `showProgress` then edits. */
  async acknowledge(body: string): Promise<void> {
    this.shown = body;
    this.progressId = await this.post("progress", body);
  }

  /** The run never waits for this, and an update that is overtaken is never sent. */
  showProgress(body: string): void {
    this.wanted = body;
    if (this.resting || this.progressId === undefined || body === this.shown) return;
    this.sendProgress();
    this.resting = setTimeout(() => {
      this.resting = undefined;
      this.showProgress(this.wanted ?? body);
    }, PROGRESS_INTERVAL_MS).unref();
  }

  /** The result is a new comment, because GitHub notifies nobody of an edit. Without one, only the progress is shown. */
  async end(progress: string, result?: string): Promise<void> {
    clearTimeout(this.resting);
    this.wanted = progress;
    // The result goes last: once it is there, a resumed job has nothing left to do.
    this.sendProgress();
    await this.updates;
    if (result !== undefined) await this.post("result", result);
  }

  /** Says something for this request on another pull request. */
  async tell({ comments, pull }: Omit<ReplyTo, "key">, body: string): Promise<void> {
    await comments.post(pull, this.key("details"), this.redact(body));
  }

  private sendProgress(): void {
    this.updates = this.updates.then(async () => {
      const { progressId, wanted } = this;
      if (progressId === undefined || wanted === undefined || wanted === this.shown) return;
      this.shown = wanted;
      try {
        await this.replyTo.comments.edit(progressId, this.key("progress"), this.redact(wanted));
      } catch (error) {
        this.services.log.warn({ cause: messageOf(error) }, "The progress comment could not be edited");
      }
    });
  }

  private post(kind: string, body: string): Promise<number> {
    const options = { isNew: this.isFirstAttempt };
    return this.replyTo.comments.post(this.replyTo.pull, this.key(kind), this.redact(body), options);
  }

  private key(kind: string): string {
    return `${kind}:${this.replyTo.key}`;
  }

  private redact(body: string): string {
    return redactMarkdown(body, this.services.operator.secrets);
  }
}
