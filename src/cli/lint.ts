import { lintSite } from "../checks/lint.ts";
import { folderSnapshot } from "../git/folder.ts";
import { withRules } from "../jobs/configuration.ts";
import { localSettings, openSite, requireFolder } from "../jobs/local/open.ts";
import { count } from "../jobs/report/markdown.ts";
import { printFindings, progress, warn, type Exit } from "./terminal.ts";

interface LintOptions {
  readonly docs: string;
  readonly rules?: string;
  readonly config?: string;
  readonly json?: boolean;
}

export async function lintCommand({ docs, rules: rulesFolder, config, json }: LintOptions): Promise<Exit> {
  requireFolder(docs, "--docs");
  if (rulesFolder !== undefined) requireFolder(rulesFolder, "--rules");
  const loaded = await localSettings(folderSnapshot(docs), config);
  const { rules, warnings } = await (rulesFolder === undefined
    ? withRules(loaded, folderSnapshot(docs))
    : withRules(
        { ...loaded, settings: { ...loaded.settings, rules_path: "" } },
        folderSnapshot(rulesFolder),
      ));
  warn(warnings);

  progress("Checking the site…");
  const site = await openSite(docs, loaded.settings);
  return printFindings(
    await lintSite(site, rules),
    json,
    `I found nothing wrong in ${count(site.pages.size, "page")}.`,
  );
}
