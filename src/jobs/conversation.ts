import { messageOf } from "../failure.ts";
import type { Repository } from "../github/github.ts";
import { redactSecrets } from "../text/secrets.ts";
import type { CommentRequest, Services } from "./services.ts";

/** Every edit is a request, and nobody watches a comment closely enough to miss a quick stage. */
const PROGRESS_INTERVAL_MS = 15_000;

/** docNerd's side of the exchange that one comment starts. Saying it all again changes nothing. */
export class Conversation {
  private progressId?: number;
  private shown?: string;
  private wanted?: string;
  private resting?: NodeJS.Timeout;
  private updates: Promise<void> = Promise.resolve();

  constructor(
    private readonly source: Repository,
    private readonly request: CommentRequest,
    private readonly services: Pick<Services, "log" | "operator">,
    private readonly isFirstAttempt = false,
  ) {}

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

  /** The result is a new comment, because GitHub notifies nobody of an edit. */
  async answer(body: string): Promise<void> {
    clearTimeout(this.resting);
    const posting = this.post("result", body);
    this.sendProgress();
    await Promise.all([posting, this.updates]);
  }

  private sendProgress(): void {
    this.updates = this.updates.then(async () => {
      const { progressId, wanted } = this;
      if (progressId === undefined || wanted === undefined || wanted === this.shown) return;
      this.shown = wanted;
      try {
        await this.source.comments.edit(progressId, this.key("progress"), this.redact(wanted));
      } catch (error) {
        this.services.log.warn({ cause: messageOf(error) }, "The progress comment could not be edited");
      }
    });
  }

  private post(kind: string, body: string): Promise<number> {
    const options = { isNew: this.isFirstAttempt };
    return this.source.comments.post(this.request.pull, this.key(kind), this.redact(body), options);
  }

  private key(kind: string): string {
    return `${kind}:${this.request.comment.id}`;
  }

  private redact(body: string): string {
    return redactSecrets(body, this.services.operator.secrets);
  }
}
