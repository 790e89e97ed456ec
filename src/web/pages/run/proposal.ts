import type { Finding } from "../../../checks/finding.ts";
import { count } from "../../../jobs/report/markdown.ts";
import type { Fate, ReviewEnding, SkippedPage } from "../../../pipeline/proposal.ts";
import type { RankedPage } from "../../../ranking/rank.ts";
import type { RunReport } from "../../../store/records.ts";
import { html, type Content, type Markup } from "../html.ts";
import { prose, sentence } from "../markdown.ts";
import { badge, bar, card, empty, list, listCard } from "../parts.ts";
import { diff, quote } from "./code.ts";

type Proposal = NonNullable<RunReport["proposal"]>;

const SKIPPED: Readonly<Record<SkippedPage["reason"], Markup>> = {
  "no-edit-needed": badge("quiet", "No edit needed"),
  "not-editable": badge("quiet", "Not editable"),
  failed: badge("bad", "Failed"),
  withheld: badge("warn", "Withheld"),
  "over-limit": badge("warn", "Not reached"),
};

export function proposalCards(proposal: Proposal): Content {
  const { narrative, fates, edits, ranking, skippedPages, unreadFiles } = proposal;
  return [
    narrative.markdown && card("Narrative", html`<div class="prose">${prose(narrative.markdown)}</div>`),
    findingsCard(proposal),
    listCard("Changes", fates.map(changeRow)),
    listCard(
      "Edits",
      edits.map(({ path, why, patch }) => [pageRow(path, why), diff(patch)]),
    ),

    listCard("Ranked pages", ranking.map(rankedRow)),
    listCard(
      "Pages left alone",
      skippedPages.map(({ path, reason, detail }) => pageRow(path, detail, SKIPPED[reason])),
    ),
    listCard(
      "Files not read in full",
      unreadFiles.map(({ path, reason }) => pageRow(path, "", badge("quiet", reason))),
    ),
  ];
}

function changeRow({ change, fate }: Proposal["fates"][number]): Markup {
  const where = fate.kind === "left-out" ? sentence(fate.reason) : `in ${fate.pages.join(", ")}`;
  return html`<p>${sentence(change.summary)}</p>
    <p class="muted">${fateBadge(fate)} ${where}</p>
    ${change.sources.length > 0 ? change.sources.map(quote) : html`<p class="muted">No source line bears this out.</p>`}`;
}

function fateBadge({ kind }: Fate): Markup {
  if (kind === "left-out") return badge("warn", "Left out");
  return kind === "documented" ? badge("good", "Documented") : badge("quiet", "Already documented");
}

function findingsCard({ findings, notices, review, edits }: Proposal): Content {
  const rows = [
    ...(review.kind === "not-approved" ? [sentence(review.why)] : []),
    ...findings.map(findingRow),
    ...notices.map(sentence),
  ];
  if (rows.length > 0) return card("Findings", list(rows), reviewText(review));
  return (
    edits.length > 0 &&
    card("Findings", empty("Nothing was found wrong with these edits."), reviewText(review))
  );
}

function reviewText(review: ReviewEnding): string {
  if (review.kind === "approved") return `The reviewer approved in ${count(review.rounds, "round")}`;
  return review.kind === "not-run" ? "The reviewer did not run" : "The reviewer did not approve";
}

function findingRow({ check, path, line, message }: Finding): Markup {
  return pageRow(line === undefined ? path : `${path}:${line}`, message, badge("warn", check));
}

function rankedRow({ path, score, evidence }: RankedPage): Markup {
  return html`<div class="spread">
      <h3 class="path">${path}</h3>
      <span class="score">${bar("busy", score)}${score.toFixed(2)}</span>
    </div>
    ${
      evidence.length > 0 &&
      html`<ul class="evidence muted">
        ${evidence.map((line) => html`<li>${sentence(line)}</li>`)}
      </ul>`
    }`;
}

function pageRow(path: string, text: string, mark?: Markup): Markup {
  return html`<div class="spread">
      <h3 class="path">${path}</h3>
      ${mark}
    </div>
    ${text && html`<p class="muted">${sentence(text)}</p>`}`;
}
