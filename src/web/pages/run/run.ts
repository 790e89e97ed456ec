import { isLost } from "../../../jobs/report/evidence.ts";
import type { RunInFull } from "../../data/runs.ts";

import { causeText, time } from "../format.ts";
import { html, type Content, type Markup } from "../html.ts";
import type { Frame, View } from "../layout.ts";
import { sentence } from "../markdown.ts";
import { card, empty, facts, listCard, outcomeBadge, postButton, webLink } from "../parts.ts";
import { proposalCards } from "./proposal.ts";
import { auditCard, receiptCard, timelineCard } from "./records.ts";

/** The address names one of these, so that a link cannot put words of its own on the page. */
const CONFIRMATIONS = new Map([
  ["retry", html`The retry is queued. It appears as a new run on <a href="/dashboard">the overview</a>.`],
  ["cancel", html`The run is cancelled, with any others of the same request.`],
]);

export function runPage(run: RunInFull, frame: Frame, done: string | null): View {
  const { id, report, audit } = run;
  const isOnRecord = audit.some(({ action, detail }) => action === done && detail.run === id);
  const confirmation = isOnRecord && CONFIRMATIONS.get(done ?? "");
  const main = html`${confirmation && html`<p class="notice good" role="status">${confirmation}</p>`}
    ${heading(run, frame)}
    <div class="columns">
      <div>${result(run)}</div>
      <div>${timelineCard(run)}${report && receiptCard(report.receipt)}${auditCard(audit)}</div>
    </div>`;
  return { title: `Run ${id}: ${run.title}`, main, json: `/api/runs/${id}` };
}

function heading(run: RunInFull, { csrf }: Frame): Markup {
  const { id, title, url, repository, pull, branch, outcome, startedAt, docsUrl } = run;
  return html`<header class="heading">
    <div>
      <nav class="muted" aria-label="Breadcrumb"><a href="/dashboard">Overview</a> / Run ${id}</nav>
      <h1><bdi>${title}</bdi></h1>
      ${facts(
        outcomeBadge(outcome),
        webLink(url, `${repository}#${pull}`),
        html`<code>${branch}</code>`,
        docsUrl && webLink(docsUrl, "Docs PR"),
        causeText(run),
        time(startedAt),
      )}
    </div>
    ${run.mayRetry && postButton(`/dashboard/runs/${id}/retry`, "Retry run", csrf, "primary")}
    ${run.mayCancel && postButton(`/dashboard/runs/${id}/cancel`, "Cancel run", csrf, "danger")}
  </header>`;
}

function result(run: RunInFull): Content {
  const { proposal, error } = run.report ?? {};
  // A run also fails when none of its edits could be used, and then the pages hold the causes.
  const lost = run.outcome === "failed" ? (proposal?.skippedPages.filter(isLost) ?? []) : [];
  const causes = error ? [error] : lost.map(({ path, detail }) => `\`${path}\`: ${detail}`);
  if (!proposal && causes.length === 0) return card("Result", empty(whyNoResult(run)));
  return [
    listCard(
      "Error",
      causes.map((cause) => html`<p class="error">${sentence(cause)}</p>`),
    ),
    proposal && proposalCards(proposal),
  ];
}

function whyNoResult({ outcome }: RunInFull): string {
  if (outcome === "running") return "The run is still going. Reload to see how far it is.";
  if (outcome === "cancelled") return "The run was cancelled before it had a result.";
  return "No report is stored: it has been pruned, or the job ended before the run did.";
}
