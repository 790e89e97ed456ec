import type { RunOutcome } from "../../store/records.ts";
import { OUTCOMES } from "../data/words.ts";
import { html, type Content, type Markup } from "./html.ts";

export type Tone = "good" | "bad" | "warn" | "busy" | "quiet";

const OUTCOME_TONES: Readonly<Record<RunOutcome, Tone>> = {
  running: "busy",
  published: "good",
  previewed: "quiet",
  "no-edits": "quiet",
  failed: "bad",
  cancelled: "warn",
};

export function badge(tone: Tone, label: string): Markup {
  return html`<span class="badge ${tone}">${label}</span>`;
}

export function outcomeBadge(outcome: RunOutcome): Markup {
  return badge(OUTCOME_TONES[outcome], OUTCOMES[outcome]);
}

export function card(title: string, body: Content, note?: Content): Markup {
  return html`<section class="card" aria-label="${title}">
    <header>
      <h2>${title}</h2>
      ${note !== undefined && html`<p class="muted">${note}</p>`}
    </header>
    ${body}
  </section>`;
}

/** Nothing at all when there are no rows. */
export function listCard(title: string, rows: readonly Content[]): Content {
  return rows.length > 0 && card(title, list(rows));
}

export function list(rows: readonly Content[], kind = ""): Markup {
  return html`<ul class="rows ${kind}">
    ${rows.map((row) => html`<li>${row}</li>`)}
  </ul>`;
}

export function empty(text: Content): Markup {
  return html`<p class="empty">${text}</p>`;
}

/** Short facts on one line. Those that are absent are left out. */
export function facts(...items: readonly Content[]): Markup {
  return html`<p class="facts">${items.filter(Boolean).map((item) => html`<span>${item}</span> `)}</p>`;
}

/** A stored address becomes a link only if it leads to the web. */
export function webLink(url: string, label: Content): Content {
  return /^https?:\/\//i.test(url) ? html`<a href="${url}" rel="noreferrer">${label}</a>` : label;
}

/** A bar over part of a track, both measured from 0 to 1. The text beside it must give its figure. */
export function bar(tone: Tone, length: number, start = 0): Markup {
  return html`<svg class="bar ${tone}" aria-hidden="true">
    <rect x="${percent(start)}" width="${percent(length)}" height="100%" rx="3" />
  </svg>`;
}

export function percent(fraction: number): string {
  return `${(Math.max(fraction, 0) * 100).toFixed(2)}%`;
}

export function postButton(action: string, label: string, csrf: string | undefined, kind = ""): Markup {
  return html`<form method="post" action="${action}">
    <input type="hidden" name="csrf" value="${csrf}" />
    <button class="${kind}">${label}</button>
  </form>`;
}
