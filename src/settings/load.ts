import { Failure } from "../failure.ts";
import type { Snapshot } from "../files/snapshot.ts";
import { LIMITS } from "../limits.ts";
import { isMapping } from "../text/yaml.ts";
import { readLayer, roughText, type Layer, type LayerPolicy } from "./layer.ts";
import { settingsSchema, type Settings } from "./schema.ts";

export type Host = "app" | "action" | "cli";

export interface LoadedSettings {
  readonly settings: Settings;
  readonly warnings: string[];
}

export interface SettingsSources {
  /** The source repository's default branch. */
  readonly repo: Snapshot;
  /** The owner's `.github` repository, where there is one. */
  readonly ownerDefaults?: () => Promise<Snapshot | undefined>;
  readonly host: Host;
}

interface SettingsFile {
  readonly path: string;
  readonly bytes: Uint8Array | "too-large";
}

export class SettingsFailure extends Failure {
  override readonly name = "SettingsFailure";
  /** The phrase that the broken settings ask for, so that only a comment that uses it is answered. */
  readonly triggerPhrase?: string;

  constructor(problems: readonly string[], triggerPhrase?: string) {
    const lines = abridged(problems).map((problem) => `- ${problem}`);
    super(["The settings cannot be used:", "", ...lines].join("\n"));
    this.triggerPhrase = triggerPhrase;
  }
}

export const SETTINGS_PATH = ".github/docnerd.yml";
const SETTINGS_PATHS = [SETTINGS_PATH, ".github/docnerd.yaml"];
const OLD_PATH = "config.yaml";
/** Where a source repository may keep its settings. The first that it has counts. */
export const REPOSITORY_PATHS = [...SETTINGS_PATHS, OLD_PATH];
/** Other tools use these too, so they do not show whose file it is. */
const COMMON_KEYS = new Set(["llm", "site", "branches", "watch", "policy"]);
/** More than there are keys, and few enough to fit in a comment. */
const MAX_MESSAGES = 100;

export async function loadSettings({ repo, ownerDefaults, host }: SettingsSources): Promise<LoadedSettings> {
  // The command line may be pointed at a stranger's repository, whose file must not redirect the user's key.
  const policy = { honoursCredentials: host === "action", needsCallWord: host === "app" };
  const layers = await Promise.all([
    ownerDefaults?.().then((owner) => owner && findLayer(owner, SETTINGS_PATHS, "OWNER/.github:", policy)),
    findLayer(repo, REPOSITORY_PATHS, "", policy),
  ]);
  return resolve(layers.filter((layer) => layer !== undefined));
}

/** One file that the user chose, over the defaults. */
export function parseSettings(bytes: Uint8Array, path: string, host: Host): LoadedSettings {
  return resolve([
    readLayer(bytes, path, { honoursCredentials: host !== "app", needsCallWord: host === "app" }),
  ]);
}

/** The path of the file that counts, where a source repository has one. */
export async function findSettingsPath(repo: Snapshot): Promise<string | undefined> {
  return (await findFile(repo, REPOSITORY_PATHS))?.path;
}

async function findLayer(
  snapshot: Snapshot,
  paths: readonly string[],
  origin: string,
  policy: LayerPolicy,
): Promise<Layer | undefined> {
  const file = await findFile(snapshot, paths);
  return file && readLayer(file.bytes, origin + file.path, policy);
}

async function findFile(snapshot: Snapshot, paths: readonly string[]): Promise<SettingsFile | undefined> {
  const files = await snapshot.read(paths, LIMITS.settingsBytes);
  for (const path of paths) {
    const bytes = files.get(path);
    if (bytes === undefined || (path === OLD_PATH && !isDocNerds(bytes))) continue;
    return { path, bytes };
  }
  return undefined;
}

/** Judged without parsing: docNerd's own broken file must be reported, and another tool's must not. */
function isDocNerds(bytes: Uint8Array | "too-large"): boolean {
  if (bytes === "too-large") return false;
  const text = roughText(bytes);
  const keys = text.match(/(?<=^["']?)[\w-]+(?=["']? *:)/gm) ?? [];
  const ours = keys.filter((key) => Object.hasOwn(settingsSchema.shape, key));
  if (ours.some((key) => key === "doc_review_loop" || key === "docs_fetcher")) return true;
  if (ours.length > 0 && /docnerd/i.test(text)) return true;
  return ours.length > keys.length / 2 && ours.some((key) => !COMMON_KEYS.has(key));
}

/** Later layers win, key by key. */
function resolve(layers: readonly Layer[]): LoadedSettings {
  const values = new Map(layers.flatMap((layer) => [...layer.values]));
  const problems = layers.flatMap((layer) => layer.problems);
  if (problems.length > 0) {
    const phrase = values.get("trigger_phrase");
    throw new SettingsFailure(problems, typeof phrase === "string" ? phrase : undefined);
  }
  const tree: Record<string, unknown> = {};
  for (const [key, value] of values) place(tree, key.split("."), value);
  return {
    settings: settingsSchema.parse(tree),
    warnings: abridged(layers.flatMap((layer) => layer.warnings)),
  };
}

function place(
  section: Record<string, unknown>,
  [name = "", ...rest]: readonly string[],
  value: unknown,
): void {
  const child = (section[name] ??= rest.length === 0 ? value : {});
  if (rest.length > 0 && isMapping(child)) place(child, rest, value);
}

function abridged(messages: readonly string[]): string[] {
  const more = messages.length - MAX_MESSAGES;
  return more > 0 ? [...messages.slice(0, MAX_MESSAGES), `And ${more} more.`] : [...messages];
}
