import { NO_CHANGE } from "../change/change.ts";
import { Failure } from "../failure.ts";
import type { RepoName, Repository } from "../github/github.ts";
import { groupBy } from "../group.ts";
import { rankPages } from "../ranking/rank.ts";
import type { Settings } from "../settings/schema.ts";
import { NoSiteFailure } from "../site/config/find.ts";
import { loadSite } from "../site/load.ts";
import { readSettings } from "./configuration.ts";
import { openDocs } from "./docs-repository.ts";
import { rethrowIfRetried, type Services } from "./services.ts";

const MAX_BRANCHES = 6;
const VERSIONED = /^(.*?)v?\d+(\.(\d+|x))+$/;

/** Reads and indexes a repository's docs ahead of its first request. It calls no model and writes nothing. */
export async function prepareDocs(repo: RepoName, services: Services): Promise<"prepared" | "ignored"> {
  try {
    const source = await services.github.open(repo);
    if (!source) return "ignored";
    const { settings } = await readSettings(source, services);
    const docs = await openDocs(source, settings, undefined, services);
    const prepared = [];
    for (const head of await likelyHeads(docs)) prepared.push(await prepareBranch(docs, head, settings));
    return prepared.includes(true) ? "prepared" : "ignored";
  } catch (error) {
    rethrowIfRetried(error, services);
    if (!(error instanceof Failure)) throw error;
    // Nobody has asked yet. Whoever does will be told the same cause.
    services.log.info({ cause: error.message }, "The docs could not be read ahead");
    return "ignored";
  }
}

/** The default branch, and the newest version in each series such as `core/v7.1`. */
async function likelyHeads(docs: Repository): Promise<string[]> {
  const heads = await docs.branches.list("");
  const versions = [...heads.keys()].sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  const series = groupBy(versions, (name) => VERSIONED.exec(name)?.slice(1, 2) ?? []);
  const newest = [...series].flatMap(([prefix, names]) =>
    /^[^/]*\/?$/.test(prefix) ? names.slice(0, 1) : [],
  );
  return [docs.defaultBranch, ...newest].slice(0, MAX_BRANCHES).flatMap((name) => heads.get(name) ?? []);
}

async function prepareBranch(docs: Repository, head: string, settings: Settings): Promise<boolean> {
  try {
    // Loading fills the blob cache, and ranking against nothing fills the index.
    rankPages(await loadSite(docs.snapshot(head), settings.site), NO_CHANGE);
    return true;
  } catch (error) {
    if (error instanceof NoSiteFailure) return false;
    throw error;
  }
}
