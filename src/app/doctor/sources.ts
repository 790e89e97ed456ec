import type { RepoName } from "../../github/github.ts";
import { listInstallations, listRepositories } from "../../github/registration.ts";
import type { KnownApp } from "./credentials.ts";
import { ok, problem, warning, worstOf, type Found } from "./result.ts";

const MAX_SOURCES = 5;

/** The repositories to examine when none is named. */
export async function findSources(app: KnownApp): Promise<Found<RepoName[]>> {
  const installations = await listInstallations(await app.api());
  const repos: RepoName[] = [];
  for (const { id, isSuspended } of installations) {
    if (isSuspended || repos.length > MAX_SOURCES) continue;
    // An owner's `.github` holds shared settings, and no product.
    repos.push(...(await listRepositories(await app.api(id))).filter(({ name }) => name !== ".github"));
  }
  const suspensions = installations
    .filter(({ isSuspended }) => isSuspended)
    .map(({ url }) =>
      (repos.length > 0 ? warning : problem)("An installation is suspended.", `Unsuspend it at ${url}`),
    );
  const summary =
    repos.length === 0
      ? problem(
          "The App is installed on no repository.",
          `Install it on the source and docs repositories, at ${app.registration.url}`,
        )
      : ok(
          repos.length > MAX_SOURCES
            ? `Only the first ${MAX_SOURCES} repositories are checked. For another, run \`docnerd doctor OWNER/REPO\`.`
            : `The App is installed on ${repos.length} ${repos.length === 1 ? "repository" : "repositories"}.`,
        );
  return { result: worstOf(suspensions) ?? summary, value: repos.slice(0, MAX_SOURCES) };
}
