import type { Change } from "../../change/change.ts";
import { describeFact, type Fact } from "../../change/facts/fact.ts";
import { patchLines } from "../../change/patch.ts";
import type { Annotation } from "../../github/github.ts";
import { groupBy } from "../../group.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { count } from "../report/markdown.ts";
import type { ReportInput } from "./quoting.ts";

const MAX_LOCATIONS = 10;

/** One for each fact that makes lines stale, then one for each other breaking change. They show no Markdown. */
export function annotationsOf({ change, branches, showsDocs, secrets }: ReportInput): Annotation[] {
  const lines = branches.flatMap(({ branch, stale }) =>
    stale.map(({ fact, path, line }) => ({ fact, location: `${path}:${line} (${branch})` })),
  );
  const staleBy = groupBy(lines, ({ fact }) => [fact]);
  const facts = new Set([...staleBy.keys(), ...change.facts.filter(({ breaking }) => breaking)]);

  return [...facts].flatMap((fact): Annotation[] => {
    const spot = spotOf(fact, change);
    if (!spot) return [];
    const locations = [...new Set(staleBy.get(fact)?.map(({ location }) => location))];
    const shown = showsDocs ? locations.slice(0, MAX_LOCATIONS) : [];
    const message = redactSecrets([describeFact(fact), ...shown].join("\n"), secrets);
    if (locations.length === 0) return [{ ...spot, level: "notice", title: "Breaking change", message }];
    return [
      { ...spot, level: "warning", title: `${count(locations.length, "stale line")} in the docs`, message },
    ];
  });
}

/** GitHub annotates only the head's lines, so a removal is pinned to the nearest line that survives. */
function spotOf(
  { file, side, line }: Fact,
  { files }: Change,
): Pick<Annotation, "path" | "line"> | undefined {
  if (side === "after") return { path: file, line };
  const changed = files.find(({ path, previousPath }) => file === path || file === previousPath);
  if (!changed?.after) return undefined;
  const lastLine = changed.after.replace(/\n$/, "").split("\n").length;
  return { path: changed.path, line: Math.min(line + growthAbove(line, changed.patch), lastLine) };
}

/** The lines gained, less those lost, above a line of the old text. */
function growthAbove(oldLine: number, patch: string): number {
  let growth = 0;
  for (const { kind, number } of patchLines(patch)) {
    if ((kind === "removed" ? number : number - growth) >= oldLine) break;
    growth += { added: 1, removed: -1, context: 0 }[kind];
  }
  return growth;
}
