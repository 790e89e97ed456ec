import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import type { Files, SandboxRepo } from "./github/repo.ts";
import type { RepoOptions, SandboxGitHub } from "./github/server.ts";
import type { Pull } from "./github/state.ts";

/** `files` go over the fixture's: on the source's default branch, and on both versions of the site. */
export interface SeedOptions {
  readonly source?: RepoOptions;
  readonly docs?: RepoOptions;
}

export interface Seeded {
  readonly source: SandboxRepo;
  readonly docs: SandboxRepo;
  readonly pull: Readonly<Pull>;
}

export const OWNER = "acme";
export const DOCS_NAME = "larder-docs";
export const MAINTAINER = "maintainer";

const FIXTURES = join(import.meta.dirname, "../fixtures");
/** Any other account, such as `stranger`, has no role. */
const collaborators = { [MAINTAINER]: "write", reader: "read" } as const;

/** Creates the fixture's product with pull request 42 open, and its versioned site. */
export function seed(github: SandboxGitHub, options: SeedOptions = {}): Seeded {
  const files = { ...filesIn("source/before"), ...options.source?.files };
  const source = github.createRepo(`${OWNER}/larder`, { collaborators, ...options.source, files });
  return { source, pull: openPull(source), docs: createSite(github, options.docs) };
}

function openPull(source: SandboxRepo): Readonly<Pull> {
  const title = "Rename --threads to --jobs and add --dry-run";
  const head = "backup-flags";
  source.commit(head, { files: filesIn("source/after"), message: title, author: MAINTAINER });
  const body =
    "Copies never ran on threads, so the name misled. Also retries more, for flaky network shares.";
  return source.openPull({ number: 42, title, body, head, author: MAINTAINER, labels: ["cli"] });
}

function createSite(github: SandboxGitHub, options: RepoOptions = {}): SandboxRepo {
  const files = filesIn("site/main");
  const docs = github.createRepo(`${OWNER}/${DOCS_NAME}`, { collaborators, ...options, files });
  for (const version of ["v7.0", "v7.1"]) {
    docs.commit(`core/${version}`, {
      files: { ...filesIn("site/v7.1"), ...filesIn(`site/${version}`), ...options.files },
      message: `Document ${version}`,
    });
  }
  docs.commit("gh-pages", { files: filesIn("site/gh-pages"), message: "Deploy with Mike" });
  return docs;
}

function filesIn(fixture: string): Files {
  const folder = join(FIXTURES, fixture);
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path))]),
  );
}
