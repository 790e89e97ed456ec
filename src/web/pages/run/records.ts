import type { Receipt } from "../../../pipeline/receipt.ts";
import type { Entry } from "../../../store/audit.ts";
import type { RunInFull } from "../../data/runs.ts";
import { duration, elapsed, money, time } from "../format.ts";
import { html, type Content, type Markup } from "../html.ts";
import { bar, card, empty } from "../parts.ts";

/** A stage that took an instant still leaves a mark. */
const LEAST_SHARE = 0.02;

export function timelineCard({ stages, startedAt, endedAt, report }: RunInFull): Markup {
  const total = Math.max(elapsed(startedAt, endedAt), 1);
  const spans = [{ name: "start", startedAt, endedAt: stages[0]?.startedAt ?? endedAt }, ...stages];
  const rows = spans.map((span) => {
    const length = elapsed(span.startedAt, span.endedAt);
    const share = Math.max(length / total, LEAST_SHARE);
    const offset = Math.min(elapsed(startedAt, span.startedAt) / total, 1 - share);
    const tone = report?.error && span === spans.at(-1) ? "bad" : "busy";
    return html`<li>
      <span class="capital">${span.name}</span>${bar(tone, share, offset)}<span>${duration(length)}</span>
    </li>`;
  });
  return card(
    "Timeline",
    html`<ol class="bars">
      ${rows}
    </ol>`,
    `${duration(total)}${endedAt ? "" : " so far"}`,
  );
}

export function receiptCard({ calls, input, cacheRead, cacheWrite, output, dollars }: Receipt): Markup {
  if (calls === 0) return card("Receipt", empty("No model call was paid for."));
  const rows = Object.entries({
    "Model calls": calls,
    "Tokens in, uncached": input,
    "Read from cache": cacheRead,
    "Written to cache": cacheWrite,
    "Tokens out": output,
    Cost: dollars === undefined ? "Unknown price" : money(dollars),
  }).map(
    ([name, value]) =>
      html`<div class="spread">
        <dt>${name}</dt>
        <dd>${value.toLocaleString("en")}</dd>
      </div>`,
  );
  return card("Receipt", html`<dl class="receipt">${rows}</dl>`);
}

export function auditCard(entries: readonly Entry[]): Content {
  return (
    entries.length > 0 &&
    card(
      "Audit log",
      html`<ol class="entries">
        ${entries.map(entryRow)}
      </ol>`,
    )
  );
}

function entryRow({ seq, at, event, actor = "docNerd", action, detail }: Entry): Markup {
  const details = Object.entries(detail)
    .map(([name, value]) => ({ name, text: [value].flat().join(", ") }))
    .filter(({ text }) => text !== "")
    .map(
      ({ name, text }) =>
        html`<dt>${name}</dt>
          <dd>${text}</dd>`,
    );
  return html`<li>
    <details>
      <summary>${actor} ${event}: <strong>${action}</strong></summary>
      <dl class="pairs">
        <dt>entry</dt>
        <dd>${seq}, ${time(at)}</dd>
        ${details}
      </dl>
    </details>
  </li>`;
}
