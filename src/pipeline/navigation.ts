import type { Finding } from "../checks/finding.ts";
import type { FileWrite } from "../files/snapshot.ts";
import { addToNavigation } from "../site/navigation/add.ts";
import type { Site } from "../site/site.ts";
import type { Drafts } from "./draft.ts";

/** Lists each new page in the site's navigation. One that cannot be placed becomes a finding. */
export function placeNewPages(site: Site, drafts: Drafts): { writes: FileWrite[]; findings: Finding[] } {
  const rewritten = new Map<string, string>();
  const findings: Finding[] = [];
  for (const { path, edit, newPage } of drafts.values()) {
    if (!edit || !newPage) continue;
    const placed = addToNavigation(site, { path, ...newPage }, rewritten);
    if (placed.kind === "added") rewritten.set(placed.write.path, placed.write.text);
    if (placed.kind === "unplaced") findings.push({ check: "navigation", path, message: placed.reason });
  }
  return { writes: [...rewritten].map(([path, text]) => ({ path, text })), findings };
}
