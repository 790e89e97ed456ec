import type { Change } from "../change/change.ts";
import { describeFact, type Fact } from "../change/facts/fact.ts";
import { quoteSource } from "../change/quote.ts";
import type { StaleLine } from "../fixes/stale.ts";
import { assessNeed } from "../ranking/docs-needed.ts";
import type { Site } from "../site/site.ts";
import { assemble } from "./assemble.ts";
import { missedPages } from "./corrections.ts";
import { allLeftOut } from "./fates.ts";
import type { ProposalInput } from "./input.ts";
import { fixMechanically } from "./mechanical.ts";
import type { Proposal, UserChange } from "./proposal.ts";
import { EMPTY_RECEIPT } from "./receipt.ts";
import { unreviewed } from "./review/review.ts";
import { shortlist } from "./shortlist.ts";
import { linesToMend } from "./start.ts";
import { NO_STEERING } from "./steering.ts";

const LIKELY_PAGES = 3;
const MAX_CHANGES = 30;
const NO_MODEL = "No model was used, so I made only the fixes that the code proves.";

/** Makes the mechanical fixes, and lists what needs a writer. The facts stand in for the narrative. */
export async function proposeWithoutModel(input: ProposalInput): Promise<Proposal> {
  const { change, rules, settings, secrets, steering = NO_STEERING } = input;
  const site = await input.site;
  const stale = linesToMend(site, change, steering);
  const changes = userChanges(change, site, stale);
  const markdown = changes.length > 0 ? "" : "Its code shows no change that users would see.";
  const narrative = { markdown, changes, unshownFiles: [] };
  const material = { change, narrative, site, stale, rules, settings, secrets, steering };

  const ranked = shortlist(material);
  const likely = ranked.filter(({ score }) => score > 0);
  const pages = likely.slice(0, LIKELY_PAGES).map(({ path }) => `\`${path}\``);
  const reason = `It needs a writer.${pages.length > 0 ? ` The likeliest pages are ${pages.join(", ")}.` : ""}`;
  const leftOut = allLeftOut(narrative, reason);
  const reviewed = unreviewed(fixMechanically(material));
  const missed = missedPages(material).map((path) => `\`${path}\` was missed, and needs a writer.`);
  const notices = [NO_MODEL, ...missed];
  return assemble(material, ranked, { reviewed, leftOut }, { receipt: EMPTY_RECEIPT, notices });
}

function userChanges(change: Change, site: Site, stale: readonly StaleLine[]): UserChange[] {
  const named = new Set(stale.map(({ fact }) => fact));
  if (named.size === 0 && !assessNeed(change, site).needed) return [];

  const isSure = ({ subject }: Fact): boolean => subject !== "identifier" && subject !== "string";
  const others = change.facts.filter((fact) => !named.has(fact) && isSure(fact));
  const changes = [...named, ...others.slice(0, MAX_CHANGES)].map((fact) => {
    const quote = quoteSource(change, { ...fact, firstLine: fact.line, lastLine: fact.line });
    return { summary: describeFact(fact), sources: quote ? [quote] : [] };
  });
  if (others.length > MAX_CHANGES) {
    changes.push({ summary: `${others.length - MAX_CHANGES} more public names change.`, sources: [] });
  }
  if (changes.length === 0)
    changes.push({ summary: "The code changes in a way that users may see.", sources: [] });
  return changes.map((userChange, index) => ({ ...userChange, id: index + 1 }));
}
