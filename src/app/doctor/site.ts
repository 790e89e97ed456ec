import { fullName } from "../../github/github.ts";
import { branchesForBase, resolveTargets, type Resolved, type TargetContext } from "../../jobs/targets.ts";
import { Catalogue } from "../../jobs/targets/catalogue.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { loadSite } from "../../site/load.ts";
import { listed, ok, problem, problemOf, warning, worstOf, type Result } from "./result.ts";

type Place = Omit<TargetContext, "baseBranch">;

const MAX_GUESSES = 6;
const VERSIONED = /^[^/]*\/?v?\d+(\.(\d+|x))+$/;

/** A branch that is named, or that the settings map the default branch to, must hold a site. Else any may. */
export async function checkSite(place: Place, branch: string | undefined): Promise<Result> {
  const { source, docs, settings } = place;
  const mapped =
    settings.branches.by_base.length > 0 ? branchesForBase(source.defaultBranch, settings, source, docs) : [];
  const names = branch === undefined ? mapped : [branch];
  if (names.length === 0) return searchForSite(place);
  const targets = await resolveTargets(names, {
    ...place,
    baseBranch: () => Promise.resolve(source.defaultBranch),
  });
  const results = await Promise.all(
    targets.map((target) =>
      checkTarget(target, place).catch((error: unknown) => on(target, problemOf(error))),
    ),
  );
  return worstOf(results) ?? ok(results.map(({ detail }) => detail).join("\n"));
}

/** Tries the default branch, and then the newest versions. */
async function searchForSite(place: Place): Promise<Result> {
  const catalogue = new Catalogue(place.docs, place.settings);
  const versions = (await catalogue.names()).filter((name) => VERSIONED.test(name)).reverse();
  const guesses = [...new Set([place.docs.defaultBranch, ...versions])].slice(0, MAX_GUESSES);
  for (const guess of guesses) {
    const target = await catalogue.find(guess);
    try {
      if (target) return await checkTarget(target, place);
    } catch (error) {
      if (!(error instanceof NoSiteFailure)) return on({ branch: guess }, problemOf(error));
    }
  }
  return problem(
    `${fullName(place.docs)} has no ${place.settings.site.config ?? "MkDocs site"} on ${listed(guesses)}.`,
    "If the site is on another branch, name it with --branch. Otherwise set `target_repo` or `site.config` in .github/docnerd.yml.",
  );
}

async function checkTarget(target: Resolved, { docs, settings }: Place): Promise<Result> {
  if (target.kind === "missing") {
    const repair =
      target.nearest.length > 0 ? `Did you mean ${target.nearest.join(" or ")}?` : "Name one that it has.";
    return problem(
      `${fullName(docs)} has no branch ${target.branch}.`,
      [target.note, repair].join(" ").trim(),
    );
  }
  const { configPath, docsDir, pages } = await loadSite(docs.snapshot(target.head), settings.site);
  const detail = `${configPath}, with ${pages.size} ${pages.size === 1 ? "page" : "pages"}.`;
  const repair = `Check \`docs_dir\`: there is no Markdown in "${docsDir || "."}".`;
  return on(target, pages.size > 0 ? ok(detail) : warning(detail, repair));
}

function on({ branch }: { readonly branch: string }, result: Result): Result {
  return { ...result, detail: `On ${branch}: ${result.detail}` };
}
