import { posix } from "node:path";
import { Failure } from "../../failure.ts";
import { folderOf, joinPath } from "../paths.ts";

export class NoSiteFailure extends Failure {
  override readonly name = "NoSiteFailure";
}

/** In order of preference. Zensical reads its own file first, and a site in transit keeps both. */
const CONFIG_NAMES = ["zensical.toml", "mkdocs.yml", "mkdocs.yaml"];
/** A site built in several editions may have no plain config, only `mkdocs.public.yml` and the like. */
const EDITION = /^mkdocs[._-][\w.-]+\.ya?ml$/;
const PUBLIC_EDITION = /[._-](public|prod|production)\./;
const NOT_THE_PROJECT =
  /(^|\/)(\.github\/workflows|node_modules|site-packages|vendor|third[_-]party|\.?venv|_*(tests?|fixtures?)_*|testdata|examples?|samples?|templates?|[^/]*\{\{[^/]*)\//i;

/** The path of the site's config. `wanted` names the file or its folder. */
export function findConfig(files: ReadonlySet<string>, wanted?: string): string {
  if (wanted !== undefined) return namedConfig(files, joinPath(wanted.replace(/^\/+/, "")));
  const configs = [...files].filter((path) => preference(path) >= 0);
  const [best] = configs
    .filter((path) => !NOT_THE_PROJECT.test(path))
    .sort(
      (a, b) =>
        isEdition(a) - isEdition(b) ||
        depth(a) - depth(b) ||
        docsFirst(a) - docsFirst(b) ||
        preference(a) - preference(b),
    );
  if (best !== undefined) return best;
  const repair =
    configs[0] === undefined
      ? "Name a branch that holds the site's sources."
      : `\`${configs[0]}\` looks like a test or an example; if it is the site, name it in \`site.config\`.`;
  throw new NoSiteFailure(`I found no MkDocs site: there is no mkdocs.yml or zensical.toml. ${repair}`);
}

function namedConfig(files: ReadonlySet<string>, wanted: string): string {
  const found = [wanted, ...CONFIG_NAMES.map((name) => joinPath(wanted, name))].find((path) =>
    files.has(path),
  );
  if (found !== undefined) return found;
  throw new NoSiteFailure(
    `I found no MkDocs site at \`${wanted}\`. Point \`site.config\` at its mkdocs.yml.`,
  );
}

/** Lower is better; -1 when the file is no config. */
function preference(path: string): number {
  const name = posix.basename(path);
  if (!EDITION.test(name)) return CONFIG_NAMES.indexOf(name);
  return CONFIG_NAMES.length + (PUBLIC_EDITION.test(name) ? 0 : 1);
}

function isEdition(path: string): number {
  return Number(EDITION.test(posix.basename(path)));
}

function depth(path: string): number {
  return path.split("/").length;
}

/** `docs/` comes before `api/`, and `docs/en/` before `docs/de/`. */
function docsFirst(path: string): number {
  return /^(docs?|documentation|en)$/.test(posix.basename(folderOf(path))) ? 0 : 1;
}
