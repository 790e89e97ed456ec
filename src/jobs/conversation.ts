import { messageOf } from "../failure.ts";
import type { Repository } from "../github/github.ts";
import { redactSecrets } from "../text/secrets.ts";
import type { CommentRequest, Services } from "./services.ts";

/** docNerd's side of the exchange that one comment starts. Saying it all again changes nothing. */
export class Conversation {
  private progressId?: number;
  private shown?: string;
  private wanted?: string;
  private updates: Promise<void> = Promise.resolve();

  constructor(
    private readonly source: Repository,
    private readonly request: CommentRequest,
    private readonly services: Pick<Services, "log" | "operator">,
  ) {}

  /** Posts the comment that `showProgress` then edits. */
  async acknowledge(body: string): Promise<void> {
    this.shown = body;
    this.progressId = await this.post("progress", body);
  }

  /** The run never waits for this, and an update that is overtaken is never sent. */
  showProgress(body: string): void {
    this.wanted = body;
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

  /** The result is a new comment, because GitHub notifies nobody of an edit. */
  async answer(body: string): Promise<void> {
    await Promise.all([this.post("result", body), this.updates]);
  }

  private post(kind: string, body: string): Promise<number> {
    return this.source.comments.post(this.request.pull, this.key(kind), this.redact(body));
  }

  private key(kind: string): string {
    return `${kind}:${this.request.comment.id}`;
  }

  private redact(body: string): string {
    return redactSecrets(body, this.services.operator.secrets);
  }
}
