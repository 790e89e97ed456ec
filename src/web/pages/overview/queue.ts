import type { Job, Overview } from "../../data/overview.ts";
import { ago, duration, elapsed } from "../format.ts";
import { html, type Markup } from "../html.ts";
import { badge, card, empty, facts, list } from "../parts.ts";

const MAX_SHOWN = 5;

export function queueCard({ waiting, running, oldestWaitingSeconds, jobs }: Overview["queue"]): Markup {
  if (jobs.length === 0) return card("Queue", empty("Nothing is running or waiting."));
  const rows = jobs.slice(0, MAX_SHOWN).map(jobRow);
  const more = waiting + running - rows.length;
  if (more > 0) rows.push(html`<p class="muted">And ${more} more.</p>`);
  return card(
    "Queue",
    list(rows),
    waiting > 0 ? `Longest wait ${duration(oldestWaitingSeconds * 1000)}` : undefined,
  );
}

function jobRow({ repository, pull, kind, isRunning, attempts, createdAt, retryAt }: Job): Markup {
  const wait = retryAt && !isRunning ? -elapsed(retryAt) : 0;
  return html`<div class="spread">
      <strong>${repository}${pull !== undefined && `#${pull}`}</strong>
      ${isRunning ? badge("busy", "Running") : badge("quiet", "Waiting")}
    </div>
    ${facts(`${kind} job`, html`added ${ago(createdAt)}`, attempts > 1 && `${attempts} attempts`, wait > 0 && `next try in ${duration(wait)}`)}`;
}
