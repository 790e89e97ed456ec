import type { Overview, RepositoryFigures } from "../../data/overview.ts";
import { day, money } from "../format.ts";
import { html, type Content, type Markup } from "../html.ts";
import { bar, card, empty, percent } from "../parts.ts";

const MAX_SHOWN = 6;
/** A column's share of the room that its day has, and its least height once anything was spent. */
const COLUMN = { width: 0.72, least: 0.05 };

/** The chosen repository, or else those that spent most. */
export function repositoryCards({ repositories, days }: Overview, chosen?: string): Content {
  const matching = repositories.filter(({ repository }) => chosen === undefined || repository === chosen);
  if (matching.length === 0)
    return card("Repositories", empty("A repository's spend and docs PRs appear here after its first run."));
  const shown = matching.toSorted((a, b) => b.dollars - a.dollars).slice(0, MAX_SHOWN);
  const more = matching.length - shown.length;
  return [
    shown.map((figures) =>
      card(
        figures.repository,
        [spendChart(figures, days), endingsChart(figures)],
        `Last ${days.length} days`,
      ),
    ),
    more > 0 && html`<p class="muted">And ${more} more. Filter by repository to see one.</p>`,
  ];
}

function spendChart({ dollars, dollarsByDay }: RepositoryFigures, days: readonly string[]): Markup {
  const spend = days.map((date, index) => ({ date: day(date), amount: dollarsByDay[index] ?? 0 }));
  const most = Math.max(...dollarsByDay);
  const columns = spend.map(({ date, amount }, index) => {
    const height = amount > 0 ? Math.max(amount / most, COLUMN.least) : COLUMN.least;
    return html`<rect
      class="${amount === 0 && "none"}"
      x="${percent((index + (1 - COLUMN.width) / 2) / days.length)}"
      y="${percent(1 - height)}"
      width="${percent(COLUMN.width / days.length)}"
      height="${percent(height)}"
      rx="1.5"
      ><title>${date}: ${money(amount)}</title></rect
    >`;
  });
  const rows = spend
    .filter(({ amount }) => amount > 0)
    .map(
      ({ date, amount }) =>
        html`<div class="spread">
          <dt>${date}</dt>
          <dd>${money(amount)}</dd>
        </div>`,
    );
  return html`<figure>
    <figcaption class="spread">Spend <strong>${money(dollars)}</strong></figcaption>
    <svg class="spend" role="img" aria-label="Spend by day, at most ${money(most)}">${columns}</svg>
    <p class="spread axis" aria-hidden="true">
      <span>${spend[0]?.date}</span><span>${spend.at(-1)?.date}</span>
    </p>
    ${
      rows.length > 0 &&
      html`<details>
        <summary>Day by day</summary>
        <dl>${rows}</dl>
      </details>`
    }
  </figure>`;
}

function endingsChart({ docsPulls: { mergedUntouched, mergedChanged, closed } }: RepositoryFigures): Markup {
  const total = mergedUntouched + mergedChanged + closed;
  const endings = [
    ["Merged untouched", "good", mergedUntouched],
    ["Merged with changes", "busy", mergedChanged],
    ["Closed", "quiet", closed],
  ] as const;
  const rows = endings.map(
    ([label, tone, count]) =>
      html`<li><span>${label}</span>${bar(tone, count / total)}<span>${count}</span></li>`,
  );
  return html`<figure>
    <figcaption class="spread">Docs PRs that ended <strong>${total}</strong></figcaption>
    ${
      total > 0
        ? html`<ul class="bars">
            ${rows}
          </ul>`
        : html`<p class="muted">None was merged or closed.</p>`
    }
  </figure>`;
}
