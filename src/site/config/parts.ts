import { Failure } from "../../failure.ts";
import { folderOf, joinPath } from "../paths.ts";
import type { SitePart } from "../site.ts";
import type { Config, ConfigReader } from "./read.ts";
import { isList, tableOf, textOf } from "./values.ts";

/** The config that a monorepo's `'!include sub/mkdocs.yml'` names. */
export function includedConfig(link: string, configPath: string): string | undefined {
  const path = /^!include\s+(\S.*)$/.exec(link)?.[1];
  return path === undefined ? undefined : joinPath(folderOf(configPath), path);
}

/** The configs of the sub-sites, level by level. One that is not committed (a submodule) is left out. */
export async function subSiteConfigs(
  main: Config,
  reader: ConfigReader,
  files: ReadonlySet<string>,
): Promise<Config[]> {
  const found = new Map([[main.path, main]]);
  for (const { path, settings } of found.values()) {
    const included = stringsIn(settings.nav).flatMap((link) => includedConfig(link, path) ?? []);
    await reader.fetch(included);
    for (const subPath of included) {
      if (files.has(subPath) && !found.has(subPath)) found.set(subPath, await reader.config(subPath));
    }
  }
  return [...found.values()].slice(1);
}

export async function partOf({ path, settings, navFile }: Config, reader: ConfigReader): Promise<SitePart> {
  const written =
    typeof settings.docs_dir === "number" ? String(settings.docs_dir) : textOf(settings.docs_dir);
  const named = (written ?? "docs").replaceAll("\\", "/");
  const docsDir = await reader.follow(named.startsWith("/") ? named : joinPath(folderOf(path), named));
  if (/^(\/|\.\.(\/|$))/.test(docsDir)) {
    throw new Failure(
      `\`docs_dir\` in \`${path}\` is outside the repository. Point it at a committed folder.`,
    );
  }
  return {
    configPath: path,
    docsDir,
    navPath: navFile?.path,
    excludeDocs: textOf(settings.exclude_docs) ?? "",
    draftDocs: textOf(settings.draft_docs) ?? "",
    notInNav: textOf(settings.not_in_nav) ?? "",
  };
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return (isList(value) ? value : Object.values(tableOf(value))).flatMap(stringsIn);
}
