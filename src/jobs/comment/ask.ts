import type { Command } from "../../commands/parse.ts";
import { repoKey } from "../../github/github.ts";
import { mayShow } from "../docs-repository.ts";
import { list } from "../report/markdown.ts";
import { isFailure, resultReply } from "../report/result.ts";
import { revisionReply } from "../report/revision.ts";
import type { Reply } from "../respond.ts";
import { documentPull } from "../run/document.ts";
import { openRequest, showingProgress } from "../run/open.ts";
import type { DocRequest } from "../run/request.ts";
import type { AppServices, Services } from "../services.ts";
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
  );
}

export async function askForRevision(
  instruction: string,
  exchange: Exchange,
  services: AppServices,
): Promise<Reply> {
  const { track, request } = exchange;
  if (!track) return { text: await whereToRevise(exchange, services) };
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
  );
}

/** Makes the runs that a comment calls for, and words the reply for the place where it stands. */
export async function run(wish: Wish, exchange: Exchange, services: Services): Promise<Reply> {
  const { source, here, request, loaded, conversation, track } = exchange;
  const id = commentKey(request);
  const opened = await openRequest(source, loaded, request.comment.author, services);
  const docRequest = { ...opened, ...wish, id, isResumed: conversation.wasStarted };
  const results = await documentPull(docRequest, services, showingProgress(conversation, docRequest));
  const hasFailed = results.some(isFailure);

  const audience = track && mayShow(source, here) ? { ...docRequest, source: here } : docRequest;
  const text = (wish.revision ? revisionReply : resultReply)(results, audience);
  if (mayShow(source, here)) return { text, isFailure: hasFailed };
  // Even the writer's reasons could quote the private source.
  await conversation.tell({ comments: source.comments, pull: wish.pullNumber }, text);
  const link = `${source.url}/pull/${wish.pullNumber}`;
  return { text: `The source repository is private, so my answer is there: ${link}`, isFailure: hasFailed };
}

async function whereToRevise({ source, pull }: Exchange, { tracking }: AppServices): Promise<string> {
  const tracks = await tracking.records.tracks.ofSource(repoKey(source), pull);
  const urls = tracks.flatMap(({ state, docsPull }) => (state === "open" && docsPull ? docsPull.url : []));
  return urls.length > 0
    ? `Ask for a revision on the docs PR itself:\n\n${list(urls, Infinity)}`
    : "I follow no docs PR here, so there is nothing to revise. Ask for docs on the source pull request first.";
}
