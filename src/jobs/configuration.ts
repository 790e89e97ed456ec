import { fileURLToPath } from "node:url";
import type { Snapshot } from "../files/snapshot.ts";
import { folderSnapshot } from "../git/folder.ts";
import type { GitHub, Repository } from "../github/github.ts";
import { loadRules, type LoadedRules } from "../rules/load.ts";
import { loadSettings, type LoadedSettings } from "../settings/load.ts";
import type { Services } from "./services.ts";

export type Configuration = LoadedSettings & LoadedRules;

const BUILT_IN_RULES = fileURLToPath(new URL("../../rules", import.meta.url));

/** Only the default branch is read: a pull request must not configure its own run. */
export function readSettings(
  source: Repository,
  { github, host }: Pick<Services, "github" | "host">,
): Promise<LoadedSettings> {
  return loadSettings({
    host,
    repo: source.snapshot(source.defaultBranch),
    async ownerDefaults() {
      const shared = await openOwnerDefaults(source, github);
      return shared?.snapshot(shared.defaultBranch);
    },
  });
}

/** The repository whose settings hold for all of an owner's. */
export function openOwnerDefaults({ owner }: Repository, github: GitHub): Promise<Repository | undefined> {
  return github.open({ owner, name: ".github" });
}

export async function withRules(
  { settings, warnings }: LoadedSettings,
  repo: Snapshot,
): Promise<Configuration> {
  const loaded = await loadRules(repo, settings.rules_path, folderSnapshot(BUILT_IN_RULES));
  return { settings, rules: loaded.rules, warnings: [...warnings, ...loaded.warnings] };
}
