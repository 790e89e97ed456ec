import { parseCommand, startsRun, type Command } from "../../commands/parse.ts";
import { repoKey } from "../../github/github.ts";
import { SettingsFailure, type LoadedSettings } from "../../settings/load.ts";
import { mayAsk } from "../access.ts";
import { readSettings } from "../configuration.ts";
import { mayShow } from "../docs-repository.ts";
import { helpReply } from "../report/help.ts";
import {
  errorReply,
  NEEDS_APP,
  privateErrorReply,
  refusalReply,
  tooManyBranchesReply,
} from "../report/replies.ts";
import { failureReply, respond, type Attempt, type Reply } from "../respond.ts";
import { rethrowIfRetried, type Services } from "../services.ts";
import { schedule, type TaskOf } from "../task.ts";
import { askForDocs, askForRevision } from "./ask.ts";
import { cancel, wasCancelled } from "./cancel.ts";
import { confide } from "./confide.ts";
import { openContext, whereToReply, type CommandContext, type CommentContext } from "./context.ts";
import { correct } from "./correct.ts";
import { status } from "./status.ts";

export interface AnswerOptions extends Attempt {
  /** From a shell that has had to read the settings itself. */
  readonly loading?: Promise<LoadedSettings>;
}

/** Help, a refusal and a missing branch are answers. A failure is replied to as well, where that is possible. */
export type Outcome = "ignored" | "moved" | "answered" | "failed";

/** Does what a comment asks, and always answers one that is addressed to docNerd. */
export async function answerComment(
  request: TaskOf<"comment">,
  services: Services,
  options: AnswerOptions = {},
): Promise<Outcome> {
  const about = await openContext(request, services);
  if (!about) {
    services.log.warn("The source repository is out of reach, so the comment cannot be answered");
    return "failed";
  }
  const { here, source } = about;
  const loading = options.loading ?? readSettings(source, services);
  const triggerPhrase = await phraseIn(loading, services);
  const command = parseCommand(request.comment.body, { triggerPhrase });
  if (command.kind === "ignore") return "ignored";
  if (startsRun(command) && (await moveToWorkLane(request, about, services))) return "moved";

  return respond(
    whereToReply(request, here),
    services,
    options,
    (conversation) =>
      answerCommand(command, { ...about, request, conversation, loading, triggerPhrase }, services),
    mayShow(source, here) ? errorReply : privateErrorReply,
  );
}

/** Intake cannot tell which source a comment on a docs PR is about. True when the request has queued again. */
async function moveToWorkLane(
  request: TaskOf<"comment">,
  { source, pull, lane }: CommentContext,
  { tracking }: Services,
): Promise<boolean> {
  if (!tracking || tracking.job.lane === lane || request.place) return false;
  const place = { repository: repoKey(source), pull, lane };
  await schedule(tracking, `${tracking.job.id}:moved`, { ...request, place });
  return true;
}

/** Anyone may have help. All else needs write access to the source. */
async function answerCommand(
  command: Exclude<Command, { kind: "ignore" }>,
  context: CommandContext,
  services: Services,
): Promise<Reply> {
  const { source, track, request, triggerPhrase } = context;
  const { tracking } = services;
  if (command.kind === "help")
    return { text: helpReply(triggerPhrase, { isApp: !!tracking, isDocsPull: !!track }) };
  const { kind, ...detail } = command;
  if (!(await mayAsk(source, { actor: request.comment.author, action: kind, detail }, services)))
    return { text: refusalReply(!!track) };

  // A docs PR may belong to another installation, but the records are the source's.
  const forSource =
    tracking && track
      ? { ...services, tracking: { ...tracking, installation: track.installation } }
      : services;
  return obey(command, context, forSource).catch(async (error: unknown) =>
    confide(await failureReply(error, services), context),
  );
}

/** Broken settings must not silence a request, nor draw a reply to a comment that was never for us. */
function phraseIn(loading: Promise<LoadedSettings>, services: Services): Promise<string | undefined> {
  return loading.then(
    ({ settings }) => settings.trigger_phrase,
    (error: unknown) => {
      rethrowIfRetried(error, services);
      return error instanceof SettingsFailure ? error.triggerPhrase : undefined;
    },
  );
}

async function obey(
  command: Exclude<Command, { kind: "ignore" | "help" }>,
  context: CommandContext,
  services: Services,
): Promise<Reply> {
  const { tracking } = services;
  if (command.kind === "too-many-branches") return { text: tooManyBranchesReply(command.count) };
  if (tracking && startsRun(command) && (await wasCancelled(context, tracking)))
    return { text: "A later comment cancelled your request, so I did not start it." };
  if ("branches" in command) return askForDocs(command, context, services);
  if (!tracking) return { text: NEEDS_APP };

  const asApp = { ...services, tracking };
  switch (command.kind) {
    case "revise":
      return askForRevision(command.instruction, context, asApp);
    case "correct":
      return correct(command, context, asApp);
    case "status":
      return status(context, asApp);
    case "cancel":
      return cancel(context, asApp);
  }
}
