import type { RunFilter } from "../../../store/history.ts";
import { pageLink } from "../../data/filters.ts";
import type { Page } from "../../data/page.ts";
import type { Run } from "../../data/runs.ts";
import { CAUSES, OUTCOMES } from "../../data/words.ts";
import { ago, causeText, duration, elapsed, money } from "../format.ts";
import { html, type Content, type Markup } from "../html.ts";
import { card, empty, facts, list, outcomeBadge } from "../parts.ts";

export interface Listing {
  readonly runs: Page<Run>;
  readonly filter: RunFilter;
  readonly query: URLSearchParams;
}

export function runsCard(listing: Listing, repositories: readonly string[]): Markup {
  const { runs, filter } = listing;
  const isFiltered = [filter.repository, filter.outcome, filter.cause, filter.asker, filter.before].some(
    Boolean,
  );
  if (runs.items.length === 0 && !isFiltered)
    return card(
      "Runs",
      empty(html`No runs yet. To start one, comment <code>@docNerd, doc for main</code> on a pull request.`),
    );
  const rows =
    runs.items.length > 0 ? list(runs.items.map(runRow), "runs") : empty("No run matches these filters.");
  const clear = isFiltered ? html`<a href="/dashboard">Show all runs</a>` : undefined;
  return card("Runs", [filterForm(filter, repositories), rows, paging(listing)], clear);
}

function filterForm(
  { repository, outcome, cause, asker }: RunFilter,
  repositories: readonly string[],
): Markup {
  const names = new Set(repository ? [...repositories, repository] : repositories);
  return html`<form class="filters" action="/dashboard" role="search" aria-label="Filter the runs">
    ${select(
      "Repository",
      [...names].map((name) => [name, name]),
      repository,
    )}
    ${select("Outcome", Object.entries(OUTCOMES), outcome)} ${select("Cause", Object.entries(CAUSES), cause)}
    <div>
      <label for="asker">Asker</label>
      <input id="asker" name="asker" value="${asker}" autocapitalize="none" spellcheck="false" />
    </div>
    <button>Filter</button>
  </form>`;
}

function select(label: string, options: readonly (readonly [string, string])[], chosen?: string): Markup {
  const name = label.toLowerCase();
  return html`<div>
    <label for="${name}">${label}</label>
    <select id="${name}" name="${name}">
      <option value="">All</option>
      ${options.map(([value, text]) => html`<option value="${value}" ${value === chosen && "selected"}>${text}</option>`)}
    </select>
  </div>`;
}

function runRow(run: Run): Markup {
  const { id, title, repository, pull, branch, outcome, startedAt, endedAt, dollars } = run;
  const cost = [endedAt && duration(elapsed(startedAt, endedAt)), dollars && money(dollars)];
  return html`<div>
      <a href="/dashboard/runs/${id}"><bdi>${title}</bdi></a>
      ${facts(`${repository}#${pull}`, html`<code>${branch}</code>`, html`${causeText(run)}, ${ago(startedAt)}`)}
    </div>
    <div>${outcomeBadge(outcome)}${facts(cost.filter(Boolean).join(" · "))}</div>`;
}

function paging({ runs, filter, query }: Listing): Content {
  const links = [
    filter.before && html`<a href="${pageLink("/dashboard", query)}">Newest runs</a>`,
    runs.before && html`<a href="${pageLink("/dashboard", query, runs.before)}" rel="next">Older runs</a>`,
  ];
  return links.some(Boolean) && html`<nav class="paging" aria-label="Pages of runs">${links}</nav>`;
}
