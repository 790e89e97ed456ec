import type { Overview } from "../../data/overview.ts";
import { money } from "../format.ts";
import { html, type Markup } from "../html.ts";
import type { View } from "../layout.ts";
import { repositoryCards } from "./charts.ts";
import { queueCard } from "./queue.ts";
import { runsCard, type Listing } from "./runs.ts";

export function overviewPage(overview: Overview, listing: Listing): View {
  const names = overview.repositories.map(({ repository }) => repository);
  const main = html`<h1>Overview</h1>
    ${totals(overview)}
    <div class="columns">
      <div>${runsCard(listing, names)}</div>
      <div>${queueCard(overview.queue)}${repositoryCards(overview, listing.filter.repository)}</div>
    </div>`;
  return { title: "Overview", main, json: "/api/overview" };
}

function totals({ queue, days, repositories }: Overview): Markup {
  const sum = (figureOf: (repository: (typeof repositories)[number]) => number): number =>
    repositories.reduce((total, repository) => total + figureOf(repository), 0);
  const figures = [
    ["Jobs running", queue.running],
    ["Jobs waiting", queue.waiting],
    [
      `Merged in ${days.length} days`,
      sum(({ docsPulls }) => docsPulls.mergedUntouched + docsPulls.mergedChanged),
    ],
    [`Spent in ${days.length} days`, money(sum(({ dollars }) => dollars))],
  ];
  return html`<dl class="totals">
    ${figures.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}
