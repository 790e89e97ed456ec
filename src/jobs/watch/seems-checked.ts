import { repoKey, type PullRequest, type Repository } from "../../github/github.ts";
import { LIMITS } from "../../limits.ts";
import { roughText } from "../../settings/layer.ts";
import { REPOSITORY_PATHS, SettingsFailure } from "../../settings/load.ts";
import { openOwnerDefaults } from "../configuration.ts";
import type { AppServices } from "../services.ts";

const WATCH = /^watch *:/m;
const CHECK_NOT_OFF = /^[^#\n]*\bcheck *:(?! *["']?(?:false|no|off)\b)/im;

/**
 * A guess, for when the settings cannot say. A required check must not hang, and a repository that
 * never asked for a check must not get one.
 */
export async function seemsChecked(
  source: Repository,
  pull: PullRequest,
  error: unknown,
  { github, tracking }: AppServices,
): Promise<boolean> {
  if (!(error instanceof SettingsFailure))
    return (await tracking.records.heads.pullsAt(repoKey(source), pull.head.commit)).length > 0;
  if (await asksForCheck(source)) return true;
  const shared = await openOwnerDefaults(source, github);
  return shared !== undefined && asksForCheck(shared);
}

async function asksForCheck(repo: Repository): Promise<boolean> {
  const files = await repo.snapshot(repo.defaultBranch).read(REPOSITORY_PATHS, LIMITS.settingsBytes);
  return [...files.values()]
    .map((bytes) => (bytes === "too-large" ? "" : roughText(bytes)))
    .some((text) => WATCH.test(text) && CHECK_NOT_OFF.test(text));
}
