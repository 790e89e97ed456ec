import type { Rules } from "../rules/rules.ts";
import { SKIP_REASONS, type Site } from "../site/site.ts";
import { pageExampleFindings } from "./examples/examples.ts";
import { asFinding, type Finding } from "./finding.ts";
import { siteLinkFindings } from "./links/links.ts";
import { pageStructureFindings } from "./structure/structure.ts";
import { pageStyleFindings } from "./style/style.ts";

/** The checks that need no change to compare with, on a whole site, in page order. */
export async function lintSite(site: Site, rules: Rules): Promise<Finding[]> {
  const findings: Finding[] = [
    ...site.skipped
      .filter(({ reason }) => reason !== "symlink")
      .map(({ path, reason }) => ({ check: "unreadable", path, message: SKIP_REASONS[reason] })),
    ...siteLinkFindings(site),
  ];
  // A generated page or a changelog is not written by the rules, nor mended by hand.
  for (const page of site.pages.values()) {
    if (page.locked) continue;
    findings.push(
      ...pageStructureFindings(site, page),
      ...(await pageExampleFindings(page)),
      ...pageStyleFindings(page, rules),
    );
  }
  return findings
    .map(asFinding)
    .sort((a, b) => a.path.localeCompare(b.path, "en") || (a.line ?? 0) - (b.line ?? 0));
}
