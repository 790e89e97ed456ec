import { asFinding } from "../checks/finding.ts";
import { findStale } from "../fixes/stale.ts";
import { openLocal, type LocalOptions } from "../jobs/local/open.ts";
import { SKIP_REASONS } from "../site/site.ts";
import { printFindings, progress, warn, type Exit } from "./terminal.ts";

export async function checkCommand(options: LocalOptions & { json?: boolean }): Promise<Exit> {
  progress("Reading the change and the site…");
  const { change, site, warnings } = await openLocal(options);
  warn([...warnings, ...site.skipped.map(({ path, reason }) => `${path}: ${SKIP_REASONS[reason]}`)]);
  const findings = findStale(site.pages.values(), change.facts).map(asFinding);
  return printFindings(findings, options.json, "I found no line that this change made wrong.");
}
