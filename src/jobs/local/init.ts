import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { Failure } from "../../failure.ts";
import { memorySnapshot } from "../../files/memory.ts";
import type { FileWrite } from "../../files/snapshot.ts";
import { folderSnapshot } from "../../git/folder.ts";
import { fullName, type RepoName } from "../../github/github.ts";
import type { RuleGroup } from "../../rules/rules.ts";
import { findSettingsPath, loadSettings, SETTINGS_PATH } from "../../settings/load.ts";
import { DEFAULT_SETTINGS, type Settings } from "../../settings/schema.ts";
import { withRules } from "../configuration.ts";
import { SCHEMA_PATH, schemaLine, starterSettings } from "./init-settings.ts";
import { requireFolder } from "./open.ts";

/** What `init` does to a repository, or to one part of it. No write replaces a file. */
export interface InitPlan {
  readonly writes: readonly FileWrite[];
  readonly kept: readonly string[];
  /** What only the person can put right. */
  readonly warnings: readonly string[];
}

const NOTHING: InitPlan = { writes: [], kept: [], warnings: [] };
const USUAL_RULES = DEFAULT_SETTINGS.rules_path;
const SPARE_RULES = ".github/docnerd-rules";
const SHIPPED_SCHEMA = new URL("../../../settings.schema.json", import.meta.url);

export async function planInit(
  root: string,
  docsRepo: RepoName | undefined,
): Promise<InitPlan & { readonly triggerPhrase: string }> {
  try {
    requireFolder(root, "init");
    const repo = folderSnapshot(root);
    const [existing, { settings, warnings }, builtIn] = await Promise.all([
      findSettingsPath(repo),
      loadSettings({ repo, host: "cli" }),
      builtInRules(),
    ]);
    const isTaken = settings.rules_path === USUAL_RULES && (await rulesAreAnothers(root, builtIn));
    const folder = isTaken ? SPARE_RULES : settings.rules_path;
    const parts = [
      existing === undefined
        ? { ...NOTHING, writes: [{ path: SETTINGS_PATH, text: starterSettings(docsRepo, folder) }] }
        : keepSettings(root, existing, settings, { docsRepo, folder }),
      planSchema(root),
      planRules(root, folder, builtIn),
      { ...NOTHING, kept: isTaken ? [`${USUAL_RULES}, which does not look like docNerd's`] : [] },
    ];
    return {
      writes: parts.flatMap((part) => part.writes),
      kept: parts.flatMap((part) => part.kept),
      warnings: [...rootWarnings(root), ...warnings, ...parts.flatMap((part) => part.warnings)],
      triggerPhrase: settings.trigger_phrase,
    };
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new Failure(`"${root}" cannot be read. Check its path and permissions. (${error.message})`);
  }
}

async function builtInRules(): Promise<readonly RuleGroup[]> {
  const { rules } = await withRules({ settings: DEFAULT_SETTINGS, warnings: [] }, memorySnapshot({}));
  return rules.groups;
}

/** Linters and alerting tools keep a `rules` folder too. */
async function rulesAreAnothers(root: string, builtIn: readonly RuleGroup[]): Promise<boolean> {
  const entries = await folderSnapshot(root).list(USUAL_RULES, "shallow");
  const names = entries.map(({ path }) => /([^/]+)\.(?:ya?ml|json)$/i.exec(path)?.[1]);
  return isInUse(root, USUAL_RULES) && !builtIn.some(({ name }) => names.includes(name));
}

function keepSettings(
  root: string,
  path: string,
  { target_repo: target, rules_path: rulesPath }: Settings,
  { docsRepo, folder }: { docsRepo: RepoName | undefined; folder: string },
): InitPlan {
  const warnings = [
    docsRepo &&
      (docsRepo.owner !== target.owner || docsRepo.name !== target.name) &&
      `To document to ${fullName(docsRepo)}, set \`owner: ${docsRepo.owner}\` and \`name: ${docsRepo.name}\` under \`target_repo\` in \`${path}\`.`,
    folder !== rulesPath && `To use the starter rules, set \`rules_path: ${folder}\` in \`${path}\`.`,
    !readFileSync(join(root, path), "utf8").includes("yaml-language-server:") &&
      `For completion in an editor, start \`${path}\` with \`${schemaLine(path)}\`.`,
  ];
  return { writes: [], kept: [path], warnings: warnings.filter((warning) => typeof warning === "string") };
}

function planSchema(root: string): InitPlan {
  const text = readFileSync(SHIPPED_SCHEMA, "utf8");
  const file = join(root, SCHEMA_PATH);
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return { ...NOTHING, writes: [{ path: SCHEMA_PATH, text }] };
  const differs = stats.isFile() && readFileSync(file, "utf8").replaceAll("\r\n", "\n") !== text;
  const advice = `\`${SCHEMA_PATH}\` differs from this version's. To update it, delete it and run init again.`;
  return { writes: [], kept: [SCHEMA_PATH], warnings: differs ? [advice] : [] };
}

/** A folder in use is kept whole: one more file there could overrule the others. */
function planRules(root: string, folder: string, builtIn: readonly RuleGroup[]): InitPlan {
  if (isInUse(root, folder)) return { ...NOTHING, kept: [`${folder || "."}/`] };
  const writes = builtIn.map(({ name, text }) => ({
    path: posix.join(folder, `${name}.yml`),
    text: `${text}\n`,
  }));
  return { ...NOTHING, writes };
}

function isInUse(root: string, path: string): boolean {
  const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
  return stats !== undefined && (!stats.isDirectory() || readdirSync(join(root, path)).length > 0);
}

function rootWarnings(root: string): string[] {
  if (existsSync(join(root, ".git"))) return [];
  return [`"${root}" is not the root of a git repository. docNerd reads these files only from the root.`];
}
