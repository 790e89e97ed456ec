import type { Command } from "../../commands/parse.ts";
import { repoKey } from "../../github/github.ts";
import { mayShow } from "../docs-repository.ts";
import { list } from "../report/layout.ts";
import { pullUrl } from "../report/links.ts";
import type { Readers } from "../report/readers.ts";
import { NOT_OPEN } from "../report/replies.ts";
import { isFailure, resultReply } from "../report/result.ts";
import { revisionReply } from "../report/revision.ts";
import type { Reply } from "../respond.ts";
import { documentPull } from "../run/document.ts";
import { openRequest, showingProgress } from "../run/open.ts";
import type { BranchResult, DocRequest } from "../run/request.ts";
import type { AppServices, Services } from "../services.ts";
import { confide } from "./confide.ts";
import type { CommandContext } from "./context.ts";
import { commentKey } from "./event.ts";

type Wanted = Pick<DocRequest, "cause" | "pullNumber" | "branches" | "guidance" | "revision" | "isRolling">;

export function askForDocs(
  { kind, branches, guidance }: Extract<Command, { kind: "doc" | "preview" }>,
  context: CommandContext,
  services: Services,
): Promise<Reply> {
  const { track, source, pull } = context;
  if (track) {
    const text = `This is a docs PR. Ask for that on the pull request that it documents: ${pullUrl(source, pull)}`;
    return Promise.resolve({ text });
  }
  return runAndReply(
    { cause: kind === "doc" ? "comment" : "preview", pullNumber: pull, branches, guidance },
    context,
    services,
    resultReply,
  );
}

export async function askForRevision(
  instruction: string,
  context: CommandContext,
  services: AppServices,
): Promise<Reply> {
  const { track, here, request } = context;
  if (!track) return { text: await whereToRevise(context, services) };
  if ((await here.pulls.get(request.pull)).state !== "open") return { text: NOT_OPEN };
  const at = request.review && { path: request.review.path, excerpt: request.review.excerpt };
  // A rolling docs PR has many sources, and the writer can be shown only one.
  const meant = track.covers.findLast(({ pages }) =>
    pages.some((page) => page === at?.path || instruction.includes(page)),
  );
  const pullNumber = (meant ?? track.covers.at(-1) ?? track).pull;
  const { branch, isRolling } = track;
  return runAndReply(
    { cause: "revise", pullNumber, branches: [branch], revision: { instruction, at }, isRolling },
    context,
    services,
    revisionReply,
  );
}

/** Makes the runs that a comment calls for, and words the reply for those who can read the comment. */
export async function runAndReply(
  wanted: Wanted,
  context: CommandContext,
  services: Services,
  word: (results: readonly BranchResult[], readers: Readers) => string,
): Promise<Reply> {
  const { source, here, request, loading, conversation } = context;
  const opened = await openRequest(source, await loading, request.comment.author, services);
  const docRequest = {
    ...opened,
    ...wanted,
    id: commentKey(request),
    only: request.retry?.branch,
    isResumed: conversation.wasStarted,
  };
  const results = await documentPull(docRequest, services, showingProgress(conversation, docRequest));
  const text = word(results, mayShow(source, here) ? { ...docRequest, source: here } : docRequest);
  return confide({ text, isFailure: results.some(isFailure) }, { ...context, pull: wanted.pullNumber });
}

async function whereToRevise({ source, pull }: CommandContext, { tracking }: AppServices): Promise<string> {
  const tracks = await tracking.records.tracks.ofSource(repoKey(source), pull);
  const urls = tracks.flatMap(({ state, docsPull }) => (state === "open" && docsPull ? docsPull.url : []));
  return urls.length > 0
    ? `Ask for a revision on the docs PR itself:\n\n${list(urls, Infinity)}`
    : "I have no open docs PR for this, so there is nothing to revise. Ask for docs first.";
}
