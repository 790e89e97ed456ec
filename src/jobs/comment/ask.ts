import type { Command } from "../../commands/parse.ts";
import { repoKey } from "../../github/github.ts";
import { mayShow } from "../docs-repository.ts";
import { list } from "../report/markdown.ts";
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
import { commentKey } from "./event.ts";
import type { Exchange } from "./scene.ts";

type Wish = Pick<DocRequest, "cause" | "pullNumber" | "branches" | "guidance" | "revision" | "isRolling">;

export function askForDocs(
  { kind, branches, guidance }: Extract<Command, { kind: "doc" | "preview" }>,
  exchange: Exchange,
  services: Services,
): Promise<Reply> {
  const { track, source, pull } = exchange;
  if (track) {
    const text = `This is a docs PR. Ask for that on the pull request that it documents: ${source.url}/pull/${pull}`;
    return Promise.resolve({ text });
  }
  return run(
    { cause: kind === "doc" ? "comment" : "preview", pullNumber: pull, branches, guidance },
    exchange,
    services,
    resultReply,
  );
}

export async function askForRevision(
  instruction: string,
  exchange: Exchange,
  services: AppServices,
): Promise<Reply> {
  const { track, here, request } = exchange;
  if (!track) return { text: await whereToRevise(exchange, services) };
  if ((await here.pulls.get(request.pull)).state !== "open") return { text: NOT_OPEN };
  const at = request.review && { path: request.review.path, excerpt: request.review.excerpt };
  // A rolling docs PR has many sources, and the writer can be shown only one.
  const named = track.covers.findLast(({ pages }) =>
    pages.some((page) => page === at?.path || instruction.includes(page)),
  );
  const pullNumber = (named ?? track.covers.at(-1) ?? track).pull;
  const { branch, isRolling } = track;
  return run(
    { cause: "revise", pullNumber, branches: [branch], revision: { instruction, at }, isRolling },
    exchange,
    services,
    revisionReply,
  );
}

/** Makes the runs that a comment calls for, and words the reply for the place where it stands. */
export async function run(
  wish: Wish,
  exchange: Exchange,
  services: Services,
  word: (results: readonly BranchResult[], readers: Readers) => string,
): Promise<Reply> {
  const { source, here, request, loading, conversation } = exchange;
  const opened = await openRequest(source, await loading, request.comment.author, services);
  const docRequest = {
    ...opened,
    ...wish,
    id: commentKey(request),
    only: request.retry?.branch,
    isResumed: conversation.wasStarted,
  };
  const results = await documentPull(docRequest, services, showingProgress(conversation, docRequest));
  const text = word(results, mayShow(source, here) ? { ...docRequest, source: here } : docRequest);
  return confide({ text, isFailure: results.some(isFailure) }, { ...exchange, pull: wish.pullNumber });
}

async function whereToRevise({ source, pull }: Exchange, { tracking }: AppServices): Promise<string> {
  const tracks = await tracking.records.tracks.ofSource(repoKey(source), pull);
  const urls = tracks.flatMap(({ state, docsPull }) => (state === "open" && docsPull ? docsPull.url : []));
  return urls.length > 0
    ? `Ask for a revision on the docs PR itself:\n\n${list(urls, Infinity)}`
    : "I have no open docs PR for this, so there is nothing to revise. Ask for docs first.";
}
