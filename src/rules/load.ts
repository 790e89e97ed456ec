import { posix } from "node:path";
import { Failure } from "../failure.ts";
import type { FileEntry, Snapshot } from "../files/snapshot.ts";
import { LIMITS, formatBytes } from "../limits.ts";
import { DEFAULT_SETTINGS } from "../settings/schema.ts";
import { decodeConfig } from "../text/decode.ts";
import { parseYaml } from "../text/yaml.ts";
import { readCheckable, type RulesFile } from "./checkable.ts";
import type { RuleGroup, Rules } from "./rules.ts";

export interface LoadedRules {
  readonly rules: Rules;
  readonly warnings: string[];
}

/** The rules in a repository's folder. They replace the built-in ones, which apply when it has none. */
export async function loadRules(repo: Snapshot, folder: string, builtIn: Snapshot): Promise<LoadedRules> {
  const entries = await listRules(repo, folder);
  const own = entries.filter(({ kind }) => kind !== "symlink");
  const skipped = entries
    .filter(({ kind }) => kind === "symlink")
    .map(({ path }) => `\`${path}\` is a symbolic link, and is not followed. Put the file itself there.`);
  if (own.length === 0 && folder !== DEFAULT_SETTINGS.rules_path) {
    skipped.push(
      `\`${folder || "."}\` holds no YAML or JSON file, so the built-in rules apply. Check the path.`,
    );
  }
  const files = await (own.length > 0
    ? readRules(repo, own)
    : readRules(builtIn, await listRules(builtIn, "")));
  const { checkable, warnings } = readCheckable(files);
  const groups = files.filter(({ text }) => text !== "").map(({ name, text }) => ({ name, text }));
  return { rules: { groups, ...checkable }, warnings: [...skipped, ...warnings] };
}

async function listRules(snapshot: Snapshot, folder: string): Promise<FileEntry[]> {
  const entries = await snapshot.list(folder, "shallow");
  return entries.filter(({ path }) => /^[^.].*\.(?:ya?ml|json)$/i.test(posix.basename(path)));
}

async function readRules(
  snapshot: Snapshot,
  entries: readonly FileEntry[],
): Promise<(RulesFile & RuleGroup)[]> {
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.rulesBytes) throw tooLarge();
  const paths = entries.map(({ path }) => path);
  const contents = await snapshot.read(paths, LIMITS.rulesBytes);
  return paths.map((path) => {
    const bytes = contents.get(path);
    if (bytes === undefined) throw new Failure(`\`${path}\` is listed, but could not be read. Try again.`);
    if (bytes === "too-large") throw tooLarge();
    const text = decodeConfig(bytes, path).replace(/\r\n?/g, "\n");
    return { name: posix.parse(path).name, path, text: text.trimEnd(), document: parseYaml(text, path) };
  });
}

function tooLarge(): Failure {
  return new Failure(
    `The rules files together are larger than the limit of ${formatBytes(LIMITS.rulesBytes)}. ` +
      "Shorten them, or point `rules_path` at a folder that holds only writing rules.",
  );
}
