import type { Command } from "../../commands/parse.ts";
import { repoKey, type Repository } from "../../github/github.ts";
import { paragraphs } from "../../pipeline/prompt-text.ts";
import type { Lesson } from "../../ranking/lesson.ts";
import type { Settings } from "../../settings/schema.ts";
import { loadSite } from "../../site/load.ts";
import type { Track } from "../../store/records.ts";
import { nearest } from "../../text/nearest.ts";
import { mayShow, openDocs } from "../docs-repository.ts";
import { anyOf, code } from "../report/markdown.ts";
import type { Reply } from "../respond.ts";
import type { AppServices } from "../services.ts";
import { run } from "./ask.ts";
import type { Exchange } from "./scene.ts";

const NOTED = "Noted: I will weigh that when these source files change again.";

/** Keeps what was said as lessons, which steer this pull request's runs and rank later ones. Then runs again. */
export async function correct(
  { wrong, missed }: Extract<Command, { kind: "correct" }>,
  exchange: Exchange,
  services: AppServices,
): Promise<Reply> {
  const { source, here, pull, request, loaded } = exchange;
  const { records, installation } = services.tracking;
  if (exchange.track?.isRolling)
    return {
      text: "This docs PR has several sources. Say that on the one that you mean, or ask me to `revise` here.",
    };
  const tracks = await records.tracks.ofSource(repoKey(source), pull);
  if (tracks.length === 0)
    return {
      text: "I have made no run for this pull request, so there is none to correct. Ask for docs first.",
    };

  const docs = await openDocs(source, loaded.settings, request.comment.author, services);
  const [pages, files] = await Promise.all([
    pagesOf(tracks, docs, loaded.settings),
    source.pulls.paths(pull),
  ]);
  const said = [
    ...wrong.map((typed) => ({ typed, kind: "wrong" }) as const),
    ...missed.map((typed) => ({ typed, kind: "missed" }) as const),
  ];
  const lessons: Lesson[] = [];
  for (const { typed, kind } of said) {
    const [page, ...others] = pagesCalled(typed, pages);
    if (page === undefined || others.length > 0) {
      const likely = page === undefined ? nearest(typed, pages, 3) : [page, ...others].slice(0, 3);
      const hint =
        mayShow(docs, here) && likely.length > 0
          ? `Did you mean ${anyOf(likely)}?`
          : "Give its path in the docs repository.";
      return {
        text: `${code(typed)} names ${page === undefined ? "no page" : "several pages"} of the site, so I changed nothing. ${hint}`,
      };
    }
    lessons.push({ pull, page, kind, files });
  }
  await records.lessons.add({ installation, repository: repoKey(source) }, lessons);

  const branches = tracks.flatMap(({ branch, isRolling, state }) =>
    isRolling || state === "closed" || state === "merged" ? [] : branch,
  );
  if (branches.length === 0)
    return { text: `${NOTED} No docs PR of this pull request's own is open, so I changed none.` };
  const reply = await run({ cause: "correction", pullNumber: pull, branches }, exchange, services);
  return { ...reply, text: paragraphs(NOTED, reply.text) };
}

/** The pages on the target branches, and those that only a docs PR has. */
async function pagesOf(tracks: readonly Track[], docs: Repository, settings: Settings): Promise<string[]> {
  const pages = tracks.flatMap(({ covers }) => covers.flatMap((covered) => covered.pages));
  for (const branch of new Set(tracks.map((track) => track.branch))) {
    const head = await docs.branches.head(branch);
    if (head !== undefined) pages.push(...(await loadSite(docs.snapshot(head), settings.site)).pages.keys());
  }
  return [...new Set(pages)];
}

/** People give a whole path, its end, or an address on GitHub that ends with it. */
function pagesCalled(typed: string, pages: readonly string[]): string[] {
  const path = typed
    .replace(/[?#].*/, "")
    .replaceAll("\\", "/")
    .replace(/^\.?\/|\/$|\.md$/g, "")
    .concat(".md");
  if (pages.includes(path)) return [path];
  if (!/^https?:/.test(path)) return pages.filter((page) => page.endsWith(`/${path}`));
  return pages
    .filter((page) => path.endsWith(`/${page}`))
    .sort((a, b) => b.length - a.length)
    .slice(0, 1);
}
