import { describeFact, kindOf } from "../change/facts/fact.ts";
import { openLocal, type LocalOptions } from "../jobs/local/open.ts";
import { assessNeed } from "../ranking/docs-needed.ts";
import { rankPages } from "../ranking/rank.ts";
import { EXIT, print, printJson, printSection, progress, warn, type Exit } from "./terminal.ts";

const PAGES_IN_JSON = 30;
const PAGES_SHOWN = 10;
const CHANGES_SHOWN = 25;

export async function analyzeCommand(options: LocalOptions & { json?: boolean }): Promise<Exit> {
  progress("Reading the change and the site…");
  const { change, site, settings, warnings } = await openLocal(options);
  warn(warnings);
  progress("Ranking the pages…");
  const pages = rankPages(site, change, { pathMappings: settings.path_mappings });
  const need = assessNeed(change, site);

  if (options.json) {
    printJson({
      docsNeeded: need.needed,
      changes: change.facts.map((fact) => {
        const { name, owner, before, after, breaking, uncertain, file, line } = fact;
        return { kind: kindOf(fact), name, owner, before, after, breaking, uncertain, file, line };
      }),
      pages: pages.slice(0, PAGES_IN_JSON).map(({ path, score, evidence }) => ({ path, score, evidence })),
    });
    return EXIT.fine;
  }

  const facts = change.facts.map(
    (fact) => `${describeFact(fact)}${fact.breaking ? " Breaking." : ""} (${fact.file}:${fact.line})`,
  );
  const more = facts.length > CHANGES_SHOWN ? [`and ${facts.length - CHANGES_SHOWN} more: see --json`] : [];
  printSection("Changes", [...facts.slice(0, CHANGES_SHOWN), ...more]);
  const likely = pages.filter(({ score }) => score > 0).slice(0, PAGES_SHOWN);
  printSection(
    "Likeliest pages",
    likely.map(({ path, score, evidence }) => [`${score.toFixed(2)}  ${path}`, ...evidence].join("\n")),
  );
  print(need.needed ? "This change likely needs docs." : "This change likely needs no docs.", "bold");
  for (const { reason } of need.parts) print(`  ${reason}`, "dim");
  return EXIT.fine;
}
