import type { Command } from "../../commands/parse.ts";
import { repoKey } from "../../github/github.ts";
import type { Track } from "../../store/records.ts";
import { mayShow, openDocs } from "../docs-repository.ts";
import { anyOf, firstFewOf } from "../report/layout.ts";
import { code } from "../report/markdown.ts";
import { resultReply } from "../report/result.ts";
import type { Reply } from "../respond.ts";
import type { AppServices } from "../services.ts";
import { runAndReply } from "./ask.ts";
import type { CommandContext } from "./context.ts";
import { knownPages, MAX_SUGGESTIONS, pagesCalled, pagesLike, type KnownPages } from "./page-names.ts";

const ROLLING =
  "This docs PR has several sources. Say that on the one that you mean, or ask me to `revise` here.";
const NO_RUN = "I have made no run for this pull request, so there is none to correct. Ask for docs first.";
const NONE_OPEN =
  "This pull request has no open docs PR of its own, so I changed none. It counts when you next ask for docs.";

/** Keeps what was said as lessons, which steer this pull request's runs and rank later ones. Then runs again. */
export async function correct(
  command: Extract<Command, { kind: "correct" }>,
  context: CommandContext,
  services: AppServices,
): Promise<Reply> {
  const { source, here, pull, request } = context;
  const { records, installation } = services.tracking;
  const repository = repoKey(source);
  if (context.track?.isRolling) return { text: ROLLING };
  const tracks = await records.tracks.ofSource(repository, pull);
  // A preview leaves a run and no track.
  const tried = [...tracks, ...(await records.runs.ofPull(repository, pull))].map(({ branch }) => branch);
  if (tried.length === 0) return { text: NO_RUN };

  const { settings } = await context.loading;
  const docs = await openDocs(source, settings, request.comment.author, services);
  const showsDocs = mayShow(docs, here);
  const edited = tracks.flatMap(({ covers }) => covers.flatMap(({ pages }) => pages));
  const known = await knownPages(docs, new Set(tried), edited, settings);
  const unclear = [...command.wrong, ...command.missed].find((name) => pagesCalled(name, known).length !== 1);
  if (unclear !== undefined) return { text: unclearText(unclear, known, showsDocs) };

  const pagesOf = (names: string[]): string[] => [
    ...new Set(names.flatMap((name) => pagesCalled(name, known))),
  ];
  const [wrong, missed] = [pagesOf(command.wrong), pagesOf(command.missed)];
  if (wrong.some((page) => missed.includes(page)))
    return { text: "That calls one page both wrong and missed, so I changed nothing." };
  const files = await source.pulls.paths(pull);
  await records.lessons.add({ installation, repository }, [
    ...wrong.map((page) => ({ pull, page, files, kind: "wrong" }) as const),
    ...missed.map((page) => ({ pull, page, files, kind: "missed" }) as const),
  ]);

  const noted = showsDocs ? notedText(wrong, missed) : notedText(command.wrong, command.missed);
  const branches = tracks.filter(isCorrectable).map(({ branch }) => branch);
  if (branches.length === 0) return { text: `${noted}\n\n${NONE_OPEN}` };
  return runAndReply(
    { cause: "correction", pullNumber: pull, branches },
    context,
    services,
    (results, readers) => resultReply(results, { ...readers, missed }, noted),
  );
}

/** A docs PR that ran out of edits may come back. One that ended with its source, or by hand, does not. */
function isCorrectable({ isRolling, state, awaitsSource }: Track): boolean {
  return !isRolling && (state === "open" || state === "unopened" || (state === "withdrawn" && !awaitsSource));
}

function notedText(wrong: readonly string[], missed: readonly string[]): string {
  const say = (pages: readonly string[], one: string, several: string): string[] =>
    pages.length === 0 ? [] : [`${firstFewOf(pages)} ${pages.length === 1 ? one : several}`];
  const said = [
    ...say(wrong, "is the wrong page", "are the wrong pages"),
    ...say(missed, "was missed", "were missed"),
  ];
  return `Noted: ${said.join(", and ")}. I will also weigh that when these source files change again.`;
}

function unclearText(name: string, known: KnownPages, showsDocs: boolean): string {
  const fitting = pagesCalled(name, known);
  const likely = (fitting.length > 0 ? fitting : pagesLike(name, known)).slice(0, MAX_SUGGESTIONS);
  const hint =
    showsDocs && likely.length > 0
      ? `Did you mean ${anyOf(likely)}?`
      : "Give its path in the docs repository.";
  return `I found ${fitting.length > 0 ? "several pages" : "no page"} called ${code(name)}, so I changed nothing. ${hint}`;
}
