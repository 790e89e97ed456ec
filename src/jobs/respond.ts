import type { Failure } from "../failure.ts";
import { Conversation, type ReplyTo } from "./conversation.ts";
import { errorReply, progressReply } from "./report/replies.ts";
import { recordFailure } from "./run/decision.ts";
import { rethrowIfRetried, type Services } from "./services.ts";

export interface Attempt {
  /** No earlier attempt can have replied, so none of its comments is looked for. */
  readonly isFirstAttempt?: boolean;
  /** Answer with this failure, and try nothing more. */
  readonly giveUp?: Failure;
}

export interface Reply {
  /** Absent when nobody asked, and there is nothing to tell. */
  readonly text?: string;
  readonly isFailure?: boolean;
}

/** Does some work, and answers exactly once over all attempts: with its reply, or with why it failed. */
export async function respond(
  replyTo: ReplyTo,
  services: Services,
  { isFirstAttempt, giveUp }: Attempt,
  work: (conversation: Conversation) => Promise<Reply>,
  explain?: (error: unknown) => string,
): Promise<"answered" | "failed"> {
  const conversation = new Conversation(replyTo, services, isFirstAttempt);
  if (await conversation.resume()) return "answered";
  let reply: Reply;
  try {
    if (giveUp) throw giveUp;
    reply = await work(conversation);
  } catch (error) {
    reply = await failureReply(error, services, explain);
  }
  await conversation.end(progressReply("finished"), reply.text);
  return reply.isFailure ? "failed" : "answered";
}

/** Throws the error again unless it is time to answer with it. */
export async function failureReply(
  error: unknown,
  services: Services,
  explain = errorReply,
): Promise<Required<Reply>> {
  rethrowIfRetried(error, services);
  services.log.error({ err: error }, "The request failed");
  await recordFailure(error, services);
  return { text: explain(error), isFailure: true };
}
