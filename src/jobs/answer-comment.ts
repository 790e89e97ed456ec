import { parseCommand, type Command } from "../commands/parse.ts";
import type { Failure } from "../failure.ts";
import type { Repository } from "../github/github.ts";
import { SettingsFailure, type LoadedSettings } from "../settings/load.ts";
import { readSettings, withRules } from "./configuration.ts";
import { Conversation } from "./conversation.ts";
import { openDocs } from "./docs-repository.ts";
import { documentPull, type BranchResult } from "./document.ts";
import { isLost } from "./report/evidence.ts";
import { errorReply, helpReply, progressReply, REFUSAL, tooManyBranchesReply } from "./report/replies.ts";
import { resultReply } from "./report/result.ts";
import { rethrowIfRetried, type CommentRequest, type Services } from "./services.ts";

export interface AnswerOptions {
  /** No earlier attempt can have replied, so none of its comments is looked for. */
  readonly isFirstAttempt?: boolean;
  /** From a shell that has had to read the settings itself. */
  readonly loading?: Promise<LoadedSettings>;
  /** Answer with this failure, and try nothing more. */
  readonly giveUp?: Failure;
}

/** Help, a refusal and a missing branch are answers. A failure is replied to as well, where that is possible. */
export type Outcome = "ignored" | "answered" | "failed";

/** Does what a comment asks, and always answers one that is addressed to docNerd. */
export async function answerComment(
  request: CommentRequest,
  services: Services,
  options: AnswerOptions = {},
): Promise<Outcome> {
  const source = await services.github.open(request.repo);
  if (!source) {
    services.log.warn("The source repository is out of reach, so the comment cannot be answered");
    return "failed";
  }

  // Broken settings must not silence a request, nor draw a reply to a comment that was never for us.
  const loading = options.loading ?? readSettings(source, services);
  const triggerPhrase = await loading.then(
    ({ settings }) => settings.trigger_phrase,
    (error: unknown) => {
      rethrowIfRetried(error, services);
      return error instanceof SettingsFailure ? error.triggerPhrase : undefined;
    },
  );
  const command = parseCommand(request.comment.body, { triggerPhrase });
  if (command.kind === "ignore") return "ignored";

  const conversation = new Conversation(source, request, services, options.isFirstAttempt);
  if (await conversation.resume()) return "answered";
  let reply: Reply;
  try {
    if (options.giveUp) throw options.giveUp;
    const mayAsk = command.kind === "help" || (await source.permissionOf(request.comment.author)) === "write";
    reply = mayAsk
      ? await obey(command, { source, request, conversation, loading, triggerPhrase }, services)
      : { text: REFUSAL };
  } catch (error) {
    rethrowIfRetried(error, services);
    services.log.error({ err: error }, "The request failed");
    conversation.showProgress(progressReply("finished"));
    reply = { text: errorReply(error), isFailure: true };
  }
  await conversation.answer(reply.text);
  return reply.isFailure ? "failed" : "answered";
}

interface Reply {
  readonly text: string;
  readonly isFailure?: boolean;
}

interface Exchange {
  readonly source: Repository;
  readonly request: CommentRequest;
  readonly conversation: Conversation;
  readonly loading: Promise<LoadedSettings>;
  readonly triggerPhrase?: string;
}

async function obey(
  command: Exclude<Command, { kind: "ignore" }>,
  { source, request, conversation, loading, triggerPhrase }: Exchange,
  services: Services,
): Promise<Reply> {
  if (command.kind === "help") return { text: helpReply(triggerPhrase) };
  if (command.kind === "too-many-branches") return { text: tooManyBranchesReply(command.count) };

  const asker = request.comment.author;
  const loaded = await loading;
  const [configuration, docs] = await Promise.all([
    withRules(loaded, source.snapshot(source.defaultBranch)),
    openDocs(source, loaded.settings, asker, services),
  ]);
  const results = await documentPull(
    {
      ...configuration,
      source,
      docs,
      asker,
      pullNumber: request.pull,
      branches: command.branches,
      isResumed: conversation.wasStarted,
    },
    services,
    {
      onAccepted: () => conversation.acknowledge(progressReply("narrative")),
      onStep(step, branch) {
        conversation.showProgress(progressReply(step, command.branches.length > 1 ? branch : undefined));
      },
    },
  );
  conversation.showProgress(progressReply("finished"));
  const text = resultReply(results, { source, docs, warnings: configuration.warnings });
  return { text, isFailure: results.some(hasFailed) };
}

function hasFailed(result: BranchResult): boolean {
  return (
    result.kind === "failed" || (result.kind === "no-edits" && result.proposal.skippedPages.some(isLost))
  );
}
